// Follows a frame's invocations to all the objects that it shows (EN 300 706 clause 13).
import type { Frame } from '../../model/frame.ts';
import { localIndex, localTriplets, publicIndex, publicTriplets } from '../../packets/object-pages.ts';
import {
  type Invocation,
  type LevelBit,
  OBJECT_TYPE,
  type ObjectName,
  readObject,
  readOwnList,
  type TripletList,
  type Triplets,
} from '../../packets/triplet-list.ts';
import type { FrameLinks } from './links.ts';

/** The limit of annex A.8. */
const MAX_OF_A_TYPE = 127;
/** Invocations that lead to nothing take time too. */
const MAX_ATTEMPTS = 1024;

/** A list, and its origin on the screen. */
export interface Layer {
  list: TripletList;
  row: number;
  column: number;
}

/** From the bottom up. The frame's own list is the last of the active ones. */
export type Layers = [active: Layer[], adaptive: Layer[], passive: Layer[]];

class Invoker {
  readonly layers: Layers = [[], [], []];
  private readonly local: Triplets;
  private readonly level: LevelBit;
  private readonly links: FrameLinks;
  private readonly objects = new Map<string, TripletList | undefined>();
  private readonly subpages = new Map<Frame, Triplets>();
  private attempts = 0;

  constructor(local: Triplets, level: LevelBit, links: FrameLinks) {
    this.local = local;
    this.level = level;
    this.links = links;
  }

  /** Each object may invoke only later types, so this ends within three steps, however they refer to each other. */
  follow({ list, row, column }: Layer, caller?: Invocation): void {
    for (const invocation of list.invocations) {
      if (++this.attempts > MAX_ATTEMPTS && caller) return;
      const { type, source } = invocation;
      const isAllowed = !caller || (type > caller.type && (source !== 'local' || caller.source === 'local'));
      const found = isAllowed && this.layers[type].length < MAX_OF_A_TYPE && this.find(invocation);
      if (!found) continue;
      const layer = { list: found, row: row + invocation.row, column: column + invocation.column };
      this.layers[type].push(layer);
      this.follow(layer, invocation);
    }
  }

  private find(name: ObjectName): TripletList | undefined {
    const key = `${name.source} ${name.type} ${name.number}`;
    if (!this.objects.has(key)) this.objects.set(key, this.read(name));
    return this.objects.get(key);
  }

  private read(name: ObjectName): TripletList | undefined {
    if (name.source === 'local') {
      const index = localIndex(name);
      return index === undefined ? undefined : readObject(this.local, index, name, this.level);
    }
    const subpage = this.links.subpage(name.source, name.number & 15);
    const index = subpage && publicIndex(subpage.frame, name);
    if (!subpage || index === undefined) return undefined;
    const triplets = this.subpages.get(subpage.frame) ?? publicTriplets(subpage.frame);
    this.subpages.set(subpage.frame, triplets);
    return readObject(triplets, index, name, subpage.level);
  }
}

export function layersOf(frame: Frame, level: LevelBit, links: FrameLinks): Layers {
  // The X/26 of an object page is more of its objects.
  if (frame.function !== 0) return [[], [], []];
  const local = localTriplets(frame);
  const own = { list: readOwnList(local, level), row: 0, column: 0 };
  if (local.length === 0)
    own.list.invocations = (links.mot?.defaultObjects ?? []).map((name) => ({ ...name, row: 0, column: 0 }));
  const invoker = new Invoker(local, level, links);
  invoker.follow(own);
  invoker.layers[OBJECT_TYPE.active].push(own);
  return invoker.layers;
}

// Unpublished work, in the browser's storage. Each window writes its own draft, so two on one page cannot lose each other's.
import { type Frame, frameFromJson } from '@edgefax/core/pages';
import { contentOf } from '../frame/identity.ts';

/** A page as the server had it. One that is not there has no tag. */
export interface Version {
  frames: readonly Frame[];
  tag: string | undefined;
}

export interface Draft {
  page: string;
  frames: readonly Frame[];
  /** What the work was done on, so that it can be merged with whatever has been published since. */
  base: Version;
  /** Frames that were sent with no answer, and so may be what the server has. */
  sent?: readonly Frame[] | undefined;
}

/** As much of `localStorage` as is needed. */
export interface DraftStorage {
  readonly length: number;
  key(index: number): string | null;
  getItem(key: string): string | null;
  setItem(key: string, value: string): void;
  removeItem(key: string): void;
}

type Contents = Parameters<typeof frameFromJson>[0][];
type List = [number: number, content: number][];

/** Each distinct frame is written once, and the lists give their places. */
interface StoredDraft {
  version: 1 | 2;
  at: number;
  page: string;
  tag?: string;
  frames: List;
  base: List;
  sent?: List;
  contents: Contents;
  /** From version 2, the key of more contents, which come before these. */
  more?: string;
}

/** A longer carousel has its base under a key of its own, so that a keystroke does not write all of it again. */
const MOST_IN_ONE = 4;

const distinctContents = (frames: readonly Frame[]): string[] => [...new Set(frames.map(contentOf))];

function textOf({ page, frames, base, sent }: Draft, at: number, more: string | undefined): string {
  const elsewhere = more ? distinctContents(base.frames) : [];
  const places = new Map(elsewhere.map((content, place) => [content, place]));
  const listOf = (list: readonly Frame[]): List =>
    list.map((frame) => {
      const content = contentOf(frame);
      if (!places.has(content)) places.set(content, places.size);
      return [frame.number, places.get(content) as number];
    });
  const lists = { frames: listOf(frames), base: listOf(base.frames), sent: sent && listOf(sent) };
  const head = JSON.stringify({ version: more ? 2 : 1, at, page, tag: base.tag, more, ...lists });
  return `${head.slice(0, -1)},"contents":[${[...places.keys()].slice(elsewhere.length).join()}]}`;
}

/** Undefined for one that is damaged, or from a later Edgefax. It is left where it is. */
function read(storage: DraftStorage, key: string): (Draft & { at: number }) | undefined {
  try {
    const {
      version,
      at,
      page,
      tag,
      frames,
      base,
      sent,
      contents: own,
      more,
    } = JSON.parse(storage.getItem(key) ?? '') as StoredDraft;
    const contents: Contents = more ? [...JSON.parse(storage.getItem(more) ?? ''), ...own] : own;
    const framesOf = (list: List): Frame[] =>
      list.map(([number, place]) => frameFromJson({ ...contents[place], number }));
    if ((version !== 1 && version !== 2) || frames.length === 0) return undefined;
    return { at, page, frames: framesOf(frames), base: { frames: framesOf(base), tag }, sent: sent && framesOf(sent) };
  } catch {
    return undefined;
  }
}

const PREFIX = 'edgefax.draft ';

/** What the keys of a draft's bases start with. */
const basesOf = (key: string): string => `edgefax.base ${key.slice(PREFIX.length)} `;

/** The names of all that have a draft. */
export const draftNames = (storage: DraftStorage): Set<string> =>
  new Set(keysIn(storage, PREFIX).map((key) => key.split(' ')[1]));

function keysIn(storage: DraftStorage, prefix: string): string[] {
  return Array.from({ length: storage.length }, (_, index) => storage.key(index) ?? '').filter((key) =>
    key.startsWith(prefix),
  );
}

export class Drafts {
  /** Where this window's draft is kept. */
  readonly key: string;
  private readonly storage: DraftStorage;
  private readonly prefix: string;
  private borrowed: string | undefined;
  /** The last base that was given a key, and how many have been. */
  private base: Version | undefined;
  private bases = 0;

  /** `name` is such as `demo/100`. `window` must be new each time. */
  constructor(storage: DraftStorage, name: string, window: string) {
    this.storage = storage;
    this.prefix = `${PREFIX}${name} `;
    this.key = this.prefix + window;
  }

  /** That of the window which this one replaces, or else the latest. */
  find(replaced?: string): { draft: Draft; key: string } | undefined {
    const found = keysIn(this.storage, this.prefix).flatMap((key) => {
      const draft = read(this.storage, key);
      return draft ? [{ key, draft }] : [];
    });
    return found.find(({ key }) => key === this.prefix + replaced) ?? found.sort((a, b) => b.draft.at - a.draft.at)[0];
  }

  /** The draft to go on with. That of another window is only borrowed, since that window may still be open. */
  open(replaced?: string): Draft | undefined {
    const found = this.find(replaced);
    this.borrowed = found?.key;
    if (found?.key === this.prefix + replaced) this.save(found.draft);
    return found?.draft;
  }

  get isBorrowing(): boolean {
    return this.borrowed !== undefined;
  }

  /** How many there are of this name. */
  get count(): number {
    return keysIn(this.storage, this.prefix).length;
  }

  /** It takes the place of one that was borrowed, whose window will write that again if it is open. Throws if the storage is full. */
  save(draft: Draft | undefined): void {
    const more = draft && this.keyOf(draft.base);
    if (draft) this.storage.setItem(this.key, textOf(draft, Date.now(), more));
    else this.storage.removeItem(this.key);
    this.removeBases(this.key, more);
    if (!this.borrowed) return;
    // Its window hears that the draft has gone, and must then find that the base has too.
    this.removeBases(this.borrowed);
    this.storage.removeItem(this.borrowed);
    this.borrowed = undefined;
  }

  /** Writes a long base, unless it is there. The one before stays until the draft no longer names it. */
  private keyOf(base: Version): string | undefined {
    if (base.frames.length <= MOST_IN_ONE) return undefined;
    if (base !== this.base) this.bases++;
    this.base = base;
    const key = basesOf(this.key) + this.bases;
    if (!keysIn(this.storage, key).includes(key))
      this.storage.setItem(key, `[${distinctContents(base.frames).join()}]`);
    return key;
  }

  private removeBases(draft: string, spared?: string): void {
    for (const key of keysIn(this.storage, basesOf(draft))) if (key !== spared) this.storage.removeItem(key);
  }
}

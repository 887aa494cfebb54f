// Works out what a write does to one page, without touching the database.

import { stopsShort, type WriteMode } from '@edgefax/core/internal';
import { type Frame, frameFromJson, LIMITS } from '@edgefax/core/pages';
import { contentHash } from '../platform/hash.ts';
import { Problem } from '../platform/problem.ts';
import { type Conditions, checkConditions } from './conditions.ts';
import { fromStored, type Manifest, type StoredFrame } from './frames.ts';
import { NO_FRAMES, placeVersion, type Version } from './place-version.ts';
import type { UnpublishedFrame } from './unpublished.ts';

export interface PageWrite {
  page: string;
  frames: StoredFrame[];
  /** What becomes of the public frames that the write does not name. Invisible ones always stay. */
  mode: WriteMode;
  /** Frames to delete by name, invisible or not. */
  remove?: number[] | 'all' | undefined;
  /** Whether deleting what is not there is no error. */
  ifPresent?: boolean;
  /** When the page was like this, if not now. */
  at?: number | undefined;
  /** In place of any frames: a source lets go of the page, or is being removed; or a person gives it back to one. */
  action?: 'release' | 'leave' | 'handBack';
}

export interface PageResult {
  page: string;
  /** `backdated` means that it went into the history, behind a later version. */
  status: 'added' | 'changed' | 'unchanged' | 'deleted' | 'backdated';
  frames: number;
  etag: string;
  /** The source whose page it was, until this write by a person. */
  takenFrom?: string | undefined;
  /** Whose frames a source's write has set aside. */
  displaced?: string | undefined;
}

export interface PageRow {
  page: string;
  revision: number;
  manifest: string;
  hash: string;
  frames: number;
  updated_at: number;
}

export interface Plan extends PageResult {
  /** When it takes effect. */
  at: number;
  /** Whether the public sees any difference. */
  isPublic: boolean;
  manifest: string;
  /** Bodies that the current version does not have, by hash. */
  bodies: Map<string, string>;
  /** Null where the first frame is not among those written, so that the description must be looked up. */
  description: string | null;
  /** Versions to store, and to drop. */
  put: Version[];
  drop: Version[];
  /** The numbers of current frames that go, and the frames that come. */
  outgoing: number[];
  incoming: StoredFrame[];
  /** Invisible frames to store, and to drop. */
  putInvisible: UnpublishedFrame[];
  dropInvisible: UnpublishedFrame[];
}

/** What the store holds of a page. */
export interface StoredPage {
  current: PageRow | undefined;
  invisible: UnpublishedFrame[];
  /** What the write is made on top of: the current version, or for a dated write the one before its time. */
  base: Manifest;
  /** The frame that `frameToCompare` names. */
  compared?: StoredFrame | undefined;
}

const numbersOf = (manifest: Manifest): number[] => Object.keys(manifest).map(Number);

/** The public frames that a write does not name, and that go if it is whole. */
function unnamed({ frames }: PageWrite, base: Manifest): number[] {
  const named = new Set(frames.map(({ number }) => number));
  return numbersOf(base).filter((number) => !named.has(number));
}

/** The number of the stored frame that is needed to tell whether a write is cut short, if one is. */
export function frameToCompare(write: PageWrite, base: Manifest): number | undefined {
  return write.mode === 'unended' && unnamed(write, base).length > 0 ? write.frames.at(-1)?.number : undefined;
}

/** The one rule: only a write that is known to be whole may take away a frame that it does not name. */
function checkLoss(write: PageWrite, { base, compared }: StoredPage): void {
  const { page, frames, mode } = write;
  if (mode === 'whole' || mode === 'chosen' || unnamed(write, base).length === 0) return;
  const decode = (frame: StoredFrame): Frame => frameFromJson(fromStored(frame));
  if (mode === 'unended' && !stopsShort(frames.map(decode), compared && decode(compared))) return;
  throw new Problem(
    422,
    `page ${page} is left as it was: it has ${numbersOf(base).length} subpages, this would leave ${frames.length}, and the input seems cut short, or some of it could not be read. If it is whole, say so with ?mode=whole, or import --force.`,
  );
}

function check(
  write: PageWrite,
  storedPage: StoredPage,
  existing: number[],
  tag: string,
  conditions: Conditions,
): void {
  const { page, frames, remove } = write;
  checkConditions(conditions, existing.length > 0 ? tag : undefined, `Page ${page}`);
  const isMissing = !existing.some((number) => !Array.isArray(remove) || remove.includes(number));
  if (frames.length === 0 && isMissing && !write.ifPresent)
    throw new Problem(404, existing.length > 0 ? `Page ${page} has no frame ${remove}.` : `There is no page ${page}.`);
  const beyond = frames.find(({ number }) => number > LIMITS.framesPerPage);
  if (beyond)
    throw new Problem(422, `Page ${page} runs to frame ${beyond.number}; the most is ${LIMITS.framesPerPage}.`);
  checkLoss(write, storedPage);
}

function planInvisible(
  write: PageWrite,
  invisible: UnpublishedFrame[],
  named: Set<number>,
): Pick<Plan, 'putInvisible' | 'dropInvisible'> {
  const hidden = write.frames.filter(({ visible }) => visible === false);
  const isStored = (frame: StoredFrame): boolean =>
    invisible.some(({ number, body }) => number === frame.number && body === frame.body);
  return {
    putInvisible: hidden.filter((frame) => !isStored(frame)).map((frame) => ({ ...frame, page: write.page })),
    dropInvisible: invisible.filter(
      ({ number }) => named.has(number) && !hidden.some((frame) => frame.number === number),
    ),
  };
}

/** The frames that the public will see: those `kept` and not `named`, and those `shown`. */
async function planManifest(
  kept: Manifest,
  named: Set<number>,
  shown: StoredFrame[],
  before: Manifest,
): Promise<{ after: Manifest; bodies: Plan['bodies'] }> {
  const after = { ...kept };
  for (const number of named) delete after[number];
  const hashes = await Promise.all(shown.map(({ body }) => contentHash(body)));
  const bodies = new Map<string, string>();
  const stored = new Set(Object.values(before));
  for (const [index, { number, body }] of shown.entries()) {
    after[number] = hashes[index];
    if (!stored.has(hashes[index])) bodies.set(hashes[index], body);
  }
  return { after, bodies };
}

/** A page is described by its first frame. */
function descriptionOf(numbers: number[], shown: StoredFrame[]): Plan['description'] {
  if (numbers.length === 0) return '';
  const first = shown.find(({ number }) => number === numbers[0]);
  return first ? fromStored(first).description : null;
}

function statusOf(isChanged: boolean, wasThere: boolean, isLeft: boolean): PageResult['status'] {
  if (!isChanged) return 'unchanged';
  if (!isLeft) return 'deleted';
  return wasThere ? 'changed' : 'added';
}

export async function planPage(
  write: PageWrite,
  storedPage: StoredPage,
  conditions: Conditions,
  now: number,
): Promise<Plan> {
  const { page, remove = [], mode } = write;
  const { current, invisible, base } = storedPage;
  const before = JSON.parse(current?.manifest ?? NO_FRAMES) as Manifest;
  const existing = [...numbersOf(before), ...invisible.map(({ number }) => number)];
  check(write, storedPage, existing, current?.hash ?? (await contentHash(NO_FRAMES)), conditions);

  const named = new Set([...(remove === 'all' ? existing : remove), ...write.frames.map(({ number }) => number)]);
  const shown = write.frames.filter(({ visible }) => visible !== false);
  const { after, bodies } = await planManifest(mode === 'chosen' ? base : {}, named, shown, before);
  const { putInvisible, dropInvisible } = planInvisible(write, invisible, named);

  const manifest = JSON.stringify(after);
  const numbers = numbersOf(after);
  const isPublic = manifest !== JSON.stringify(before);
  const isLeft = numbers.length + putInvisible.length + invisible.length > dropInvisible.length;
  // History is ordered by time, so a clock that stands still or steps back must not reorder it.
  const at = Math.max(now, (current?.updated_at ?? 0) + 1);
  return {
    page,
    status: statusOf(isPublic || putInvisible.length + dropInvisible.length > 0, existing.length > 0, isLeft),
    frames: numbers.length,
    etag: await contentHash(manifest),
    at,
    isPublic,
    manifest,
    bodies,
    description: descriptionOf(numbers, shown),
    put: isPublic ? [{ at, revision: undefined, manifest, seen: [] }] : [],
    drop: [],
    outgoing: numbersOf(before).filter((number) => after[number] !== before[number]),
    incoming: shown.filter(({ number }) => after[number] !== before[number]),
    putInvisible,
    dropInvisible,
  };
}

/** The same write, made at a time in the past. It changes the page itself only if nothing is later. */
export function datePlan(plan: Plan, at: number, before: Version[], next: Version | undefined): Plan {
  const { put, drop, isLatest } = placeVersion(at, plan.manifest, before, next);
  if (isLatest || (before.length === 0 && !next)) return { ...plan, at, put, drop };
  const status = put.some(({ revision }) => revision === undefined) ? 'backdated' : 'unchanged';
  return { ...plan, put, drop, status, isPublic: false, putInvisible: [], dropInvisible: [] };
}

// Whose a page is, where sources and people both want it. Nothing here touches the database.
import { Problem } from '../platform/problem.ts';
import { storedAuthor } from './authors.ts';
import type { StoredFrame } from './frames.ts';
import type { PageWrite, Plan } from './plan-page.ts';

/** In place of a source's name. */
export const PEOPLE = '';

/** A page's frames, with their author as it is stored. */
export interface Content {
  frames: StoredFrame[];
  author: string | null;
}

export interface Claim {
  source: string;
  isOwner: boolean;
  /** The source with the lowest is next. */
  rank: number;
  /** What is shown when the page comes to this claim. A source that has none fetches it again. */
  waiting: Content | null;
}

/** A source that is writing. */
export interface Claimant {
  name: string;
  /** A feed was given its pages by number, so it comes before a mirror, which takes whatever it finds. */
  isFeed: boolean;
  /** Whether it has made pages, and it is not known which. Those with no author are then taken to be its own. */
  isUnlisted?: boolean;
}

export interface Settled {
  claims: Claim[];
  /** What is really written, if anything is, and in whose name if not the writer's. */
  write?: PageWrite;
  author?: string | null;
}

export const ownerOf = (claims: Claim[]): string | undefined => claims.find(({ isOwner }) => isOwner)?.source;

const claimOf = (claims: Claim[], source: string): Claim | undefined => claims.find((claim) => claim.source === source);
const without = (claims: Claim[], source: string): Claim[] => claims.filter((claim) => claim.source !== source);

/** A claim keeps its rank. A new one comes last, unless it is given another. */
function withClaim(claims: Claim[], { source, isOwner, waiting }: Omit<Claim, 'rank'>, given?: number): Claim[] {
  const rank = given ?? claimOf(claims, source)?.rank ?? 1 + Math.max(0, ...claims.map((claim) => claim.rank));
  return [...without(claims, source), { source, isOwner, rank, waiting }];
}

/** Whether a source's write takes the page from someone else, whose frames must then be set aside. */
export function displaces(claims: Claim[], { name, isFeed }: Claimant): boolean {
  const owner = ownerOf(claims);
  return owner === undefined || (isFeed && owner !== name && owner !== PEOPLE);
}

/** `shown` is the page as it is, invisible frames too, if the write `displaces` anything. */
export function claim(write: PageWrite, claims: Claim[], claimant: Claimant, shown: Content): Settled {
  const { name } = claimant;
  const author = storedAuthor({ kind: 'source', name });
  const rank = claimant.isFeed ? 0 : undefined;
  const owner = ownerOf(claims);
  if (owner === name) return { claims, write };
  if (!displaces(claims, claimant)) {
    const isPartial = write.mode !== 'whole' && write.mode !== 'unended';
    const earlier = (isPartial && claimOf(claims, name)?.waiting?.frames) || [];
    const byNumber = new Map([...earlier, ...write.frames].map((frame) => [frame.number, frame]));
    const frames = [...byNumber.values()]
      .filter(({ visible }) => visible !== false)
      .sort((a, b) => a.number - b.number);
    const waiting = frames.length > 0 ? { frames: frames.map(({ number, body }) => ({ number, body })), author } : null;
    return { claims: withClaim(claims, { source: name, isOwner: false, waiting }, rank) };
  }
  const isOwn = owner === undefined && (shown.author === author || (claimant.isUnlisted && shown.author === null));
  const frames = shown.frames.filter(({ visible }) => !isOwn || visible === false);
  const waiting = frames.length > 0 ? { ...shown, frames } : null;
  const others = waiting || owner ? withClaim(claims, { source: owner ?? PEOPLE, isOwner: false, waiting }) : claims;
  return { claims: withClaim(others, { source: name, isOwner: true, waiting: null }, rank), write };
}

/** Gives a page that has no owner to a source that wants it, or else back to people. */
function passOn(page: string, claims: Claim[]): Settled {
  const next = without(claims, PEOPLE).sort((a, b) => a.rank - b.rank)[0] ?? claimOf(claims, PEOPLE);
  const left = next?.source ? withClaim(claims, { source: next.source, isOwner: true, waiting: null }) : [];
  if (!next?.waiting) return { claims: left };
  return { claims: left, write: { page, frames: next.waiting.frames, mode: 'whole' }, author: next.waiting.author };
}

/** If nobody else wants the page it is deleted, unless it is the source itself that is going. */
export function release(page: string, claims: Claim[], source: string, isRemoved: boolean): Settled {
  const rest = without(claims, source);
  // People's claim outlasts a page that comes and goes in its source.
  if (ownerOf(claims) !== source) return { claims: isRemoved && without(rest, PEOPLE).length === 0 ? [] : rest };
  const settled = passOn(page, rest);
  return settled.write || isRemoved
    ? settled
    : { ...settled, write: { page, frames: [], mode: 'whole', ifPresent: true } };
}

/** What a source displaced goes on waiting. */
function withoutPeople(claims: Claim[]): Claim[] {
  const waiting = claimOf(claims, PEOPLE)?.waiting;
  return waiting ? withClaim(claims, { source: PEOPLE, isOwner: false, waiting }) : without(claims, PEOPLE);
}

export function handBack(page: string, claims: Claim[]): Settled {
  if (ownerOf(claims) !== PEOPLE) throw new Problem(409, `Page ${page} has not been taken from a source.`);
  return passOn(page, withoutPeople(claims));
}

/** A person who changes a source's page takes it. One who deletes it leaves the source to make it again. */
export function afterEdit(claims: Claim[], { page, status }: Plan): Claim[] {
  const owner = ownerOf(claims);
  if (owner === undefined || status === 'unchanged' || status === 'backdated') return claims;
  if (status === 'deleted') return owner === PEOPLE ? passOn(page, withoutPeople(claims)).claims : claims;
  if (owner === PEOPLE) return claims;
  const waiting = claimOf(claims, PEOPLE)?.waiting ?? null;
  return withClaim(withClaim(claims, { source: owner, isOwner: false, waiting: null }), {
    source: PEOPLE,
    isOwner: true,
    waiting,
  });
}

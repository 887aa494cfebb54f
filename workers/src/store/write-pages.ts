import { type Author, pageSortKey } from '@edgefax/core/internal';
import { storedAuthor } from './authors.ts';
import { claimsOf, readShown, selectClaims, storeClaims } from './claims.ts';
import type { Conditions } from './conditions.ts';
import { type Manifest, OF_PAGES, type StoredFrame } from './frames.ts';
import { continues, type LiveSession, type LiveWrite, releaseFrames, replacing } from './live.ts';
import {
  afterEdit,
  type Claim,
  type Claimant,
  claim,
  displaces,
  handBack,
  ownerOf,
  PEOPLE,
  release,
  type Settled,
} from './ownership.ts';
import { NO_FRAMES } from './place-version.ts';
import {
  datePlan,
  frameToCompare,
  type PageResult,
  type PageRow,
  type PageWrite,
  type Plan,
  planPage,
} from './plan-page.ts';
import { noSuchService, type Service, type ServiceRow, selectService, serviceOfRow, type Written } from './services.ts';
import { statementsFor } from './store-plans.ts';
import { selectUnpublished, type UnpublishedFrame } from './unpublished.ts';
import { isInFuture, neighboursOf, redate, selectNeighbours } from './versions.ts';

export interface WriteOptions extends Conditions {
  /** Works out the results, and stores nothing. */
  isDry?: boolean;
  live?: LiveWrite;
  /** Only an earlier release gives none, while an upgrade is under way. */
  author: Author | undefined;
  claimant?: Claimant;
}

/** Each new version takes a revision of its own, which is what lets a client resume in the middle of a large write. */
function numberVersions(plans: Plan[], from: number): number {
  let revision = from;
  for (const version of plans.flatMap(({ put }) => put)) version.revision ??= ++revision;
  return revision;
}

/** By page, the stored frame that a write is compared with, to tell whether it is cut short. */
async function readCompared(
  db: D1Database,
  service: string,
  placed: { write: PageWrite; base: Manifest }[],
): Promise<Map<string, StoredFrame>> {
  const wanted = placed.flatMap(({ write, base }) => {
    const number = frameToCompare(write, base);
    return number !== undefined && base[number] ? [[write.page, number, pageSortKey(write.page), base[number]]] : [];
  });
  if (wanted.length === 0) return new Map();
  const { results } = await db
    .prepare(
      `SELECT j.value ->> 0 AS page, j.value ->> 1 AS number, f.body FROM json_each(?2) j
       CROSS JOIN frames f ON f.service = ?1 AND f.position = j.value ->> 2 AND f.hash = j.value ->> 3`,
    )
    .bind(service, JSON.stringify(wanted))
    .all<UnpublishedFrame>();
  return new Map(results.map((frame) => [frame.page, frame]));
}

/** What the store holds of a service, and of the pages that are being written. */
interface Stored {
  service: Service;
  isEmpty: boolean;
  current: Map<string, PageRow>;
  invisible: UnpublishedFrame[];
  claims: unknown[];
  neighbours: unknown[];
}

async function readStored(db: D1Database, name: string, writes: PageWrite[]): Promise<Stored> {
  const ids = writes.map(({ page }) => page);
  const dated = writes.flatMap(({ page, at }) => (at === undefined ? [] : [{ page, at }]));
  const [services, pages, invisible, claims, anyPage, neighbours] = await db.batch([
    selectService(db, name),
    db.prepare(`SELECT * FROM pages WHERE ${OF_PAGES}`).bind(name, JSON.stringify(ids.map(pageSortKey))),
    selectUnpublished(db, name, 'invisible', ids),
    selectClaims(db, name, ids),
    db.prepare('SELECT 1 FROM pages WHERE service = ? LIMIT 1').bind(name),
    ...(dated.length > 0 ? [selectNeighbours(db, name, dated)] : []),
  ]);
  if (services.results.length === 0) throw noSuchService(name);
  return {
    service: serviceOfRow(services.results[0] as ServiceRow),
    isEmpty: anyPage.results.length === 0,
    current: new Map((pages.results as PageRow[]).map((row) => [row.page, row])),
    invisible: invisible.results as UnpublishedFrame[],
    claims: claims.results,
    neighbours: neighbours?.results ?? [],
  };
}

type Owned = Settled & { page: string; before: Claim[] };

/** What becomes of each write, given whose its page is. */
async function settle(db: D1Database, stored: Stored, writes: PageWrite[], claimant?: Claimant): Promise<Owned[]> {
  const claims = writes.map(({ page }) => claimsOf(stored.claims, page));
  const displacing = writes.filter(
    ({ page, action }, index) => claimant && !action && stored.current.has(page) && displaces(claims[index], claimant),
  );
  const shown = await readShown(
    db,
    stored.service.name,
    displacing.map(({ page }) => page),
  );
  function settleOne(write: PageWrite, before: Claim[]): Settled {
    const { page, action } = write;
    if (action === 'handBack') return handBack(page, before);
    if (!claimant) return { claims: before, write };
    if (action) return release(page, before, claimant.name, action === 'leave');
    const { frames = [], author = null } = shown.get(page) ?? {};
    const invisible = stored.invisible.flatMap(({ page: of, number, body }) =>
      of === page ? [{ number, body, visible: false }] : [],
    );
    return claim(write, before, claimant, { frames: [...frames, ...invisible], author });
  }
  return writes.map((write, index) => ({
    page: write.page,
    before: claims[index],
    ...settleOne(write, claims[index]),
  }));
}

async function planAll(
  db: D1Database,
  stored: Stored,
  owned: Owned[],
  options: WriteOptions,
  now: number,
): Promise<Plan[]> {
  const placed = owned.map(({ page, write = { page, frames: [], mode: 'chosen', ifPresent: true } }) => {
    const { at } = write;
    const [earlier, next] = at === undefined ? [] : neighboursOf(stored.neighbours, page, at);
    const base = JSON.parse((earlier ? earlier.at(-1) : stored.current.get(page))?.manifest ?? NO_FRAMES) as Manifest;
    return { write, at, earlier, next, base };
  });
  const compared = await readCompared(db, stored.service.name, placed);
  return Promise.all(
    placed.map(async ({ write, at, earlier = [], next, base }, index) => {
      const { page } = write;
      const invisible = stored.invisible.filter((frame) => frame.page === page);
      const storedPage = { current: stored.current.get(page), invisible, base, compared: compared.get(page) };
      const undated = await planPage(write, storedPage, options, now);
      const plan = at === undefined ? undated : datePlan(undated, at, earlier, next);
      const { author = storedAuthor(options.author) } = owned[index];
      return { ...plan, put: plan.put.map((version) => ({ author, ...version })) };
    }),
  );
}

function resultOf({ page, status, frames, etag }: Plan, before: Claim[], after: Claim[]): PageResult {
  const [was, is] = [ownerOf(before), ownerOf(after)];
  const loser = is === was ? undefined : after.find(({ source }) => source === (was ?? PEOPLE));
  const change =
    is === PEOPLE ? { takenFrom: loser?.source } : { displaced: loser?.waiting ? loser.source : undefined };
  return { page, status, frames, etag, ...change };
}

/** Writes pages in one atomic batch, or nothing if none has changed. Callers must not overlap for one service. */
export async function writePages(
  db: D1Database,
  name: string,
  given: PageWrite[],
  options: WriteOptions,
): Promise<Written & { results: PageResult[]; published: string[]; session?: LiveSession | undefined }> {
  const now = Date.now();
  // A version in the future would stand in front of every edit until then.
  const writes = given.map((write) => ({ ...write, at: write.at && Math.min(write.at, now) }));
  const stored = await readStored(db, name, writes);
  const misdated = [...stored.current.values()].filter(({ updated_at }) => isInFuture(updated_at, now));
  if (misdated.length > 0 && !options.isDry) {
    await db.batch(
      redate(
        db,
        name,
        misdated.map(({ page }) => page),
        now,
      ),
    );
    return writePages(db, name, writes, options);
  }
  const before = stored.service;
  const [latest] = stored.current.values();
  const session = options.live && continues(options.live, latest, now) ? options.live.session : undefined;
  const owned = await settle(db, stored, writes, options.claimant);
  const plans = (await planAll(db, stored, owned, options, now)).map((plan) =>
    session ? replacing(plan, latest) : plan,
  );
  const claims = owned.map(({ page, before, claims }, index) => ({
    page,
    before,
    after: options.claimant || writes[index].action ? claims : afterEdit(claims, plans[index]),
  }));
  const results = plans.map((plan, index) => resultOf(plan, claims[index].before, claims[index].after));
  if (options.isDry) return { before, after: before, results, published: [] };

  // A service whose first frames are Telstar's is browsed as viewdata.
  const becomesViewdata =
    stored.isEmpty && writes.every(({ frames }) => frames.every(({ visible }) => visible !== undefined));
  const settings = becomesViewdata ? { ...before.settings, viewdata: true } : before.settings;
  const revision = numberVersions(plans, before.revision);
  const after = revision === before.revision ? before : { ...before, settings, revision, updatedAt: now };
  const [kept, deletions] = session ? releaseFrames(db, name, session, plans[0]) : [[], []];
  const statements = [
    ...statementsFor(db, before, after, plans, options.live !== undefined),
    ...deletions,
    ...storeClaims(db, name, claims),
  ];
  const answers = statements.length > 0 ? await db.batch<{ hash: string }>(statements) : [];
  const published = plans.filter(({ isPublic }) => isPublic).map(({ page }) => page);
  if (!options.live || published.length === 0) return { before, after, results, published };
  const hashes = [...kept, ...answers.flatMap(({ results }) => results.map(({ hash }) => hash))];
  return {
    before,
    after,
    results,
    published,
    session: { token: options.live.token, since: session?.since ?? now, at: plans[0].at, revision, hashes },
  };
}

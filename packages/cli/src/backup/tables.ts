// From a dump of tables to pages and versions. All is held in memory but the frames, which are the bulk of it.
import { pageOfSortKey } from '@edgefax/core/internal';
import type { Log } from '../terminal.ts';
import { type Line, readLines } from './file.ts';
import { type Row, rowsOf, TABLE_ROWS, type Tables } from './table-rows.ts';

/** About how many frames or other things go in an entry. */
const ENTRY_SIZE = 100;

/** What the dump has of one page. */
interface Dumped {
  service: string;
  position: string;
  row?: Row<'pages'>;
  versions: Row<'page_versions'>[];
  invisible: object[];
}

const keyOf = ({ service, position }: { service: string; position: string }): string => `${service} ${position}`;
const tokenOf = ({ service, created_at, ...token }: Row<'tokens'>): object => ({ ...token, created: created_at });
const numbered = ({ number, body }: Row<'unpublished_frames'>): object => ({ number, ...body });

async function readTables(path: string): Promise<Tables> {
  const tables = Object.fromEntries(Object.keys(TABLE_ROWS).map((table) => [table, [] as unknown[]]));
  for await (const { line } of readLines(path)) {
    const { table, rows } = rowsOf(line);
    if (table !== 'frames') for (const row of rows) tables[table].push(row);
  }
  return tables as Tables;
}

function* entriesOfService(
  tables: Tables,
  { name: service, epoch, revision, settings, notice, updated_at }: Row<'services'>,
): Generator<Line> {
  const own = <T extends { service: string | null }>(rows: T[]): T[] => rows.filter((row) => row.service === service);
  const [outbound] = own(tables.outbound).map(({ config, secret }) => ({ ...config, secret }));
  const sources = own(tables.sources).map(({ name, config, status }) => ({ name, config, status }));
  const tokens = own(tables.tokens).map(tokenOf);
  const lastResponse = 0;
  yield {
    service,
    head: {
      epoch,
      revision,
      updated: updated_at,
      settings,
      notice,
      outbound: outbound ?? null,
      sources,
      tokens,
      lastResponse,
    },
  };
  const parts: Record<string, object[]> = {
    drafts: own(tables.unpublished_frames).flatMap((row) =>
      row.shelf === 'draft' ? [{ page: row.page, frames: [numbered(row)] }] : [],
    ),
    users: own(tables.users).map(({ profile, password }) => ({ user: profile, password })),
    responses: own(tables.responses).map(({ id, body }) => ({ id, ...body })),
  };
  for (const [part, items] of Object.entries(parts))
    while (items.length > 0) yield { service, part, items: items.splice(0, ENTRY_SIZE) };
}

function pagesOf(tables: Tables): Map<string, Dumped> {
  const pages = new Map<string, Dumped>();
  const pageOf = ({ service, position }: { service: string; position: string }): Dumped => {
    const page = pages.get(keyOf({ service, position })) ?? {
      service,
      position,
      versions: [],
      invisible: [],
    };
    pages.set(keyOf(page), page);
    return page;
  };
  for (const row of tables.pages) pageOf(row).row = row;
  for (const row of tables.page_versions) pageOf(row).versions.push(row);
  for (const row of tables.unpublished_frames) if (row.shelf === 'invisible') pageOf(row).invisible.push(numbered(row));
  // A service that was deleted during the dump has left rows behind.
  const names = new Set(tables.services.map(({ name }) => name));
  return new Map([...pages].filter(([, { service }]) => names.has(service)));
}

/** The tables were read one after another, so a page that was being edited may lack frames that a version names. */
function* entriesOfPage(
  { service, position, row, versions, invisible }: Dumped,
  bodies: Map<string, object>,
  warn: Log,
): Generator<Line> {
  const page = pageOfSortKey(position);
  const all = versions
    .toSorted((a, b) => a.at - b.at || a.revision - b.revision)
    .map(({ at, revision, seen, manifest }) => {
      const named = Object.entries(JSON.parse(manifest) as Record<string, string>);
      const frames = named.filter(([, hash]) => bodies.has(hash));
      return { version: { at, revision, seen }, manifest, frames, isWhole: frames.length === named.length };
    });
  const whole = all.filter(({ isWhole }) => isWhole);
  const latest = whole.pop() ?? all.at(-1);
  if (all.length > 0 && !all[all.length - 1].isWhole)
    warn(
      `warning: the backup lacks frames of page ${page} of ${service}, which was being edited. It is restored ${latest?.isWhole ? 'as it was earlier' : 'without them'}.`,
    );
  const isRow = latest?.manifest === row?.manifest;
  const current = latest && {
    revision: isRow ? row?.revision : latest.version.revision,
    updated: isRow ? row?.updated_at : latest.version.at,
    version: latest.version,
    frames: latest.frames.map(([number, hash]) => ({ number: Number(number), ...bodies.get(hash) })),
  };
  yield { service, part: 'pages', items: [{ page, current: current ?? null, invisible, withdrawn: {} }] };
  while (whole.length > 0) {
    const places = new Map<string, number>();
    const run = [];
    while (whole.length > 0 && places.size < ENTRY_SIZE && run.length < ENTRY_SIZE) {
      const [{ version, frames }] = whole.splice(-1);
      for (const [, hash] of frames) if (!places.has(hash)) places.set(hash, places.size);
      run.push({ ...version, frames: Object.fromEntries(frames.map(([number, hash]) => [number, places.get(hash)])) });
    }
    yield {
      service,
      part: 'history',
      items: [{ page, frames: [...places.keys()].map((hash) => bodies.get(hash)), versions: run }],
    };
  }
}

/** A dump has each page's frames together. */
async function* framesByPage(path: string): AsyncGenerator<[key: string, bodies: Map<string, object>]> {
  let key = '';
  let bodies = new Map<string, object>();
  for await (const { line } of readLines(path)) {
    for (const row of line.table === 'frames' ? (rowsOf(line).rows as Row<'frames'>[]) : []) {
      if (keyOf(row) !== key) {
        yield [key, bodies];
        [key, bodies] = [keyOf(row), new Map()];
      }
      bodies.set(row.hash, row.body);
    }
  }
  yield [key, bodies];
}

export async function* entriesOfTables(path: string, warn: Log): AsyncGenerator<Line> {
  const tables = await readTables(path);
  for (const service of tables.services) yield* entriesOfService(tables, service);
  yield { keyring: { admins: tables.tokens.filter(({ service }) => service === null).map(tokenOf), revoked: [] } };
  const pages = pagesOf(tables);
  for await (const [key, bodies] of framesByPage(path)) {
    const page = pages.get(key);
    if (page) yield* entriesOfPage(page, bodies, warn);
    pages.delete(key);
  }
  for (const page of pages.values()) yield* entriesOfPage(page, new Map(), warn);
}

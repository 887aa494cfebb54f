import type { BackupHead, BackupItem, BackupPart } from '@edgefax/core/internal';
import { listClaimed } from '../store/claims.ts';
import { readOutbound } from '../store/outbound.ts';
import { LAST_RESPONSE, listResponses } from '../store/responses.ts';
import type { Service } from '../store/services.ts';
import { listSources } from '../store/sources.ts';
import { type CursorPage, readDrafts, readHistory, readPages } from './read-pages.ts';
import { readTokens } from './tokens.ts';

type Reader<P extends BackupPart> = (
  db: D1Database,
  service: string,
  cursor: string | undefined,
  limit: number,
) => Promise<CursorPage<BackupItem<P>>>;

export const READERS: { [P in BackupPart]: Reader<P> } = {
  pages: readPages,
  history: readHistory,
  drafts: readDrafts,
  async users(db, service, cursor = '', limit) {
    const { results } = await db
      .prepare('SELECT id, password, profile FROM users WHERE service = ? AND id > ? ORDER BY id LIMIT ?')
      .bind(service, cursor, limit)
      .all<{ id: string; password: string; profile: string }>();
    return {
      items: results.map(({ profile, password }) => ({ user: JSON.parse(profile), password })),
      next: results.at(limit - 1)?.id ?? null,
    };
  },
  async responses(db, service, cursor, limit) {
    const items = await listResponses(db, service, Number(cursor) || 0, limit);
    return { items, next: items.at(limit - 1)?.id.toString() ?? null };
  },
};

/** An earlier `restore` refuses a file with fields that it does not know. */
export function asVersion2(part: BackupPart, items: BackupItem[]): BackupItem[] {
  const anonymous = <T extends { author?: unknown }>({ author, ...version }: T): Omit<T, 'author'> => version;
  if (part === 'history')
    return (items as BackupItem<'history'>[]).map((item) => ({ ...item, versions: item.versions.map(anonymous) }));
  if (part !== 'pages') return items;
  return (items as BackupItem<'pages'>[]).map(({ claims, current, ...item }) => ({
    ...item,
    current: current && { ...current, version: anonymous(current.version) },
  }));
}

export async function readHead(
  db: D1Database,
  { name: service, epoch, revision, updatedAt, settings, notice }: Service,
  version: number,
): Promise<BackupHead> {
  const outbound = await readOutbound(db, service);
  const claimed = version < 3 ? await listClaimed(db, service) : undefined;
  const sources = (await listSources(db, service)).map(({ name, status, ...config }) => ({
    name,
    config,
    status,
    pages: claimed?.filter(({ source, owner }) => source === name && owner === name).map(({ page }) => page),
  }));
  const last = await db.prepare(`SELECT ${LAST_RESPONSE} AS id`).bind(service).first<{ id: number }>();
  return {
    epoch,
    revision,
    updated: updatedAt,
    settings,
    notice,
    outbound: outbound.secret === '' ? null : { ...outbound },
    sources,
    tokens: await readTokens(db, service),
    lastResponse: last?.id ?? 0,
  };
}

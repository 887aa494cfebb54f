import type { BackupHead, BackupItem, BackupPart } from '@edgefax/core/internal';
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

export async function readHead(
  db: D1Database,
  { name: service, epoch, revision, updatedAt, settings, notice }: Service,
  pagesOfSource: (name: string) => Promise<readonly string[]>,
): Promise<BackupHead> {
  const outbound = await readOutbound(db, service);
  const sources = (await listSources(db, service)).map(async ({ name, status, ...config }) => ({
    name,
    config,
    status,
    pages: [...(await pagesOfSource(name))],
  }));
  const last = await db.prepare(`SELECT ${LAST_RESPONSE} AS id`).bind(service).first<{ id: number }>();
  return {
    epoch,
    revision,
    updated: updatedAt,
    settings,
    notice,
    outbound: outbound.secret === '' ? null : { ...outbound },
    sources: await Promise.all(sources),
    tokens: await readTokens(db, service),
    lastResponse: last?.id ?? 0,
  };
}

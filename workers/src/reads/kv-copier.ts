import type { Env } from '../platform/env.ts';
import { randomHex } from '../platform/hash.ts';
import { type FrameRow, framesByPage, JOIN_FRAMES } from '../store/frames.ts';
import type { PageRead } from '../store/read-pages.ts';
import { usesKv } from './kv-reader.ts';

/** Between passes. It is also how long KV is given to spread a copy, which Cloudflare puts at a minute or more. */
const DEFAULT_SECONDS = 300;
const PAGES_PER_PASS = 200;
const FRAMES_PER_PASS = 1500;

const CHANGED = `
  WITH due AS (SELECT * FROM pages WHERE service = ?1 AND revision > ?2 ORDER BY revision LIMIT ${PAGES_PER_PASS}),
  counted AS (SELECT *, sum(frames) OVER (ORDER BY revision) - frames AS earlier FROM due)
  SELECT p.page, p.revision, p.hash, p.updated_at, m.key AS number, f.body FROM counted p ${JOIN_FRAMES}
  WHERE p.earlier < ${FRAMES_PER_PASS} ORDER BY p.revision`;

const intervalOf = (env: Env): number => 1000 * Math.max(1, Number(env.KV_COPY_SECONDS) || DEFAULT_SECONDS);

/** Services whose copy has yet to be started, as when `PAGE_READS` has just been set, or has been left behind. */
export async function overdueCopies(env: Env, limit: number): Promise<string[]> {
  if (!usesKv(env)) return [];
  const { results } = await env.DB.prepare(
    `SELECT name FROM services s LEFT JOIN copies c ON c.service = s.name WHERE c.id IS NULL
     OR (abs(? - c.copied_at) > ? AND EXISTS (SELECT 1 FROM pages WHERE service = s.name AND revision > c.settled)) LIMIT ?`,
  )
    .bind(Date.now(), 2 * intervalOf(env), limit)
    .all<{ name: string }>();
  return results.map(({ name }) => name);
}

/** Keeps a service's pages in KV, in passes, so that a page costs one write in each however often it changes. */
export class KvCopier {
  private readonly storage: DurableObjectStorage;
  private readonly env: Env;
  private readonly name: string;

  constructor(storage: DurableObjectStorage, env: Env, name: string) {
    this.storage = storage;
    this.env = env;
    this.name = name;
  }

  /** Call after a write. */
  async schedule(): Promise<void> {
    if (!usesKv(this.env)) return;
    const alarm = await this.storage.getAlarm();
    if (alarm === null || alarm > Date.now() + intervalOf(this.env)) await this.storage.setAlarm(Date.now() + 1000);
  }

  /** Call on the alarm. A pass that fails is made again. */
  async pass(): Promise<void> {
    if (!usesKv(this.env)) return;
    const isBusy = await this.work().catch((error) => console.error(error) ?? true);
    if (isBusy) await this.storage.setAlarm(Date.now() + intervalOf(this.env));
  }

  private async work(): Promise<boolean> {
    const { DB, PAGES } = this.env;
    const [, found] = await DB.batch<{ id: string; copied: number; copied_at: number }>([
      DB.prepare('INSERT OR IGNORE INTO copies SELECT name, ?, 0, 0, 0 FROM services WHERE name = ?').bind(
        randomHex(8),
        this.name,
      ),
      DB.prepare('SELECT * FROM copies WHERE service = ?').bind(this.name),
    ]);
    const [copy] = found.results;
    if (await this.clearOld(copy?.id)) return true;
    if (!copy) return false;
    if (Math.abs(Date.now() - copy.copied_at) < intervalOf(this.env)) return true;
    await DB.prepare('UPDATE copies SET settled = copied WHERE id = ? AND settled < copied').bind(copy.id).run();

    const { results } = await DB.prepare(CHANGED)
      .bind(this.name, copy.copied)
      .all<FrameRow & { revision: number; hash: string; updated_at: number }>();
    const rows = new Map(results.map((row) => [row.page, row]));
    const pages = framesByPage(results);
    let { copied } = copy;
    try {
      for (const [page, { revision, hash, updated_at }] of rows) {
        const key = `${copy.id}/${page}`;
        const frames = pages.get(page) ?? [];
        await (frames.length > 0
          ? PAGES.put(key, JSON.stringify({ frames, tag: hash, at: updated_at } satisfies PageRead))
          : PAGES.delete(key));
        copied = revision;
      }
    } finally {
      if (rows.size > 0)
        await DB.prepare('UPDATE copies SET copied = ?, copied_at = ? WHERE id = ?')
          .bind(copied, Date.now(), copy.id)
          .run();
    }
    return rows.size > 0;
  }

  /** Deletes some keys of a service that has been deleted. Returns whether there may be more. */
  private async clearOld(id: string | undefined): Promise<boolean> {
    const old = this.storage.kv.get<string>('copy');
    const { keys } =
      old === undefined || old === id
        ? { keys: [] }
        : await this.env.PAGES.list({ prefix: `${old}/`, limit: PAGES_PER_PASS });
    for (const { name } of keys) await this.env.PAGES.delete(name);
    if (keys.length > 0 || old === id) return keys.length > 0;
    if (id === undefined) this.storage.kv.delete('copy');
    else this.storage.kv.put('copy', id);
    return false;
  }
}

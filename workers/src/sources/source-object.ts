import { DurableObject } from 'cloudflare:workers';
import { isInRange, type SourceJson, type SourceStatus } from '@edgefax/core/internal';
import { frameFromJson } from '@edgefax/core/pages';
import type { Env } from '../platform/env.ts';
import { failureOf, reveal } from '../platform/failures.ts';
import { Mutex } from '../platform/mutex.ts';
import { adoptPages, type ClaimedPage, listClaimed } from '../store/claims.ts';
import { PEOPLE } from '../store/ownership.ts';
import { readPage } from '../store/read-pages.ts';
import { requireService } from '../store/services.ts';
import { deleteSource, findSource, type SourceKey, writeStatus } from '../store/sources.ts';
import { Deferred, download, SOURCE_LIMITS, type Validators } from './download.ts';
import { readPart, type SourcePart, split } from './parts.ts';
import { describeOthers, describeRange, listed } from './warnings.ts';
import { SourceWriter } from './writer.ts';

/** The last refresh that finished. Its validators hold only while all else that shapes the pages is the same. */
interface Finished {
  fingerprint: string;
  validators: Validators;
  /** Who had which of its pages. */
  owners?: string;
}

interface Job extends Finished {
  /** Of the source, when it was fetched. */
  config: string;
  parts: number;
  done: number;
  /** The pages that it has, and those that a feed has passed over. */
  wanted: string[];
  displaced: string[];
  warnings: string[];
  /** Why each page that was held back was. */
  held: string[];
  /** Whether the download had all its pages. */
  isWhole: boolean;
  isUnlisted: boolean;
}

export interface RefreshOptions {
  /** Fetches it whole, even if it has not changed. */
  isForced?: boolean;
  /** The server's own, if it is public. Providers are given it, unless there is a SOURCE_CONTACT. */
  address?: string | undefined;
}

const MAX_WARNINGS = 10;
/** The wait doubles with each failure, up to this or the source's own interval. */
const MAX_BACKOFF_MINUTES = 120;
const ACCEPT = {
  feed: 'application/rss+xml, application/atom+xml, application/feed+json, application/xml;q=0.9, */*;q=0.8',
  mirror: '*/*',
};

const configOf = ({ status, ...config }: SourceJson): string => JSON.stringify(config);
const ownersOf = (claimed: ClaimedPage[]): string =>
  claimed.map(({ page, source, owner, isShown }) => [page, source, owner, isShown]).join();

/** One for each source. It fetches the whole before storing anything, then stores a part on each alarm. */
export class SourceObject extends DurableObject<Env> {
  private readonly mutex = new Mutex();
  private readonly storage = this.ctx.storage.kv;

  /** A small source is finished when this returns. */
  refresh(key: SourceKey, { isForced, address }: RefreshOptions = {}): Promise<void> {
    return this.attempt(key, async (source) => {
      // A new source has nothing of an earlier one that had its name.
      if (source.status.checked === null) await this.ctx.storage.deleteAll();
      this.storage.put('key', key);
      if (address) this.storage.put('address', address);
      if (isForced) this.storage.delete('finished');
      await this.adopt(key);
      const isUnderWay = !isForced && this.storage.get<Job>('job')?.config === configOf(source);
      if (isUnderWay || (await this.begin(key, source))) await this.step(key);
    });
  }

  /** Earlier releases kept the list of its pages here. */
  async adopt(key: SourceKey): Promise<void> {
    const pages = this.storage.get<string[]>('owned');
    if (!pages) return;
    // The list may be that of a deleted service's source of the same name.
    if (pages.length > 0 && (await findSource(this.env.DB, key))?.status.checked)
      await this.env.DB.batch(adoptPages(this.env.DB, key.service, [{ ...key, pages }]));
    this.storage.delete('owned');
  }

  /** What an earlier release asks, while an upgrade is under way. */
  async pages(): Promise<string[]> {
    const key = this.storage.get<SourceKey>('key');
    const claimed = key ? await this.claimed(key) : [];
    return (
      this.storage.get<string[]>('owned') ?? claimed.filter(({ owner }) => owner === key?.name).map(({ page }) => page)
    );
  }

  /** Its service's pages are those of a backup now. */
  restored(): Promise<void> {
    return this.mutex.run(async () => {
      for (const key of ['job', 'finished', 'owned']) this.storage.delete(key);
    });
  }

  remove(key: SourceKey): Promise<void> {
    return this.mutex.run(async () => {
      await this.adopt(key);
      const source = await findSource(this.env.DB, key);
      const pages = (await this.claimed(key)).map(({ page }) => page);
      if (source) await new SourceWriter(this.env, key.service, source).letGo(pages, 'leave');
      await deleteSource(this.env.DB, key);
      await this.ctx.storage.deleteAll();
    });
  }

  override async alarm(): Promise<void> {
    const key = this.storage.get<SourceKey>('key');
    if (key) await this.attempt(key, () => this.step(key));
  }

  private async claimed({ service, name }: SourceKey): Promise<ClaimedPage[]> {
    return (await listClaimed(this.env.DB, service, name)).filter(({ source }) => source === name);
  }

  private attempt(key: SourceKey, work: (source: SourceJson) => Promise<void>): Promise<void> {
    return this.mutex.run(async () => {
      const source = await findSource(this.env.DB, key);
      if (!source) return this.ctx.storage.deleteAll();
      await work(source).catch(async (error) => this.fail(key, source, (await reveal(error, this.env)) as Error));
    });
  }

  private fail(key: SourceKey, source: SourceJson, error: Error): Promise<void> {
    const failures = source.status.state === 'failed' ? (this.storage.get<number>('failures') ?? 0) : 0;
    this.storage.put('failures', failures + 1);
    this.storage.delete('job');
    const { everyMinutes } = source;
    const minutes = Math.max(everyMinutes, Math.min(everyMinutes * 2 ** failures, MAX_BACKOFF_MINUTES));
    const news = { state: 'failed', error: failureOf(error)?.detail ?? error.message } as const;
    return this.report(key, source, news, minutes, error instanceof Deferred ? error.seconds : 0);
  }

  private async begin(key: SourceKey, source: SourceJson): Promise<boolean> {
    const { DB, PUBLIC_NETWORK, SOURCE_CONTACT } = this.env;
    const { epoch, settings } = await requireService(DB, key.service);
    const templateId = source.kind === 'feed' ? source.template : undefined;
    const template = templateId === undefined ? undefined : await readPage(DB, key.service, templateId);
    if (templateId !== undefined && !template) throw new Error(`the template, page ${templateId}, does not exist`);
    const all = await listClaimed(DB, key.service, key.name);
    const claimed = all.filter((claim) => claim.source === key.name);
    const skip = all
      .filter((claim) => claim.source === PEOPLE && source.kind === 'feed' && isInRange(claim.page, source))
      .map(({ page }) => page);
    const config = configOf(source);
    const fingerprint = JSON.stringify([config, epoch, settings.initialPage, template?.tag, skip]);
    const last = this.storage.get<Finished>('finished');
    const network = source.allowPrivate ? undefined : PUBLIC_NETWORK;
    const fetched = await download(
      {
        ...source,
        accept: ACCEPT[source.kind],
        contact: SOURCE_CONTACT || this.storage.get<string>('address'),
        mostBytes: SOURCE_LIMITS[source.kind === 'feed' ? 'feedBytes' : 'bytes'],
        validators:
          last?.fingerprint === fingerprint && last.owners === ownersOf(claimed) ? last.validators : undefined,
      },
      (url, init) => (network ? network.fetch(url, init) : fetch(url, init)),
    );
    if (!fetched) {
      await this.report(key, source, { state: 'ok' });
      return false;
    }
    const place = { home: settings.initialPage, template: template && frameFromJson(template.frames[0]), skip };
    const { parts, warnings, hasAllPages } = split(source, fetched, place);
    for (const [index, part] of parts.entries()) this.storage.put(`part ${index}`, part);
    this.storage.delete('finished');
    this.storage.put('job', {
      config,
      fingerprint,
      validators: fetched.validators,
      parts: parts.length,
      done: 0,
      wanted: skip,
      displaced: [],
      warnings: [...describeRange(source, settings), ...warnings.slice(0, MAX_WARNINGS)],
      held: [],
      isWhole: hasAllPages,
      isUnlisted: source.status.pages > 0 && claimed.length === 0,
    } satisfies Job);
    return true;
  }

  private async step(key: SourceKey): Promise<void> {
    const source = await findSource(this.env.DB, key);
    const job = this.storage.get<Job>('job');
    const part = job && this.storage.get<SourcePart>(`part ${job.done}`);
    // If the source has been changed since it was fetched, it is due again.
    if (!source || !part || job.config !== configOf(source)) return;
    const { pages, hasAllPages } = readPart(part);
    const writer = new SourceWriter(this.env, key.service, source, job.isUnlisted);
    const results = await writer.store(pages, job.held);
    this.storage.delete(`part ${job.done}`);
    const next = {
      ...job,
      done: job.done + 1,
      wanted: [...job.wanted, ...pages.map(({ id }) => id)],
      displaced: [
        ...job.displaced,
        ...results.filter(({ displaced }) => displaced !== undefined).map(({ page }) => page),
      ],
      held: job.held.slice(0, MAX_WARNINGS),
      isWhole: job.isWhole && hasAllPages,
    };
    if (next.done === next.parts) return this.finish(key, source, next, writer);
    this.storage.put('job', next);
    await this.ctx.storage.setAlarm(Date.now());
    if (job.done === 0) await this.report(key, source, { state: 'working' });
  }

  /** It lets go of the pages that it once made, and no longer has. */
  private async finish(key: SourceKey, source: SourceJson, job: Job, writer: SourceWriter): Promise<void> {
    const { fingerprint, validators, displaced, isWhole, held } = job;
    const wanted = new Set(job.wanted);
    if (wanted.size === 0) throw new Error('it holds no pages');
    // The validators are not kept, so that the next refresh does not take silence for success.
    if (held.length > 0) throw new Error(held.join(' '));
    const before = await listClaimed(this.env.DB, key.service, key.name);
    const own = before.filter((claim) => claim.source === key.name);
    const gone = new Set(own.filter(({ page }) => isWhole && !wanted.has(page)).map(({ page }) => page));
    await writer.letGo([...gone], 'release');
    const owners = ownersOf(own.filter(({ page }) => !gone.has(page)));
    this.storage.put('finished', { fingerprint, validators, owners } satisfies Finished);
    this.storage.delete('job');
    const others = new Map(
      before.filter(({ page, owner }) => wanted.has(page) && owner !== key.name).map((claim) => [claim.page, claim]),
    );
    const warnings = [
      ...job.warnings,
      ...(displaced.length > 0
        ? [`it took the place of ${listed(displaced.sort())}, which will come back when it lets go`]
        : []),
      ...describeOthers([...others.values()]),
      ...(isWhole ? [] : ['some of it was missing or broken, so no page was deleted']),
    ];
    await this.report(key, source, { state: 'ok', pages: wanted.size - others.size, warnings });
  }

  private report(
    { service }: SourceKey,
    source: SourceJson,
    news: Partial<SourceStatus>,
    minutes = source.everyMinutes,
    leastSeconds = 0,
  ): Promise<void> {
    const now = new Date(Date.now()).toISOString();
    const status = {
      ...source.status,
      checked: now,
      error: null,
      ...(news.state === 'ok' && { succeeded: now }),
      ...news,
    };
    // The cron trigger comes once a minute, and not on the dot.
    return writeStatus(this.env.DB, service, { ...source, status }, Math.max(60 * minutes - 30, leastSeconds));
  }
}

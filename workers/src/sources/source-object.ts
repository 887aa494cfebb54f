import { DurableObject } from 'cloudflare:workers';
import type { SourceJson, SourceStatus } from '@edgefax/core/internal';
import { frameFromJson, LIMITS } from '@edgefax/core/pages';
import type { Env } from '../platform/env.ts';
import { Mutex } from '../platform/mutex.ts';
import { Problem, unwrap } from '../platform/problem.ts';
import { serviceObject } from '../relay/stub.ts';
import { NO_CONDITIONS } from '../store/conditions.ts';
import { toStored } from '../store/frames.ts';
import type { PageResult, PageWrite } from '../store/plan-page.ts';
import { readPage } from '../store/read-pages.ts';
import { requireService } from '../store/services.ts';
import { findSource, type SourceKey, writeStatus } from '../store/sources.ts';
import { download, SOURCE_LIMITS, type Validators } from './download.ts';
import { readPart, type SourcePage, type SourcePart, split } from './parts.ts';

/** The last refresh that finished. Its validators hold only while `fingerprint`, all else that shapes the pages, is the same. */
interface Finished {
  fingerprint: string;
  validators: Validators;
}

interface Job extends Finished {
  parts: number;
  done: number;
  written: string[];
  warnings: string[];
  /** Why each page that was held back was. */
  held?: string[];
  /** Whether the download had all its pages. */
  isWhole: boolean;
}

const MAX_WARNINGS = 10;

/** One for each source. It fetches the whole before storing anything, then stores a part on each alarm. */
export class SourceObject extends DurableObject<Env> {
  private readonly mutex = new Mutex();
  private readonly storage = this.ctx.storage.kv;

  /** A small source is finished when this returns. */
  refresh(key: SourceKey): Promise<void> {
    return this.attempt(key, async (source) => {
      this.storage.put('key', key);
      if (source.status.checked === null) await this.forgetPages(key);
      if (this.storage.get('job') || (await this.begin(key, source))) await this.step(key, source);
    });
  }

  /** The pages that the source has made. */
  pages(): string[] {
    return this.storage.get<string[]>('owned') ?? [];
  }

  /** Its service's pages are those of a backup now, so whatever it last fetched must be stored again. */
  restored(pages: string[] | undefined): Promise<void> {
    return this.mutex.run(async () => {
      for (const key of ['job', 'finished']) this.storage.delete(key);
      if (pages) this.storage.put('owned', pages);
    });
  }

  override async alarm(): Promise<void> {
    const key = this.storage.get<SourceKey>('key');
    if (key) await this.attempt(key, (source) => this.step(key, source));
  }

  private attempt(key: SourceKey, work: (source: SourceJson) => Promise<void>): Promise<void> {
    return this.mutex.run(async () => {
      const source = await findSource(this.env.DB, key);
      if (!source) return this.ctx.storage.deleteAll();
      await work(source).catch((error: Error) => {
        this.storage.delete('job');
        return this.report(key, source, { state: 'failed', error: error.message });
      });
    });
  }

  /** A new source owns nothing, though an earlier one had its name. */
  private async forgetPages(key: SourceKey): Promise<void> {
    await this.ctx.storage.deleteAll();
    this.storage.put('key', key);
  }

  private async begin(key: SourceKey, source: SourceJson): Promise<boolean> {
    const { status, ...config } = source;
    const { initialPage } = (await requireService(this.env.DB, key.service)).settings;
    const templateId = config.kind === 'feed' ? config.template : undefined;
    const template = templateId === undefined ? undefined : await readPage(this.env.DB, key.service, templateId);
    if (templateId !== undefined && !template) throw new Error(`the template, page ${templateId}, does not exist`);
    const fingerprint = JSON.stringify([config, initialPage, template?.tag]);
    const last = this.storage.get<Finished>('finished');
    const network = config.allowPrivate ? undefined : this.env.PUBLIC_NETWORK;
    const fetched = await download(
      {
        ...config,
        mostBytes: SOURCE_LIMITS[config.kind === 'feed' ? 'feedBytes' : 'bytes'],
        validators: last?.fingerprint === fingerprint ? last.validators : undefined,
      },
      (url, init) => (network ? network.fetch(url, init) : fetch(url, init)),
    );
    if (!fetched) {
      await this.report(key, source, { state: 'ok' });
      return false;
    }
    const { parts, warnings, hasAllPages } = split(
      config,
      fetched,
      initialPage,
      template && frameFromJson(template.frames[0]),
    );
    for (const [index, part] of parts.entries()) this.storage.put(`part ${index}`, part);
    this.storage.delete('finished');
    this.storage.put('job', {
      fingerprint,
      validators: fetched.validators,
      parts: parts.length,
      done: 0,
      written: [],
      warnings: warnings.slice(0, MAX_WARNINGS),
      isWhole: hasAllPages,
    } satisfies Job);
    return true;
  }

  private async step(key: SourceKey, source: SourceJson): Promise<void> {
    const job = this.storage.get<Job>('job');
    const part = job && this.storage.get<SourcePart>(`part ${job.done}`);
    if (!job || !part) return;
    const { pages, hasAllPages } = readPart(part);
    const held = job.held ?? [];
    const results = await this.store(key, pages, held);
    const owned = new Set(this.pages());
    const taken = results
      .filter(({ page, status }) => status === 'changed' && !owned.has(page))
      .map(({ page }) => page);
    if (taken.length > 0 && job.warnings.length < MAX_WARNINGS)
      job.warnings.push(`it took the place of ${taken.join(', ')}; their history has what was there`);
    this.storage.put('owned', [...new Set([...owned, ...results.map(({ page }) => page)])]);
    this.storage.delete(`part ${job.done}`);
    const next = {
      ...job,
      done: job.done + 1,
      written: [...job.written, ...pages.map(({ id }) => id)],
      held: held.slice(0, MAX_WARNINGS),
      isWhole: job.isWhole && hasAllPages,
    };
    if (next.done === next.parts) return this.finish(key, source, next);
    this.storage.put('job', next);
    await this.ctx.storage.setAlarm(Date.now());
    if (job.done === 0) await this.report(key, source, { state: 'working' });
  }

  /** Pages that the source once made, and no longer has, are deleted. */
  private async finish(
    key: SourceKey,
    source: SourceJson,
    { fingerprint, validators, written, warnings, isWhole, held = [] }: Job,
  ): Promise<void> {
    if (written.length === 0) throw new Error('it holds no pages');
    // The validators are not kept, so that the next refresh does not take silence for success.
    if (held.length > 0) throw new Error(held.join(' '));
    const present = new Set(written);
    const missing = this.pages().filter((page) => !present.has(page));
    const gone = isWhole ? missing.splice(0, LIMITS.pagesPerRequest) : [];
    await this.write(
      key,
      gone.map((page) => ({ page, frames: [], mode: 'whole', ifPresent: true })),
    );
    this.storage.put('owned', [...present, ...missing]);
    this.storage.put('finished', { fingerprint, validators } satisfies Finished);
    this.storage.delete('job');
    const doubt = isWhole ? [] : ['some of it was missing or broken, so no page was deleted'];
    await this.report(key, source, { state: 'ok', pages: present.size, warnings: [...warnings, ...doubt] });
  }

  /** A page that the store holds back is added to `held`, and does not stop the others. */
  private async store(key: SourceKey, pages: SourcePage[], held: string[]): Promise<PageResult[]> {
    try {
      return await this.write(
        key,
        pages.map(({ id, frames, mode }) => ({ page: id, frames: frames.map(toStored), mode })),
      );
    } catch (error) {
      if (!(error instanceof Problem && error.status === 422)) throw error;
      // What follows the first sentence is advice for an editor.
      if (pages.length === 1) held.push(error.message.replace(/\. .*/, '.'));
      const results: PageResult[] = [];
      if (pages.length > 1) for (const page of pages) results.push(...(await this.store(key, [page], held)));
      return results;
    }
  }

  private async write({ service }: SourceKey, writes: PageWrite[]): Promise<PageResult[]> {
    if (writes.length === 0) return [];
    return unwrap<{ pages: PageResult[] }>(await serviceObject(this.env, service).writePages(writes, NO_CONDITIONS))
      .pages;
  }

  private report(key: SourceKey, { status }: SourceJson, news: Partial<SourceStatus>): Promise<void> {
    const now = new Date().toISOString();
    return writeStatus(this.env.DB, key, {
      ...status,
      checked: now,
      error: null,
      ...(news.state === 'ok' && { succeeded: now }),
      ...news,
    });
  }
}

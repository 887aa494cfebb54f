import { tunedFrame } from '@edgefax/core/internal';
import { type Frame, type FrameContext, LINK_NAMES, type Page, parsePageId, type Settings } from '@edgefax/core/pages';
import { messageFrame } from './messages.ts';
import type { Navigator } from './navigator.ts';
import type { Service, ServiceEvent } from './service.ts';
import { SubpageTimer } from './subpage-timer.ts';

const ENTRY_MS = 4000;
const RETRY_MS = 3000;
const MAX_HISTORY = 50;

/** A television's teletext decoder: three digits choose a page, carousels turn, and the header keeps time. */
export class Tuner implements Navigator {
  pageId: string;
  page: Page | undefined;
  context: FrameContext | undefined;
  at: string | undefined;
  failure: Error | undefined;
  private readonly service: Service;
  private readonly changed: () => void;
  private settings: Settings;
  private index = 0;
  private stops = { hold: false, paused: false };
  private trouble: Frame | undefined;
  private entry = '';
  private readonly history: string[] = [];
  /** Counts requests, so that the answer to an overtaken one is dropped. */
  private request = 0;
  /** The pages that have changed since the last request was made. Its answer may turn out to draw on one. */
  private changes = new Set<string>();
  private loading: Promise<void> | undefined;
  private wantedFrame: number | undefined;
  private readonly timers: { entry?: number; retry?: number } = {};
  private readonly subpageTimer = new SubpageTimer(() => this.turn(1));

  constructor(service: Service, settings: Settings, changed: () => void) {
    this.service = service;
    this.settings = settings;
    this.changed = changed;
    this.pageId = settings.initialPage;
  }

  get frame(): Frame | undefined {
    return this.page?.frames[this.index];
  }

  get hold(): boolean {
    return this.stops.hold;
  }

  setHold(hold: boolean): void {
    this.stops.hold = hold;
    this.turnLater();
  }

  get isPaused(): boolean {
    return this.stops.paused;
  }

  set isPaused(paused: boolean) {
    this.stops.paused = paused;
    this.turnLater();
  }

  async go(wanted: string | undefined, frame?: number): Promise<void> {
    const page = wanted ?? this.settings.initialPage;
    if (this.page && page !== this.pageId && this.history.push(this.pageId) > MAX_HISTORY) this.history.shift();
    await this.open(page, frame);
    if (wanted !== undefined || this.page || this.failure || this.at) return;
    // A recording of one channel may have no page 100.
    const lowest = await this.service.neighbour(page, 1).catch(() => page);
    if (this.pageId === page && lowest !== page) await this.open(lowest);
  }

  press(key: string): Promise<void> | undefined {
    const link = LINK_NAMES.indexOf(key as (typeof LINK_NAMES)[number]);
    if (link >= 0) return this.follow(link);
    if (/^[0-9a-f]$/.test(key)) return this.type(key);
    if (key === 'up' || key === 'down')
      return this.service.neighbour(this.pageId, key === 'up' ? 1 : -1).then((next) => this.go(next));
    if (key === 'back') return this.open(this.history.pop() ?? this.pageId);
    if (key !== 'left' && key !== 'right') return undefined;
    this.stops.hold = (this.page?.frames.length ?? 0) > 1;
    this.turn(key === 'right' ? 1 : -1);
    return Promise.resolve();
  }

  compose(now: number): Frame {
    const shown = this.frame ?? this.trouble ?? messageFrame('', '');
    const time = this.at ? Date.parse(this.at) : now;
    const frame = tunedFrame(shown, this.settings, { page: this.page?.id ?? this.pageId, corner: this.corner(), time });
    // A number being typed must show even on a page that hides all outside its boxes.
    return this.entry ? { ...frame, flags: [] } : frame;
  }

  hear(event: ServiceEvent): void {
    if (event.type === 'changed') {
      this.settings = event.settings;
      for (const page of event.pages) this.changes.add(page);
    }
    if (event.type === 'resumed' || event.type === 'lost' || this.isStale) this.load();
  }

  dispose(): void {
    this.request++;
    this.loading = undefined;
    this.subpageTimer.stop();
    for (const timer of Object.values(this.timers)) clearTimeout(timer);
  }

  private get isStale(): boolean {
    return [this.pageId, ...Object.keys(this.context?.linked ?? {})].some((page) => this.changes.has(page));
  }

  /** The Index key leads to the initial page unless the frame says otherwise. */
  private async follow(link: number): Promise<void> {
    const fallback = LINK_NAMES[link] === 'index' ? this.settings.initialPage : null;
    const target = (this.frame ?? this.trouble)?.links[link] ?? fallback;
    if (target !== null) return this.go(target);
  }

  /** What takes the place of the page number, left of the header. */
  private corner(): string | undefined {
    if (this.entry) return `\x02P${this.entry.toUpperCase().padEnd(3, '-')}`;
    return this.hold ? '\x01HOLD' : undefined;
  }

  private open(page: string, frame?: number): Promise<void> {
    this.pageId = page;
    this.entry = '';
    this.wantedFrame = frame ?? 0;
    this.stops.hold = frame !== undefined;
    this.subpageTimer.stop();
    return this.load();
  }

  private async type(key: string): Promise<void> {
    if (this.entry === '' && !/[1-8]/.test(key)) return;
    this.entry += key;
    if (this.entry.length === 3) return this.go(parsePageId(this.entry) ?? this.pageId);
    this.after('entry', ENTRY_MS, () => {
      this.entry = '';
      this.changed();
    });
    this.changed();
  }

  private load(): Promise<void> {
    this.changes = new Set();
    this.loading = this.fetch(++this.request, this.pageId);
    return this.loading;
  }

  private async fetch(request: number, id: string): Promise<void> {
    clearTimeout(this.timers.retry);
    try {
      const page = await this.service.page(id, this.at);
      // Whoever waits on this request wants to know that the page is up, which the later request will see to.
      if (request !== this.request) return await this.loading;
      const number = this.wantedFrame ?? this.frame?.number;
      const isNew = this.wantedFrame !== undefined || page?.frames.length !== this.page?.frames.length;
      this.page = page;
      this.context = page && { page: id, linked: page.linked };
      this.failure = undefined;
      this.index = Math.max(0, page?.frames.findIndex((frame) => frame.number === number) ?? 0);
      this.wantedFrame = undefined;
      this.trouble = page
        ? undefined
        : messageFrame(
            `Page ${id}`,
            this.at ? 'did not exist then.' : 'is not in this service.',
            this.settings.initialPage,
          );
      if (isNew) this.turnLater();
      if (this.isStale) this.load();
    } catch (error) {
      if (request !== this.request) return this.loading;
      this.after('retry', RETRY_MS, () => this.load());
      if (this.page?.id === id) return;
      this.page = undefined;
      this.context = undefined;
      this.failure = error as Error;
      this.trouble = messageFrame(`Page ${id}`, `${(error as Error).message} Trying again.`);
    }
    this.changed();
  }

  private turn(step: number): void {
    const count = this.page?.frames.length ?? 1;
    this.index = (this.index + step + count) % count;
    this.turnLater();
    this.changed();
  }

  private turnLater(): void {
    if (this.page && !this.hold && !this.isPaused) this.subpageTimer.start(this.page.frames, this.index);
    else this.subpageTimer.stop();
  }

  private after(timer: keyof Tuner['timers'], milliseconds: number, then: () => void): void {
    clearTimeout(this.timers[timer]);
    this.timers[timer] = window.setTimeout(then, milliseconds);
  }
}

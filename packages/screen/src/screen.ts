import type { Notice } from '@edgefax/core/air';
import { type Cells, decodeFrame, LEVELS, type Level, type PageDisplay } from '@edgefax/core/display';
import { captionFrame, isEnhanced, noticeEnd, noticeFrame } from '@edgefax/core/internal';
import { createFrame, type Frame, type FrameContext, parsePageId, type Settings } from '@edgefax/core/pages';
import type { ScreenSettings, ScreenState, Switches, TuneOptions } from '@edgefax/core/protocols';
import type { Caller } from './caller.ts';
import { Display } from './display.ts';
import type * as Enhanced from './enhanced.ts';
import { errorFrame } from './messages.ts';
import type { Navigator } from './navigator.ts';
import { Overlays } from './overlays.ts';
import { isPlain } from './scene.ts';
import { Service, type ServiceEvent } from './service.ts';
import { Tuner } from './tuner.ts';

const NOTICE_SECONDS = 10;
const ERROR_SECONDS = 6;
const RELOAD_MS = 10_000;
const SWITCH_KEYS = ['reveal', 'mix', 'box', 'grid', 'smooth', 'hold'];
const KEY_ALIASES: Record<string, string | undefined> = { blue: 'cyan', hash: '#', star: '*' };

/** The viewdata terminal is a fifth of a screen's code, so a page that may never need it can fetch it later. */
export type LoadCaller = () => Promise<{ Caller: typeof Caller }>;

/** The same for Levels 2.5 and 3.5. Until they have come, or if they cannot, pages are drawn at Level 1.5. */
export type LoadEnhanced = () => Promise<typeof Enhanced>;

export interface Tuned {
  /** As it was asked for: a name or an address. */
  name: string;
  service: Service;
  settings: Settings;
  navigator: Navigator;
  unwatch(): void;
}

/** A whole teletext screen on a canvas: a page that it is given, or a service that it follows by itself. */
export class Screen {
  /** Called after each repaint, which for a tuned screen is at least once a second. */
  onchange: (() => void) | undefined;
  /** Called before a service is first asked for anything, with the page that is wanted, to give it a `memory`. */
  onservice: ((service: Service, page: string | undefined) => void) | undefined;
  /** The frame being shown, with its live header, and its cells without overlays. */
  frame: Frame | undefined;
  cells: Cells = decodeFrame(createFrame());
  /** Those cells with their palette and panels, if the frame has anything of Level 2.5 and that is being drawn. */
  enhanced: PageDisplay | undefined;
  /** What the frame draws on. */
  context: FrameContext | undefined;
  tuned: Tuned | undefined;
  /** Resolves once any code that the frame has asked for has come and drawn it, or has failed to. */
  drawn: Promise<void> | undefined;

  private readonly display: Display;
  private readonly loadCaller: LoadCaller;
  private readonly loadEnhanced: LoadEnhanced | undefined;
  private enhancer: typeof Enhanced | undefined;
  private enhancerAskedAt = 0;
  private readonly overlays = new Overlays(() => this.render());
  private readonly switches = {
    reveal: false,
    mix: false,
    box: false,
    grid: false,
    smooth: true,
    level: '2.5' as Level,
  };
  private given: Frame | undefined;
  private shownPage: string | undefined;
  private announced = '';
  private isPaused = false;
  private clock: number | undefined;
  /** Counts changes of source, so that a slow `tune` cannot undo a later one. */
  private turn = 0;

  constructor(canvas: HTMLCanvasElement, loadCaller: LoadCaller, loadEnhanced?: LoadEnhanced) {
    this.loadEnhanced = loadEnhanced;
    this.loadCaller = loadCaller;
    this.display = new Display(canvas);
  }

  get state(): ScreenState {
    const navigator = this.tuned?.navigator;
    const untuned = this.given ? 'page' : 'idle';
    return {
      mode: this.tuned ? 'tuned' : untuned,
      service: this.tuned?.name,
      page: navigator?.pageId,
      frame: navigator?.frame?.number,
      frames: navigator?.page?.frames.map(({ number }) => number),
      ...this.switches,
      hold: navigator?.hold ?? false,
    };
  }

  get hasOverlay(): boolean {
    return !this.overlays.isEmpty;
  }

  /** Leaves any service, and shows this frame; without one, goes idle. */
  show(frame: Frame | undefined, context?: FrameContext): void {
    this.leave();
    this.given = frame;
    this.context = context;
    this.render();
  }

  /** Resolves once the page is up. It rejects if the service cannot be had, leaving the screen as it was, or if the page cannot, which is tried again. */
  async tune(
    name: string,
    page?: string,
    { frame, token, at }: TuneOptions & { at?: string | undefined } = {},
  ): Promise<void> {
    const service = Service.at(name, token);
    const turn = ++this.turn;
    const id = parsePageId(page ?? '');
    if (service !== this.tuned?.service) {
      this.onservice?.(service, id);
      const settings = await service.settings();
      const Kind = settings.viewdata ? (await this.loadCaller()).Caller : Tuner;
      if (turn !== this.turn) return;
      this.leave();
      this.join(name, service.shared, settings, Kind);
    }
    if (this.tuned) this.tuned.navigator.at = at;
    await this.tuned?.navigator.go(id, frame);
    await this.drawn;
    if (this.tuned?.navigator.failure) throw this.tuned.navigator.failure;
  }

  async press(pressed: string): Promise<void> {
    const key = pressed.length === 1 ? pressed : (KEY_ALIASES[pressed.toLowerCase()] ?? pressed.toLowerCase());
    if (SWITCH_KEYS.includes(key)) return this.set({ [key]: !this.state[key as keyof Switches] });
    if (key === 'level') return this.set({ level: LEVELS[(LEVELS.indexOf(this.switches.level) + 1) % LEVELS.length] });
    if (!this.tuned) throw new Error(`The key "${pressed}" needs a screen that is tuned to a service.`);
    const result = this.tuned.navigator.press(key);
    if (!result) throw new Error(`There is no key "${pressed}".`);
    return result;
  }

  set({ hold, ...switches }: Partial<ScreenSettings>): void {
    for (const [name, value] of Object.entries(switches))
      if (value !== undefined) Object.assign(this.switches, { [name]: value });
    if (this.tuned && hold !== undefined && hold !== this.tuned.navigator.hold) this.tuned.navigator.setHold(hold);
    this.render();
  }

  announce(notice: Notice): void {
    const timeZone = this.tuned?.settings.timeZone ?? Intl.DateTimeFormat().resolvedOptions().timeZone ?? 'UTC';
    this.overlays.show('notice', noticeFrame(notice, timeZone), NOTICE_SECONDS);
  }

  /** Says what went wrong, over the page and not in place of it. */
  complain(cause: string): void {
    this.overlays.show('error', errorFrame(cause), ERROR_SECONDS);
  }

  /** Gets the code for Levels 2.5 and 3.5. Done early, it spares the first such page a moment at Level 1.5. */
  async fetchEnhancer(): Promise<typeof Enhanced | undefined> {
    try {
      this.enhancer ??= await this.loadEnhanced?.();
    } catch (error) {
      console.warn(error);
    }
    return this.enhancer;
  }

  /** Stops the clock, carousels and flashing while nobody can see them. */
  pause(isPaused: boolean): void {
    this.isPaused = isPaused;
    if (this.tuned) this.tuned.navigator.isPaused = isPaused;
    this.display.pause(isPaused);
    this.render();
  }

  dispose(): void {
    this.leave();
    this.frame = undefined;
    this.overlays.dispose();
    this.display.dispose();
  }

  private join(name: string, service: Service, settings: Settings, Kind: typeof Caller | typeof Tuner): void {
    const navigator = new Kind(service, settings, () => this.render());
    navigator.isPaused = this.isPaused;
    this.given = undefined;
    this.tuned = { name, service, settings, navigator, unwatch: service.watch((event) => this.hear(event)) };
  }

  private leave(): void {
    this.turn++;
    this.tuned?.unwatch();
    this.tuned?.navigator.dispose();
    this.tuned = undefined;
    this.announced = '';
    clearTimeout(this.clock);
  }

  private hear(event: ServiceEvent): void {
    if (!this.tuned) return;
    const { navigator, settings } = this.tuned;
    navigator.hear(event);
    if (event.type === 'caption' && navigator.pageId === settings.captionPage)
      this.overlays.show('caption', captionFrame(event.text), event.seconds);
    if (event.type !== 'changed') return;
    this.tuned.settings = event.settings;
    const notice = event.notice && noticeEnd(event.notice) > Date.now() ? event.notice : null;
    if (JSON.stringify(notice) === this.announced) return;
    if (notice) this.announce(notice);
    else if (this.announced) this.overlays.hide('notice');
    this.announced = JSON.stringify(notice);
  }

  /** Undefined for a frame that looks the same at Level 1.5, and while the code is on its way. */
  private enhancerFor(frame: Frame, now: number): typeof Enhanced | undefined {
    if (isPlain(frame, this.context)) return undefined;
    if (!this.enhancer && now > this.enhancerAskedAt + RELOAD_MS) {
      this.enhancerAskedAt = now;
      this.drawn = this.fetchEnhancer().then((enhancer) => enhancer && this.frame && this.render());
    }
    return this.enhancer;
  }

  private render(): void {
    const now = Date.now();
    const navigator = this.tuned?.navigator;
    if (navigator?.pageId !== this.tuned?.settings.captionPage || !navigator) this.overlays.hide('caption');
    // As on a television, a new page starts with its answers hidden.
    if (navigator?.page && navigator.page.id !== this.shownPage) this.switches.reveal &&= this.shownPage === undefined;
    this.shownPage = navigator ? (navigator.page?.id ?? this.shownPage) : undefined;
    this.frame = navigator?.compose(now) ?? this.given;
    if (navigator) this.context = navigator.context;
    const { box, level, ...view } = this.switches;
    const frame = this.frame ?? createFrame();
    const enhancer = isEnhanced(level) ? this.enhancerFor(frame, now) : undefined;
    this.enhanced = enhancer?.displayIn(frame, level, this.context);
    this.cells = this.enhanced?.rows ?? decodeFrame(frame, level === '1' ? level : '1.5');
    const scene = this.enhanced && enhancer?.sceneOf(this.enhanced, this.overlays);
    const boxed = box || !this.frame || this.frame.flags.some((flag) => flag === 'newsflash' || flag === 'subtitle');
    this.display.show(scene ?? this.overlays.over(this.cells), { ...view, boxed });
    clearTimeout(this.clock);
    if (navigator && !this.isPaused) this.clock = window.setTimeout(() => this.render(), 1000 - (now % 1000));
    this.onchange?.();
  }
}

import { createFrame, type Frame, type Page, pageFromJson, type Settings } from '@edgefax/core/pages';
import {
  type ActionResult,
  Driver,
  type Effect,
  HASH,
  type Host,
  Session,
  type Steps,
  Videotex,
} from '@edgefax/core/viewdata';
import type { Navigator } from './navigator.ts';
import type { Service, ServiceEvent } from './service.ts';

const KEYS: Record<string, string | undefined> = { '#': HASH, erase: '\x08', right: HASH, back: `*${HASH}` };
const FULL_BLOCK = 0x7f;

/** A viewdata terminal in a browser. It runs the same session as the Worker runs for real terminals. */
export class Caller implements Navigator {
  at: string | undefined;
  /** Frames never turn by themselves unless they are carousels, so a frame is always worth naming in an address. */
  readonly hold = true;
  isPaused = false;
  private readonly service: Service;
  private readonly changed: () => void;
  private readonly session: Session;
  private readonly driver: Driver;
  private readonly videotex = new Videotex();
  private timer: number | undefined;
  private isDisposed = false;
  /** From the server: proof of a login, and that this visitor's own forms came from an action. */
  private login: string | undefined;
  private seals: Record<string, string> = {};

  constructor(service: Service, settings: Settings, changed: () => void) {
    this.service = service;
    this.changed = changed;
    this.session = new Session({ settings });
    this.driver = new Driver(this.host());
  }

  get pageId(): string {
    return this.session.current?.place.page ?? '0';
  }

  get page(): Page | undefined {
    return this.session.current?.page;
  }

  get frame(): Frame | undefined {
    return this.session.current?.frame;
  }

  get field(): Navigator['field'] {
    return this.session.form?.field;
  }

  get isPersonal(): boolean {
    return Boolean(this.session.form ?? this.session.current?.isPersonal);
  }

  setHold(): void {}

  async go(page: string | undefined, frame = 1): Promise<void> {
    if (page !== undefined) return this.run(this.session.open({ page, frame }, Date.now()));
    this.session.options.firstPage = (await this.service.pageIds())[0];
    return this.run(this.session.start(Date.now()));
  }

  press(key: string): Promise<void> | undefined {
    const { page, frame } = this;
    if (key === 'index') return this.go(undefined);
    if (key === 'up' || key === 'down')
      return this.service.neighbour(this.pageId, key === 'up' ? 1 : -1).then((next) => this.go(next));
    if (key === 'left')
      return this.go(this.pageId, page?.frames[page.frames.indexOf(frame as Frame) - 1]?.number ?? frame?.number);
    const typed = KEYS[key] ?? (key.length === 1 ? key : undefined);
    if (typed === undefined) return undefined;
    return Promise.all([...typed].map((char) => this.run(this.session.press(char, Date.now())))).then(() => undefined);
  }

  compose(now: number): Frame {
    const codes = this.videotex.codes.slice();
    const { position, isCursorOn } = this.videotex;
    if (isCursorOn && codes[position] === 0x20 && now % 2000 < 1000) codes[position] = FULL_BLOCK;
    return createFrame({ codes });
  }

  hear(event: ServiceEvent): void {
    const { session } = this;
    if (event.type === 'changed') session.options.settings = event.settings;
    const isStale = event.type === 'changed' ? event.pages.includes(this.pageId) : event.type !== 'caption';
    if (isStale) this.run(session.refresh(Date.now())).catch(() => undefined);
  }

  dispose(): void {
    this.isDisposed = true;
    clearTimeout(this.timer);
  }

  private async run(steps: Steps): Promise<void> {
    await this.driver.run(steps);
    if (!this.isDisposed) this.changed();
  }

  private host(): Host {
    return {
      send: ({ videotex }) => this.videotex.write(videotex),
      load: ({ page }) => this.service.page(page, this.at),
      timer: ({ milliseconds }) => {
        clearTimeout(this.timer);
        if (milliseconds === undefined || this.isDisposed) return;
        const timeUp = (): void => {
          if (this.isPaused) this.timer = window.setTimeout(timeUp, 1000);
          else this.run(this.session.timeUp(Date.now())).catch(() => undefined);
        };
        this.timer = window.setTimeout(timeUp, milliseconds);
      },
      act: (effect) => this.act(effect).catch(() => ({ ok: false })),
      // A frame appears all at once, a browser has no TCP for a gateway, and there is no line to hang up.
      cancel: () => undefined,
      gateway: () => false,
      hangUp: () => undefined,
    };
  }

  private async act({ place, form, isPersonal, values }: Extract<Effect, { type: 'act' }>): Promise<ActionResult> {
    const personal = isPersonal ? { form, seal: this.seals[`${place.page}/${place.frame}`] } : undefined;
    const body = { values, session: this.login, personal };
    const answer = await this.service.client.call('POST', '/pages/{page}/{frame}/response', {
      page: place.page,
      frame: place.frame,
      body,
    });
    this.login = answer.session ?? this.login;
    if (answer.pages) this.seals = answer.seals;
    return { ...answer, pages: answer.pages?.map(pageFromJson) };
  }
}

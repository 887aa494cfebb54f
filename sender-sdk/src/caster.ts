import type { FrameContext } from '@edgefax/core/pages';
import {
  type CastPage,
  MAX_SCREEN_MESSAGE_BYTES,
  type ScreenCommand,
  type ScreenNotice,
  type ScreenReply,
  type ScreenRequest,
  type ScreenSettings,
  type ScreenState,
  type ShownFrame,
  type TuneOptions,
} from '@edgefax/core/protocols';
import { castTransport, whenCastLoads } from './cast.ts';
import { CasterEvent } from './event.ts';
import { claimCode, relayTransport } from './relay.ts';
import type { CastState, Transport, TransportEvents } from './transport.ts';

export interface CasterOptions {
  /** From the Google Cast console. Without it, only pairing works. */
  appId?: string | undefined;
  /** The Edgefax server that screens pair through. The page's own origin unless given. */
  server?: string | undefined;
}

/** The screen's state once it has done what was asked; undefined, at once, if no screen is connected. */
export type Acknowledged = Promise<ScreenState | undefined>;

const ANSWER_MS = 10_000;

/** Code written for the original ignores what calls return, and must not be troubled by unhandled rejections. */
function quiet<T>(promise: Promise<T>): Promise<T> {
  promise.catch((error: Error) => console.warn(`ttxcaster: ${error.message}`));
  return promise;
}

export class TeletextCaster {
  /** Fires when the browser turns out to support Google Cast. */
  readonly available = new CasterEvent<TeletextCaster>(this);
  readonly castStateChanged = new CasterEvent<TeletextCaster>(this);
  /** Fires when the screen reports, whoever caused the change. */
  readonly stateChanged = new CasterEvent<TeletextCaster, ScreenState>(this);
  /** The screen's last report. */
  state: ScreenState | undefined;

  private options: CasterOptions = {};
  private cast: Transport | undefined;
  private relay: Transport | undefined;
  private isCastLoaded = false;
  private castState: CastState | undefined;
  /** What to show on connecting. */
  private unsent: ScreenRequest | undefined;
  private readonly waiting = new Map<string, (error: string | undefined, state?: ScreenState) => void>();
  private readonly events: TransportEvents = {
    changed: () => this.changed(),
    message: (text) => this.hear(JSON.parse(text)),
  };

  constructor(options: CasterOptions = {}) {
    this.options = options;
    if (typeof window === 'undefined') return;
    whenCastLoads(() => {
      this.isCastLoaded = true;
      this.configure({});
    });
  }

  configure(options: CasterOptions): void {
    this.options = { ...this.options, ...options };
    if (!this.isCastLoaded || !this.options.appId || this.cast) return;
    this.cast = castTransport(this.options.appId, this.events);
    // Later, so that listeners attached just after this call hear it.
    setTimeout(() => this.available.notify(undefined));
  }

  getCastState(): CastState {
    return (this.relay ?? this.cast)?.state() ?? 'NO_DEVICES_AVAILABLE';
  }

  display(page: string | CastPage): Acknowledged {
    return this.show({ type: 'display', page });
  }

  /** Shows frames of the `json` format in turn, with all their packets. `context` has the other pages that they draw on. */
  displayFrames(frames: ShownFrame[], context?: FrameContext): Acknowledged {
    return this.show({ type: 'display', page: frames[0]?.packed, frames, context });
  }

  /** Has the screen follow a service by itself. `service` is a name on the screen's server, or an address. */
  tune(service: string, page?: string | number, options: TuneOptions = {}): Acknowledged {
    return this.show({ type: 'tune', service, page: page?.toString(), ...options });
  }

  press(key: string | number): Acknowledged {
    return this.request({ type: 'press', key: String(key) });
  }

  notice({ start, ...notice }: Omit<ScreenNotice, 'start'> & { start?: ScreenNotice['start'] | Date }): Acknowledged {
    return this.request({ type: 'notice', ...notice, start: start instanceof Date ? start.getTime() : start });
  }

  /** Sets switches outright, where the `toggle` calls flip them, or the level. */
  set(switches: Partial<ScreenSettings>): Acknowledged {
    return this.request({ type: 'set', ...switches });
  }

  clearScreen(): Acknowledged {
    this.unsent = undefined;
    return this.command('clear');
  }

  toggleGrid(): Acknowledged {
    return this.command('grid');
  }

  toggleReveal(): Acknowledged {
    return this.command('reveal');
  }

  toggleMixMode(): Acknowledged {
    return this.command('mix');
  }

  toggleBoxMode(): Acknowledged {
    return this.command('box');
  }

  setSmoothMosaics(): Acknowledged {
    return this.command('smoothmosaic');
  }

  setBlockMosaics(): Acknowledged {
    return this.command('blockmosaic');
  }

  /** Takes control of the screen that shows a code. Resolves with the screen's id, which `resume` takes. */
  async pair(code: string): Promise<string> {
    const screen = await claimCode(this.server, code);
    await this.resume(screen);
    return screen;
  }

  /** Goes back to a screen that was paired before. If that is off, this rejects, but connects once it is on. */
  resume(screen: string): Promise<void> {
    this.relay?.leave();
    this.relay = relayTransport(this.server, screen, this.events);
    this.changed();
    return this.expect('connected').then(() => undefined);
  }

  /** Lets go of the screen, which carries on as it is. */
  disconnect(): void {
    (this.relay ?? this.cast)?.leave();
    this.relay = undefined;
    this.changed();
  }

  private get server(): string {
    return (this.options.server ?? location.origin).replace(/\/+$/, '');
  }

  private command(name: ScreenCommand): Acknowledged {
    return this.request({ type: 'command', name });
  }

  private show(request: ScreenRequest): Acknowledged {
    this.unsent = this.getCastState() === 'CONNECTED' ? undefined : request;
    return this.request(request);
  }

  private request(request: ScreenRequest): Acknowledged {
    const transport = this.relay ?? this.cast;
    if (transport?.state() !== 'CONNECTED') return Promise.resolve(undefined);
    // Every sender hears every acknowledgement, so ids must differ between senders too.
    const message = { ...request, id: Math.random().toString(36).slice(2) };
    const answer = quiet(this.expect(message.id));
    const fail = (cause: string): void => this.waiting.get(message.id)?.(cause);
    if (new TextEncoder().encode(JSON.stringify(message)).length > MAX_SCREEN_MESSAGE_BYTES)
      fail(`a message may be at most ${MAX_SCREEN_MESSAGE_BYTES} bytes`);
    else
      transport
        .send(message)
        .catch((error) => fail(`the message was not sent: ${error?.description ?? error?.code ?? error}`));
    return answer;
  }

  private expect(id: string): Acknowledged {
    return new Promise((resolve, reject) => {
      const settle = (error: string | undefined, state?: ScreenState): void => {
        clearTimeout(timer);
        if (this.waiting.get(id) === settle) this.waiting.delete(id);
        if (error === undefined) resolve(state);
        else reject(new Error(error));
      };
      const timer = setTimeout(settle, ANSWER_MS, 'the screen did not answer');
      this.waiting.set(id, settle);
    });
  }

  private hear(reply: ScreenReply): void {
    if (reply.type === 'ack') this.waiting.get(reply.id)?.(reply.error, reply.state);
    else if (JSON.stringify(reply.state) !== JSON.stringify(this.state)) {
      this.state = reply.state;
      this.stateChanged.notify(reply.state);
    }
  }

  private changed(): void {
    const state = this.getCastState();
    if (state === this.castState) return;
    this.castState = state;
    if (state === 'CONNECTED') {
      if (this.unsent) this.show(this.unsent);
      this.request({ type: 'state' });
      this.waiting.get('connected')?.(undefined);
    } else {
      this.state = undefined;
      for (const [id, settle] of this.waiting)
        if (id !== 'connected' || !this.relay) settle('the screen is no longer connected');
    }
    this.castStateChanged.notify(undefined);
  }
}

import { DurableObject } from 'cloudflare:workers';
import { mayRead } from '@edgefax/core/internal';
import { codesOfText, pageFromJson } from '@edgefax/core/pages';
import { CLOSE } from '@edgefax/core/protocols';
import { Driver, type Effect, type Host, Session, type Steps } from '@edgefax/core/viewdata';
import type { Env } from '../platform/env.ts';
import { Problem } from '../platform/problem.ts';
import { Sockets } from '../platform/sockets.ts';
import { readOutbound } from '../store/outbound.ts';
import { listPages, readPage } from '../store/read-pages.ts';
import { findService, requireService } from '../store/services.ts';
import { findTokenById, type Token } from '../store/tokens.ts';
import type { User } from '../store/users.ts';
import { type Performed, perform } from './actions.ts';
import { Gateway } from './gateway.ts';

export const CALL_HEADER = 'X-Edgefax-Call';

/** What the Worker tells the object of a caller that it has let in. */
export interface CallTicket {
  service: string;
  token: Pick<Token, 'id' | 'role' | 'service'> | undefined;
  caller: string;
  baud: number | undefined;
}

/** The object is awake for as long as its call lasts, and that is what the platform charges for. */
const IDLE_MS = 5 * 60_000;
const MAX_KEYS_WAITING = 256;
/** A message of keys, or an alarm, may load this many pages, which keeps it within the queries that one event may make. */
const MAX_LOADS = 36;

/** One for each call from a viewdata terminal. Its idle timer keeps the session in memory. */
export class TerminalObject extends DurableObject<Env> {
  private readonly sockets = new Sockets(this.ctx);
  private readonly driver = new Driver(this.host());
  private line: { call: CallTicket; socket: WebSocket; session: Session } | undefined;
  private user: User | undefined;
  private gateway: Gateway | undefined;
  private loads = 0;
  private isChecked = true;
  private idleTimer: ReturnType<typeof setTimeout> | null = null;
  private hasAlarm = false;

  override async fetch(request: Request): Promise<Response> {
    const call = JSON.parse(request.headers.get(CALL_HEADER) ?? '') as CallTicket;
    const [{ settings }, [first]] = await Promise.all([
      requireService(this.env.DB, call.service),
      listPages(this.env.DB, call.service, undefined, 1),
    ]);
    const { socket, response } = this.sockets.accept(request, []);
    // Ten bits to a byte, with its start and stop bits.
    const session = new Session({ settings, firstPage: first?.page, byteMs: call.baud && 10_000 / call.baud });
    this.line = { call, socket, session };
    this.stayAwake();
    this.run(session.start(Date.now()));
    return response;
  }

  override async webSocketMessage(socket: WebSocket, message: string | ArrayBuffer): Promise<void> {
    const keys = typeof message === 'string' ? codesOfText(message) : new Uint8Array(message);
    if (!this.line) return this.sockets.close(socket, 1012, 'the server restarted');
    if (!this.sockets.allows(socket, keys.length)) return this.hangUp();
    this.stayAwake();
    if (this.gateway) return this.gateway.type(keys);
    const { session } = this.line;
    const isBusy = this.driver.pending > 0;
    const presses = [...keys.subarray(0, Math.max(0, MAX_KEYS_WAITING - this.driver.pending))].map((key, index) =>
      session.press(String.fromCharCode(key & 0x7f), Date.now(), isBusy || index > 0),
    );
    this.beginEvent();
    // Not awaited: a key that opens a gateway is not done with until the call through it is over.
    for (const press of presses) this.run(press);
  }

  /** A carousel turns on an alarm, since each is an event with its own allowance of queries, which a timer is not. */
  override async alarm(): Promise<void> {
    this.hasAlarm = false;
    if (!this.line) return this.hangUp(1012, 'the server restarted');
    this.beginEvent();
    this.run(this.line.session.timeUp(Date.now()));
  }

  override webSocketClose(): void {
    this.hangUp();
  }

  private beginEvent(): void {
    this.loads = 0;
    this.isChecked = false;
  }

  private async setAlarm(milliseconds: number | undefined): Promise<void> {
    const hadAlarm = this.hasAlarm;
    this.hasAlarm = milliseconds !== undefined;
    if (milliseconds !== undefined) await this.ctx.storage.setAlarm(Date.now() + milliseconds);
    else if (hadAlarm) await this.ctx.storage.deleteAlarm();
  }

  private run(steps: Steps): void {
    this.driver.run(steps).catch((error) => {
      if (!(error instanceof Problem)) console.error(error);
      this.hangUp(
        error instanceof Problem ? CLOSE.refused : 1011,
        error instanceof Problem ? error.message : 'the service could not be read',
      );
    });
  }

  private host(): Host {
    return {
      send: ({ videotex }) => this.send(codesOfText(videotex)),
      cancel: () => this.send('{"type":"cancel"}'),
      timer: ({ milliseconds }) => this.setAlarm(this.line && milliseconds),
      load: async ({ page }) => {
        if (!this.line || ++this.loads > MAX_LOADS) return undefined;
        await this.checkAccess(this.line);
        const found = await readPage(this.env.DB, this.line.call.service, page);
        return found && pageFromJson({ page, frames: found.frames });
      },
      act: (effect) => this.act(effect),
      gateway: (effect) => this.callThrough(effect),
      hangUp: () => this.hangUp(),
    };
  }

  /** A service may be made private, or a token revoked, in the middle of a call. */
  private async checkAccess({ call, session }: { call: CallTicket; session: Session }): Promise<void> {
    if (this.isChecked) return;
    this.isChecked = true;
    const service = await findService(this.env.DB, call.service);
    const token = call.token && (await findTokenById(this.env.DB, call.token.id));
    if (!service || !mayRead(token, service)) throw new Problem(404, 'the service is no longer open to this caller');
    session.options.settings = service.settings;
  }

  private async act({ place, form, values }: Extract<Effect, { type: 'act' }>): Promise<Performed> {
    if (!this.line) return { ok: false };
    await this.checkAccess(this.line);
    const { service, caller } = this.line.call;
    this.loads += 3;
    const result: Performed = await perform(this.env, { service, caller, place, form, values, user: this.user }).catch(
      (error) => {
        if (error instanceof Problem) return { ok: false };
        throw error;
      },
    );
    this.user = result.login?.user ?? this.user;
    return result;
  }

  private async callThrough({ address, port }: Extract<Effect, { type: 'gateway' }>): Promise<boolean> {
    if (!this.line) return false;
    const { gateways, gatewayIdleSeconds } = await readOutbound(this.env.DB, this.line.call.service);
    if (!gateways.includes(`${address.toLowerCase()}:${port}`)) return false;
    this.gateway = new Gateway(gatewayIdleSeconds);
    const wasReached = await this.gateway.run(address, port, (bytes) => this.send(bytes));
    this.gateway = undefined;
    this.stayAwake();
    return wasReached;
  }

  private send(message: string | Uint8Array): void {
    if (this.line) this.sockets.send(this.line.socket, message);
  }

  private stayAwake(): void {
    clearTimeout(this.idleTimer);
    if (this.line)
      this.idleTimer = setTimeout(
        () => (this.gateway ? this.stayAwake() : this.hangUp(1000, 'no key for five minutes')),
        IDLE_MS,
      );
  }

  private hangUp(code = 1000, reason = 'goodbye'): void {
    clearTimeout(this.idleTimer);
    this.setAlarm(undefined).catch(console.error);
    this.gateway?.end();
    this.line = undefined;
    this.sockets.closeAll(undefined, code, reason);
  }
}

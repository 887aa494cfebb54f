import { DurableObject } from 'cloudflare:workers';
import { mayRead } from '@edgefax/core/internal';
import { codesOfText, pageFromJson } from '@edgefax/core/pages';
import { CLOSE } from '@edgefax/core/protocols';
import { Driver, type Effect, type Host, Session, type Steps } from '@edgefax/core/viewdata';
import type { Env } from '../platform/env.ts';
import { closeReasonOf } from '../platform/failures.ts';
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

interface Line {
  call: CallTicket;
  socket: WebSocket;
  session: Session;
  user?: User | undefined;
  /** When the last key came, when the session's timer is up, and when the alarm is set for. */
  keyAt: number;
  timerAt?: number | undefined;
  alarmAt?: number | undefined;
}

const IDLE_MS = 5 * 60_000;
const MAX_KEYS_WAITING = 256;
/** A message of keys, or an alarm, may load this many pages, which keeps it within the queries that one event may make. */
const MAX_LOADS = 36;

/** One for each call from a viewdata terminal. Between keys it hibernates, with the session attached to its socket. */
export class TerminalObject extends DurableObject<Env> {
  private readonly sockets = new Sockets(this.ctx);
  private readonly driver = new Driver(this.host());
  private line = this.wake();
  private gateway: Gateway | undefined;
  private loads = 0;
  private isChecked = true;
  private wakeTimer: ReturnType<typeof setTimeout> | null = null;

  override async fetch(request: Request): Promise<Response> {
    const call = JSON.parse(request.headers.get(CALL_HEADER) ?? '') as CallTicket;
    const [{ settings }, [first]] = await Promise.all([
      requireService(this.env.DB, call.service),
      listPages(this.env.DB, call.service, undefined, 1),
    ]);
    const { socket, response } = this.sockets.accept(request, []);
    // Ten bits to a byte, with its start and stop bits.
    const session = new Session({ settings, firstPage: first?.page, byteMs: call.baud && 10_000 / call.baud });
    this.line = { call, socket, session, keyAt: Date.now() };
    this.run(session.start(Date.now()));
    return response;
  }

  override async webSocketMessage(socket: WebSocket, message: string | ArrayBuffer): Promise<void> {
    const keys = typeof message === 'string' ? codesOfText(message) : new Uint8Array(message);
    if (!this.line) return this.sockets.close(socket, 1012, 'the server restarted');
    if (!this.sockets.allows(socket, keys.length)) return this.hangUp();
    this.line.keyAt = Date.now();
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
    const { line } = this;
    if (!line) return this.hangUp(1012, 'the server restarted');
    const now = Math.max(Date.now(), line.alarmAt ?? 0);
    line.alarmAt = undefined;
    if (this.driver.pending > 0) return;
    if (now >= line.keyAt + IDLE_MS) return this.hangUp(1000, 'no key for five minutes');
    if (line.timerAt === undefined || line.timerAt > now) return this.rest();
    line.timerAt = undefined;
    this.beginEvent();
    this.run(line.session.timeUp(Date.now()));
  }

  override webSocketClose(): void {
    this.hangUp();
  }

  private beginEvent(): void {
    this.loads = 0;
    this.isChecked = false;
  }

  private wake(): Line | undefined {
    const [socket] = this.sockets.open();
    const saved = socket?.deserializeAttachment() as Omit<Line, 'socket'> | null | undefined;
    return saved ? { ...saved, socket, session: Session.resume(saved.session) } : undefined;
  }

  /** Once there is nothing left to do. The alarm is only ever brought forward, since setting it writes a row. */
  private async rest(): Promise<void> {
    const { line } = this;
    if (!line || this.driver.pending > 0) return;
    const due = Math.min(line.timerAt ?? Infinity, line.keyAt + IDLE_MS);
    const isSooner = due < (line.alarmAt ?? Infinity);
    if (isSooner) line.alarmAt = due;
    const { socket, session, ...rest } = line;
    clearTimeout(this.wakeTimer);
    try {
      socket.serializeAttachment({ ...rest, session: session.save() });
    } catch {
      // It is over the 16 KB that an attachment may have, so a timer keeps it in memory.
      socket.serializeAttachment(null);
      this.wakeTimer = setTimeout(() => undefined, IDLE_MS);
    }
    if (isSooner) await this.ctx.storage.setAlarm(due);
  }

  private run(steps: Steps): void {
    this.driver
      .run(steps)
      .then(() => this.rest())
      .catch(async (error) => {
        this.hangUp(
          error instanceof Problem ? CLOSE.refused : 1011,
          error instanceof Problem ? error.message : await closeReasonOf(error, this.env),
        );
      });
  }

  private host(): Host {
    return {
      send: ({ videotex }) => this.send(codesOfText(videotex)),
      cancel: () => this.send('{"type":"cancel"}'),
      timer: ({ milliseconds }) => {
        if (this.line) this.line.timerAt = milliseconds === undefined ? undefined : Date.now() + milliseconds;
      },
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
  private async checkAccess({ call, session }: Line): Promise<void> {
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
    const result: Performed = await perform(this.env, {
      service,
      caller,
      place,
      form,
      values,
      user: this.line.user,
    }).catch((error) => {
      if (error instanceof Problem) return { ok: false };
      throw error;
    });
    if (this.line && result.login) this.line.user = result.login.user;
    return result;
  }

  private async callThrough({ address, port }: Extract<Effect, { type: 'gateway' }>): Promise<boolean> {
    if (!this.line) return false;
    const { gateways, gatewayIdleSeconds } = await readOutbound(this.env.DB, this.line.call.service);
    if (!gateways.includes(`${address.toLowerCase()}:${port}`)) return false;
    this.gateway = new Gateway(gatewayIdleSeconds);
    const wasReached = await this.gateway.run(address, port, (bytes) => this.send(bytes));
    this.gateway = undefined;
    if (this.line) this.line.keyAt = Date.now();
    return wasReached;
  }

  private send(message: string | Uint8Array): void {
    if (this.line) this.sockets.send(this.line.socket, message);
  }

  private hangUp(code = 1000, reason = 'goodbye'): void {
    clearTimeout(this.wakeTimer);
    this.ctx.storage.deleteAlarm().catch(console.error);
    this.gateway?.end();
    this.line = undefined;
    this.sockets.closeAll(undefined, code, reason);
  }
}

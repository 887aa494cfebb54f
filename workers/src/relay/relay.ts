import type { Caption, Lines } from '@edgefax/core/air';
import { type Changes, clientMessageSchema, isMember, mayRead, UPDATE_EDITION } from '@edgefax/core/internal';
import {
  CLOSE,
  encodeUpdate,
  RELAY_PROTOCOL,
  type RelayMode,
  type ServerMessage,
  type TransmitterStatus,
} from '@edgefax/core/protocols';
import { unauthorized } from '../access/rules.ts';
import type { Env } from '../platform/env.ts';
import { closeReasonOf } from '../platform/failures.ts';
import { isUpgrade, MAX_BACKLOG_BYTES, Sockets } from '../platform/sockets.ts';
import { readChanges, readScreenChanges } from '../store/changes.ts';
import { noSuchService, requireService, type Service } from '../store/services.ts';
import { findTokenById } from '../store/tokens.ts';
import { Backlogs } from './backlogs.ts';
import { httpListener, LiveStreams, maxLiveBacklog } from './live.ts';
import { Reports } from './reports.ts';

/** What the Worker tells the object of a client that it has let in. */
export interface Ticket {
  mode: RelayMode;
  /** The id of its token, if it has one. */
  token: string | undefined;
  lines: Lines;
  /** Whether a watcher has a replica, and is to be sent the pages that change. The name stays, as releases overlap. */
  isHolding?: boolean | undefined;
}

export interface RelayStatus {
  clients: Record<RelayMode, number>;
  /** Whether the live timer is running, which keeps the object awake. */
  liveTimer: boolean;
}

/** The tag of a client that is let in only because the service is public. */
const OUTSIDER = 'outsider';
const REPLICA = 'replica';
const UPDATES_KEPT = 32;
/** A screen is only told of a larger change, and fetches it in its own time. */
const MOST_FRAMES_PUSHED = 32;
const text = (message: ServerMessage): string => JSON.stringify(message);

/** A service's connected clients, and what each mode is sent. */
export class Relay {
  private readonly env: Env;
  private readonly db: D1Database;
  private readonly name: string;
  private readonly sockets: Sockets;
  private readonly reports: Reports;
  private readonly backlogs: Backlogs;
  private readonly live: LiveStreams;
  /** Since the last write. After a deploy every transmitter asks for the same thing at once. */
  private readonly updates = new Map<string, Promise<Uint8Array>>();

  constructor(state: DurableObjectState, env: Env, name: string) {
    const { DB: db } = env;
    this.env = env;
    this.db = db;
    this.name = name;
    this.sockets = new Sockets(state);
    this.reports = new Reports(this.sockets);
    this.backlogs = new Backlogs(this.sockets);
    this.live = new LiveStreams(
      (epoch, revision) => readChanges(db, name, epoch, revision),
      () => void state.storage.setAlarm(Date.now()).catch(console.error),
    );
    // The live timer does not outlast the object's memory, so these would wait for ever.
    this.sockets.closeAll('live', CLOSE.retuned, 'the relay restarted');
  }

  async connect(request: Request, { mode, token: tokenId, lines, isHolding }: Ticket): Promise<Response> {
    // Access is checked again: it may have been withdrawn while this request was on its way.
    const service = await requireService(this.db, this.name);
    const token = tokenId === undefined ? undefined : await findTokenById(this.db, tokenId);
    if (tokenId !== undefined && !token) throw unauthorized('The token has been revoked.');
    if (!mayRead(token, service)) throw noSuchService(this.name);

    const who = tokenId ?? OUTSIDER;
    const listen = mode === 'live' ? await this.live.prepare(lines) : undefined;
    if (listen && !isUpgrade(request)) {
      const { listener, body } = httpListener(who, lines, request.signal);
      listen(listener);
      return new Response(body, { headers: { 'Content-Type': 'application/octet-stream' } });
    }
    const tags = new Set([mode, who]);
    if (!isMember(token, this.name)) tags.add(OUTSIDER);
    if (isHolding) tags.add(REPLICA);
    const { socket, response } = this.sockets.accept(request, [...tags]);
    const hello = {
      protocol: RELAY_PROTOCOL,
      service: this.name,
      revision: service.revision,
      output: token?.output ?? {},
      edition: UPDATE_EDITION,
      ...(isHolding && { epoch: service.epoch }),
    };
    this.sockets.send(socket, text({ type: 'hello', ...hello, lines: listen && lines }));
    if (mode === 'watch') this.sockets.send(socket, changed(service, []));
    listen?.({
      token: who,
      // A client that only copies bytes never speaks, and cannot be asked for reports.
      send: (packets) =>
        (this.backlogs.hasSpoken(socket) ? this.backlogs : this.sockets).send(socket, packets, maxLiveBacklog(lines)),
      close: (code, reason) => this.sockets.close(socket, code, reason),
    });
    return response;
  }

  async receive(socket: WebSocket, raw: string | ArrayBuffer): Promise<void> {
    const received = this.sockets.receive(socket, raw);
    if (received === undefined) return;
    this.backlogs.heardFrom(socket);
    const message = clientMessageSchema.safeParse(parseOrNull(received)).data;
    if (message?.type === 'status') {
      const { type, ...status } = message;
      this.reports.answer(socket, status);
    } else if (message?.type === 'sync' && this.sockets.tagsOf(socket).includes('carousel')) {
      await this.update(message.epoch, message.revision).then(
        (update) => this.sockets.send(socket, update),
        async (error) => this.sockets.close(socket, 1011, await closeReasonOf(error, this.env)),
      );
    } else this.sockets.close(socket, CLOSE.misbehaved, 'not a message of relay protocol 1');
  }

  /** Tells every client of a write that has been committed. */
  async publish(
    before: Pick<Service, 'epoch' | 'revision'>,
    after: Service,
    pages: string[],
    frames = 0,
  ): Promise<void> {
    if (after.revision === before.revision) return;
    this.updates.clear();
    if (after.settings.private) this.disconnect(OUTSIDER, CLOSE.refused, 'the service is private');
    const replicas = new Set(this.sockets.open(REPLICA));
    const news = changed(after, pages);
    for (const socket of this.sockets.open('watch')) if (!replicas.has(socket)) this.sockets.send(socket, news);
    try {
      if (this.sockets.open('carousel').length > 0) {
        const update = await this.update(before.epoch, before.revision);
        for (const socket of this.sockets.open('carousel')) this.backlogs.send(socket, update, MAX_BACKLOG_BYTES);
      }
      const isPushed = replicas.size > 0 && before.epoch === after.epoch && frames <= MOST_FRAMES_PUSHED;
      const changes = isPushed ? await readScreenChanges(this.db, this.name, before.epoch, before.revision) : undefined;
      this.sockets.broadcast(REPLICA, changed(after, pages, changes?.more ? undefined : changes));
      if (before.epoch !== after.epoch) this.sockets.closeAll(REPLICA, CLOSE.retuned, 'the service has a new epoch');
      await this.live.refresh();
    } catch (error) {
      // The write stands. Clients that reconnect ask for what they lack.
      this.disconnect(undefined, 1011, await closeReasonOf(error, this.env));
    }
  }

  /** Tells every client that the service has been replaced whole. */
  async restart(service: Service): Promise<void> {
    await this.publish({ epoch: '', revision: -1 }, service, []);
    // A watcher that reconnects takes it that any page may have changed.
    this.sockets.closeAll('watch', CLOSE.retuned, 'the service has a new epoch');
  }

  showCaption(caption: Caption): void {
    for (const mode of ['carousel', 'watch', 'live'])
      this.sockets.broadcast(mode, text({ type: 'caption', ...caption }));
    this.live.showCaption(caption);
  }

  /** Closes the connections of one token, or all. */
  disconnect(token: string | undefined, code: number, reason: string): void {
    if (token === undefined) this.updates.clear();
    this.live.close(token, code, reason);
    for (const socket of this.sockets.open(token))
      if (this.sockets.tagsOf(socket).includes('watch'))
        this.sockets.send(socket, text({ type: 'closing', code, reason }));
    this.sockets.closeAll(token, code, reason);
  }

  closed(socket: WebSocket): void {
    this.sockets.close(socket, 1000, 'closed');
  }

  async report(token: string): Promise<TransmitterStatus | undefined> {
    const sockets = this.sockets.open(token);
    const status = await this.reports.ask(sockets);
    // A live client is sent no revisions: what it has on air is whatever the service has.
    const isLive = sockets.some((socket) => this.sockets.tagsOf(socket).includes('live'));
    return status && isLive ? { ...status, revision: (await requireService(this.db, this.name)).revision } : status;
  }

  status(): RelayStatus {
    const clients = {
      carousel: this.sockets.open('carousel').length,
      watch: this.sockets.open('watch').length,
      live: this.live.listeners,
    };
    return { clients, liveTimer: this.live.isRunning };
  }

  private update(epoch: string, revision: number): Promise<Uint8Array> {
    const key = `${epoch}:${revision}`;
    let update = this.updates.get(key);
    if (!update) {
      update = readChanges(this.db, this.name, epoch, revision).then(encodeUpdate);
      update.catch(() => this.updates.delete(key));
      if (this.updates.size >= UPDATES_KEPT) this.updates.clear();
      this.updates.set(key, update);
    }
    return update;
  }
}

function changed({ revision, settings, notice }: Service, pages: string[], changes?: Changes): string {
  return text({ type: 'changed', revision, pages, settings, notice, changes });
}

function parseOrNull(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    return null;
  }
}

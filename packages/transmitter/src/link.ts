import { cloudflareCause, cloudflareCode } from '@edgefax/client';
import { CLOSE, type ClientMessage, PING, PONG, printable, type ServerMessage } from '@edgefax/core';
import { causeOf } from '@edgefax/core/internal';
import WebSocket from 'ws';

export interface LinkEvents {
  message(message: ServerMessage): void;
  binary(bytes: Uint8Array): void;
  /**
   * `refused` means that the server answered, and said no; `isBusy`, that it or Cloudflare said not now. The link keeps
   * trying until it is closed.
   */
  down(cause: string, refused: boolean, isBusy?: boolean): void;
}

const HEARTBEAT_MS = 15_000;
const FIRST_RETRY_MS = 250;
const LAST_RETRY_MS = 30_000;

/** A WebSocket to the relay that reconnects with backoff, and notices when it has died without closing. */
export class Link {
  private readonly address: () => string;
  private readonly token: string | undefined;
  private readonly events: LinkEvents;
  private readonly heartbeatMs: number;
  private socket: WebSocket | undefined;
  private timer: NodeJS.Timeout | undefined;
  private retryMs = FIRST_RETRY_MS;

  constructor(address: () => string, token: string | undefined, events: LinkEvents, heartbeatMs = HEARTBEAT_MS) {
    this.address = address;
    this.token = token;
    this.events = events;
    this.heartbeatMs = heartbeatMs;
    this.connect();
  }

  send(message: ClientMessage): void {
    if (this.socket?.readyState === WebSocket.OPEN) this.socket.send(JSON.stringify(message));
  }

  close(): void {
    clearTimeout(this.timer);
    const { socket } = this;
    this.socket = undefined;
    socket?.terminate();
  }

  /** Drops the connection, and makes another after the backoff. */
  fail(cause: string, refused = false, isBusy = false): void {
    this.close();
    // The random part keeps a deploy from bringing every transmitter back in the same instant.
    this.timer = setTimeout(() => this.connect(), this.retryMs * (0.5 + Math.random() / 2));
    this.retryMs = Math.min(LAST_RETRY_MS, this.retryMs * 1.6);
    this.events.down(printable(cause, 200), refused, isBusy);
  }

  private connect(): void {
    const headers = this.token === undefined ? {} : { Authorization: `Bearer ${this.token}` };
    const socket = new WebSocket(this.address(), {
      headers,
      perMessageDeflate: false,
      closeTimeout: 500,
    } as WebSocket.ClientOptions);
    this.socket = socket;
    const ifCurrent = (action: () => void): void => (this.socket === socket ? action() : undefined);
    this.timer = setTimeout(() => this.fail('it did not answer'), this.heartbeatMs);
    socket.on('error', (error) => ifCurrent(() => this.fail(causeOf(error))));
    socket.on('message', (data, isBinary) => ifCurrent(() => this.receive(data as Buffer, isBinary)));
    socket.on('close', (code, reason) =>
      ifCurrent(() => {
        if (code === CLOSE.retuned) this.retryMs = FIRST_RETRY_MS;
        this.fail(reason.toString() || 'the connection was cut', code === CLOSE.refused || code === CLOSE.gone);
      }),
    );
    socket.on('unexpected-response', async (_, response) => {
      const { statusCode = 0 } = response;
      const body = await response.toArray().catch(() => []);
      const detail = /"detail":("(?:[^"\\]|\\.)*")/.exec(body.join(''))?.[1].slice(1, -1).replace(/\\(.)/g, '$1');
      const code = cloudflareCode(body.join(''));
      const isBusy = statusCode === 429 || statusCode >= 500;
      const unexplained = `it answered HTTP ${statusCode}${isBusy ? '' : ', so it may not be Edgefax'}`;
      ifCurrent(() => this.fail(isBusy && code ? cloudflareCause(code) : (detail ?? unexplained), !isBusy, isBusy));
    });
  }

  private receive(data: Buffer, isBinary: boolean): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      this.socket?.send(PING);
      this.timer = setTimeout(() => this.fail('the connection has gone silent'), this.heartbeatMs);
    }, this.heartbeatMs);
    try {
      if (isBinary) this.events.binary(data);
      else if (data.toString() !== PONG) this.events.message(JSON.parse(data.toString()));
      // A greeting alone does not show that the relay works.
      if (isBinary && this.socket) this.retryMs = FIRST_RETRY_MS;
    } catch (error) {
      this.fail(`it sent something that could not be read: ${causeOf(error)}`);
    }
  }
}

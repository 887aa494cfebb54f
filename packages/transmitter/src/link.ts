import { type Closing, cloudflareCause, cloudflareCode, detailIn, isBusy, ReconnectingSocket } from '@edgefax/client';
import { causeOf, printable } from '@edgefax/core/internal';
import { CLOSE, type ClientMessage, type ServerMessage } from '@edgefax/core/protocols';
import WebSocket from 'ws';

export interface LinkEvents {
  message(message: ServerMessage): void;
  binary(bytes: Uint8Array): void;
  /**
   * `refused` means that the server answered, and said no; `isBusy`, that it or Cloudflare said not now; and
   * `isWithdrawn`, that it is surely the relay that has refused, and no proxy. The link keeps trying until it is closed.
   */
  down(cause: string, refused: boolean, isBusy?: boolean, isWithdrawn?: boolean): void;
}

const HEARTBEAT_MS = 15_000;
const LAST_RETRY_MS = 30_000;

/** Any proxy may answer with an `error`. Only the relay gives a `detail`. */
const isFromRelay = (body: string): boolean => body.includes('"detail"');

function whyRefused(status: number, body: string): string {
  const code = cloudflareCode(body);
  if (isBusy(status) && code) return cloudflareCause(code);
  const detail = isFromRelay(body) ? detailIn(body) : undefined;
  return detail ?? `it answered HTTP ${status}${isBusy(status) ? '' : ', so it may not be Edgefax'}`;
}

/** The relay's socket in Node. It reconnects by itself, and says in words why it had to. */
export class Link {
  private readonly events: LinkEvents;
  private readonly socket: ReconnectingSocket<string | Buffer>;
  /** Undefined between connections. */
  private current: WebSocket | undefined;
  /** Whether the relay has said anything on the latest connection. */
  hasAnswered = false;

  constructor(address: () => string, token: string | undefined, events: LinkEvents, heartbeatMs = HEARTBEAT_MS) {
    this.events = events;
    this.socket = new ReconnectingSocket(
      () => this.connect(address(), token),
      { message: (data) => this.receive(data), down: (closing) => this.closed(closing) },
      heartbeatMs,
      LAST_RETRY_MS,
    );
  }

  send(message: ClientMessage): void {
    this.socket.send(JSON.stringify(message));
  }

  close(): void {
    this.terminate();
    this.socket.close();
  }

  /** Drops the connection, and makes another after the backoff. */
  fail(cause: string, refused = false, isBusy = false, isWithdrawn = false): void {
    this.terminate();
    this.socket.reconnect();
    this.events.down(printable(cause, 200), refused, isBusy, isWithdrawn);
  }

  /** A polite close would wait for an answer that a dead link never gives. */
  private terminate(): void {
    this.current?.terminate();
    this.current = undefined;
  }

  private connect(address: string, token: string | undefined): WebSocket {
    const headers = token === undefined ? {} : { Authorization: `Bearer ${token}` };
    const socket = new WebSocket(address, {
      headers,
      perMessageDeflate: false,
      closeTimeout: 500,
    } as WebSocket.ClientOptions);
    this.current = socket;
    this.hasAnswered = false;
    socket.on('error', (error) => this.current === socket && this.fail(causeOf(error)));
    socket.on('unexpected-response', async (_, response) => {
      const { statusCode = 0 } = response;
      const body = (await response.toArray().catch(() => [])).join('');
      // A private service is answered for as one that does not exist.
      const isWithdrawn = [401, 403, 404].includes(statusCode) && isFromRelay(body);
      if (this.current === socket)
        this.fail(whyRefused(statusCode, body), !isBusy(statusCode), isBusy(statusCode), isWithdrawn);
    });
    return socket;
  }

  private closed(closing: Closing | undefined): void {
    const silence = this.hasAnswered ? 'the connection has gone silent' : 'it did not answer';
    const cause = closing ? closing.reason || 'the connection was cut' : silence;
    this.terminate();
    if (closing?.code === CLOSE.retuned) {
      this.socket.resetBackoff();
      this.socket.reconnect();
    }
    const refused = closing?.code === CLOSE.refused || closing?.code === CLOSE.gone;
    this.events.down(printable(cause, 200), refused, false, refused);
  }

  private receive(data: string | Buffer): void {
    this.hasAnswered = true;
    try {
      if (typeof data === 'string') this.events.message(JSON.parse(data));
      else {
        this.events.binary(data);
        // A greeting alone does not show that the relay works.
        if (this.current) this.socket.resetBackoff();
      }
    } catch (error) {
      this.fail(`it sent something that could not be read: ${causeOf(error)}`);
    }
  }
}

import { PING, PONG } from '@edgefax/core/protocols';

/** What a browser's WebSocket and that of the `ws` package have in common. */
export interface Socket {
  readonly readyState: number;
  send(text: string): void;
  close(): void;
  onmessage: ((event: never) => void) | null;
  onclose: ((event: never) => void) | null;
}

export interface Closing {
  code: number;
  reason: string;
}

export interface SocketEvents<Data> {
  message(data: Data): void;
  /** The socket has closed or, with no `closing`, gone silent. It will try again. */
  down?(closing?: Closing): void;
}

const OPEN = 1;
const FIRST_RETRY_MS = 250;

/** A WebSocket that reconnects with backoff, and pings so that a link which has died quietly is noticed. */
export class ReconnectingSocket<Data = string> {
  private readonly connect: () => Socket;
  private readonly events: SocketEvents<Data>;
  private readonly heartbeatMs: number;
  private readonly lastRetryMs: number;
  private socket: Socket | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private retryMs = FIRST_RETRY_MS;

  constructor(connect: () => Socket, events: SocketEvents<Data>, heartbeatMs = 15_000, lastRetryMs = 15_000) {
    this.connect = connect;
    this.events = events;
    this.heartbeatMs = heartbeatMs;
    this.lastRetryMs = lastRetryMs;
    this.open();
  }

  send(text: string): void {
    if (this.socket?.readyState === OPEN) this.socket.send(text);
  }

  close(): void {
    clearTimeout(this.timer);
    const { socket } = this;
    this.socket = undefined;
    socket?.close();
  }

  /** Drops the connection, and makes another after the backoff. */
  reconnect(): void {
    this.close();
    // The random part keeps a deploy from bringing every client back in the same instant.
    this.wait(this.retryMs * (0.5 + Math.random() / 2), () => this.open());
    this.retryMs = Math.min(this.lastRetryMs, 1.6 * this.retryMs);
  }

  /** For the owner to call once the other end has shown that it works. */
  resetBackoff(): void {
    this.retryMs = FIRST_RETRY_MS;
  }

  private open(): void {
    const socket = this.connect();
    const down = (closing?: Closing): void => {
      if (this.socket !== socket) return;
      this.reconnect();
      this.events.down?.(closing);
    };
    this.socket = socket;
    this.wait(this.heartbeatMs, down);
    socket.onclose = down;
    socket.onmessage = ({ data }: { data: Data }) => {
      if (this.socket !== socket) return;
      this.wait(this.heartbeatMs, () => {
        this.send(PING);
        this.wait(this.heartbeatMs, down);
      });
      if (data !== PONG) this.events.message(data);
    };
  }

  private wait(milliseconds: number, then: () => void): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(then, milliseconds);
  }
}

/** One made with the platform's own WebSocket. `url` may start with http. Any message shows that it works. */
export function openSocket(url: string, events: SocketEvents<string>, protocols?: string[]): ReconnectingSocket {
  const socket = new ReconnectingSocket(() => new WebSocket(url.replace(/^http/, 'ws'), protocols), {
    down: events.down,
    message(data: string) {
      socket.resetBackoff();
      events.message(data);
    },
  });
  return socket;
}

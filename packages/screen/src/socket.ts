import { PING, PONG } from '@edgefax/core';

export interface SocketEvents {
  message(data: string): void;
  /** The socket has closed or gone silent. It will try again. */
  down?(code: number): void;
}

const HEARTBEAT_MS = 15_000;
const FIRST_RETRY_MS = 300;
const LAST_RETRY_MS = 15_000;

/** A WebSocket that reconnects with backoff, and pings so that a link which has died quietly is noticed. */
export class LastingSocket {
  private readonly url: string;
  private readonly protocols: string[] | undefined;
  private readonly events: SocketEvents;
  private socket: WebSocket | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private retryMs = FIRST_RETRY_MS;

  /** `url` may start with http. */
  constructor(url: string, events: SocketEvents, protocols?: string[]) {
    this.url = url.replace(/^http/, 'ws');
    this.events = events;
    this.protocols = protocols;
    this.open();
  }

  send(text: string): void {
    if (this.socket?.readyState === 1) this.socket.send(text);
  }

  close(): void {
    clearTimeout(this.timer);
    const { socket } = this;
    this.socket = undefined;
    socket?.close();
  }

  private open(): void {
    const socket = new WebSocket(this.url, this.protocols);
    this.socket = socket;
    this.wait(HEARTBEAT_MS, () => this.retry(1006));
    socket.onerror = () => undefined;
    socket.onclose = ({ code }) => this.socket === socket && this.retry(code);
    socket.onmessage = ({ data }) => {
      if (this.socket !== socket) return;
      this.retryMs = FIRST_RETRY_MS;
      this.wait(HEARTBEAT_MS, () => {
        this.send(PING);
        this.wait(HEARTBEAT_MS, () => this.retry(1006));
      });
      if (data !== PONG) this.events.message(data);
    };
  }

  private retry(code: number): void {
    this.close();
    this.wait(this.retryMs * (0.5 + Math.random() / 2), () => this.open());
    this.retryMs = Math.min(LAST_RETRY_MS, 1.6 * this.retryMs);
    this.events.down?.(code);
  }

  private wait(milliseconds: number, then: () => void): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(then, milliseconds);
  }
}

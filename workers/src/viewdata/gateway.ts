import { connect } from 'cloudflare:sockets';

/** Ctrl-P, from either side. */
const LEAVE = 0x10;
const CONNECT_MS = 10_000;

/** A call through to another viewdata host. */
export class Gateway {
  private readonly idleMs: number;
  private writer: WritableStreamDefaultWriter<Uint8Array> | undefined;
  private timer: ReturnType<typeof setTimeout> | null = null;
  private finish: () => void = () => undefined;

  constructor(idleSeconds: number) {
    this.idleMs = 1000 * idleSeconds;
  }

  /** Relays until Ctrl-P, silence or a close. Resolves with whether the host was ever reached. */
  async run(hostname: string, port: number, show: (bytes: Uint8Array) => void): Promise<boolean> {
    const ended = new Promise<void>((resolve) => {
      this.finish = resolve;
    });
    let socket: Socket | undefined;
    let wasReached: boolean = false;
    let isOver: boolean = false;
    const relay = async (): Promise<void> => {
      socket = connect({ hostname, port });
      socket.closed.catch(() => undefined);
      this.writer = socket.writable.getWriter();
      await socket.opened;
      wasReached = true;
      this.wait(this.idleMs);
      for await (const bytes of socket.readable as ReadableStream<Uint8Array>) {
        if (isOver) return;
        this.pass(bytes, show);
      }
    };
    this.wait(CONNECT_MS);
    await Promise.race([relay().catch(() => undefined), ended]);
    isOver = true;
    clearTimeout(this.timer);
    (socket as Socket | undefined)?.close().catch(() => undefined);
    return wasReached;
  }

  type(bytes: Uint8Array): void {
    this.pass(bytes, (keys) => this.writer?.write(keys).catch(this.finish));
  }

  end(): void {
    this.finish();
  }

  private pass(bytes: Uint8Array, onward: (bytes: Uint8Array) => void): void {
    const leaveAt = bytes.findIndex((byte) => (byte & 0x7f) === LEAVE);
    if (leaveAt !== 0) onward(leaveAt < 0 ? bytes : bytes.subarray(0, leaveAt));
    if (leaveAt >= 0) this.finish();
    else this.wait(this.idleMs);
  }

  private wait(milliseconds: number): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(this.finish, milliseconds);
  }
}

import { type Caption, FRAME_MS, type Lines, PACKET_SIZE, Station, type Update } from '@edgefax/core/air';

/** One reader of the live stream. */
export interface Listener {
  /** The id of the token that let it in. */
  token: string;
  /** Returns false once the reader has gone or stalled. */
  send(packets: Uint8Array): boolean;
  close(code: number, reason: string): void;
}

interface LiveStream {
  station: Station;
  listeners: Set<Listener>;
}

/** After a longer pause than this, the stream skips ahead rather than send a burst. */
const MAX_CATCH_UP_MS = 1000;
/** An object has 30 s of CPU from one incoming event to the next, and a listener need send none. Its timer is no event. */
const NUDGE_MS = 20_000;

/** Live mode: the object runs the scheduler itself. Its timer keeps the object awake, so it stops with the last listener. */
export class LiveStreams {
  private readonly read: (epoch: string, revision: number) => Promise<Update>;
  /** Listeners that want the same lines share a stream. */
  private readonly streams = new Map<string, LiveStream>();
  private timer: ReturnType<typeof setInterval> | undefined;
  private sentUntil = 0;
  private readonly nudge: () => void;
  private nudgedAt = 0;

  /** `nudge` sets off the object's alarm. Requests to itself would make a chain, which Cloudflare ends at 16. */
  constructor(read: (epoch: string, revision: number) => Promise<Update>, nudge: () => void) {
    this.nudge = nudge;
    this.read = read;
  }

  get listeners(): number {
    return [...this.streams.values()].reduce((sum, stream) => sum + stream.listeners.size, 0);
  }

  get isRunning(): boolean {
    return this.timer !== undefined;
  }

  /** Loads what a listener will need. The function returned adds it. */
  async prepare(lines: Lines): Promise<(listener: Listener) => void> {
    const stream = this.streams.get(lines.join()) ?? { station: new Station(), listeners: new Set() };
    if (!stream.station.replica.isWhole) {
      stream.station.setLines(lines);
      await this.catchUp(stream.station);
    }
    return (listener) => {
      stream.listeners.add(listener);
      this.streams.set(lines.join(), stream);
      if (this.timer !== undefined) return;
      this.sentUntil = Date.now();
      this.nudgedAt = this.sentUntil;
      this.timer = setInterval(() => this.tick(), FRAME_MS);
    };
  }

  async refresh(): Promise<void> {
    for (const { station } of this.streams.values()) await this.catchUp(station);
  }

  showCaption(caption: Caption): void {
    for (const { station } of this.streams.values()) station.showCaption(caption, Date.now());
  }

  /** Closes the listeners of one token, or all. */
  close(token: string | undefined, code: number, reason: string): void {
    for (const { listeners } of this.streams.values()) {
      for (const listener of listeners) {
        if (token !== undefined && listener.token !== token) continue;
        listeners.delete(listener);
        listener.close(code, reason);
      }
    }
  }

  private async catchUp(station: Station): Promise<void> {
    for (let more = true; more; ) {
      const update = await this.read(station.replica.epoch, station.replica.revision);
      station.apply(update);
      more = update.more;
    }
  }

  private tick(): void {
    const now = Date.now();
    if (now - this.nudgedAt >= NUDGE_MS) {
      this.nudgedAt = now;
      this.nudge();
    }
    if (Math.abs(now - this.sentUntil) > MAX_CATCH_UP_MS) this.sentUntil = now;
    for (; this.sentUntil <= now; this.sentUntil += FRAME_MS) {
      for (const { station, listeners } of this.streams.values()) {
        const packets = station.nextFrame(this.sentUntil);
        for (const listener of listeners) if (!listener.send(packets)) listeners.delete(listener);
      }
    }
    for (const [key, { listeners }] of this.streams) if (listeners.size === 0) this.streams.delete(key);
    if (this.streams.size > 0 || this.timer === undefined) return;
    clearInterval(this.timer);
    this.timer = undefined;
  }
}

/** Five seconds of the stream. A reader further behind than that is better off starting again. */
export function maxLiveBacklog([even, odd]: Lines): number {
  return 125 * (even + odd) * PACKET_SIZE;
}

/** A listener that is a plain HTTP response. */
export function httpListener(
  token: string,
  lines: Lines,
  signal: AbortSignal,
): { listener: Listener; body: ReadableStream<Uint8Array> } {
  let controller: ReadableStreamDefaultController<Uint8Array>;
  let isOpen = true;
  const close = (): void => {
    if (isOpen) controller.close();
    isOpen = false;
  };
  const body = new ReadableStream<Uint8Array>(
    {
      start(given) {
        controller = given;
      },
      cancel() {
        isOpen = false;
      },
    },
    new ByteLengthQueuingStrategy({ highWaterMark: maxLiveBacklog(lines) }),
  );
  const send = (packets: Uint8Array): boolean => {
    if (isOpen && (signal.aborted || (controller.desiredSize ?? 0) < 0)) close();
    if (isOpen) controller.enqueue(packets.slice());
    return isOpen;
  };
  return { listener: { token, send, close }, body };
}

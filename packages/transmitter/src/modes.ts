// The two ways in which frames of packets come from the relay.
import { type AirSettings, type Caption, type Lines, type Output, PACKET_SIZE, Station } from '@edgefax/core/air';
import { type ClientMessage, decodeUpdate, type ServerMessage } from '@edgefax/core/protocols';
import { Cache } from './cache.ts';
import type { Log } from './log.ts';
import type { FrameSource } from './output/producer.ts';
import { standbyUpdate } from './standby.ts';
import { zoneOffset } from './zone.ts';

type Hello = Extract<ServerMessage, { type: 'hello' }>;

export interface RelayClient extends FrameSource {
  /** Whether there is something of the service to send. */
  readonly isReady: boolean;
  readonly revision: number;
  /** Loads any cache, and returns the output settings kept in it. */
  open(): Promise<Output | undefined>;
  /** These two return what to ask of the relay next. */
  greeted(hello: Hello): ClientMessage | undefined;
  received(bytes: Uint8Array): ClientMessage | undefined;
  setLines(lines: Lines | undefined): void;
  showCaption(caption: Caption): void;
  /** Puts something on air while the service is out of reach. */
  standBy(): void;
  /** Takes the service off the air, and out of the cache. Returns whether there was any of it. */
  dropPages(): boolean;
  close(): Promise<void>;
}

/** Holds the service's pages and loops them here. */
export class CarouselClient implements RelayClient {
  private station = new Station(zoneOffset);
  private readonly cache: Cache | undefined;
  private output: Output = {};
  private isAsking = false;
  private mustSave = false;
  /** The highest revision heard of, which an update that came out of turn may put ahead of ours. */
  private latest = 0;

  constructor(cacheFolder: string | undefined, service: string | undefined, log: Log) {
    const current = () => {
      const update = this.isReady ? this.station.replica.snapshot() : undefined;
      return update && { output: this.output, update };
    };
    this.cache = cacheFolder === undefined ? undefined : new Cache(cacheFolder, service, current, log);
  }

  get isReady(): boolean {
    return this.station.replica.isWhole && this.station.replica.epoch !== '';
  }

  get revision(): number {
    return this.station.replica.revision;
  }

  get lines(): Lines {
    return this.station.lines;
  }

  get settings(): AirSettings | undefined {
    return this.station.replica.settings;
  }

  async open(): Promise<Output | undefined> {
    const cached = await this.cache?.load();
    if (!cached) return undefined;
    this.station.apply(cached.update);
    this.output = cached.output;
    return cached.output;
  }

  greeted({ output, edition = 1 }: Hello): ClientMessage {
    this.mustSave ||= JSON.stringify(output) !== JSON.stringify(this.output);
    this.output = output;
    this.latest = 0;
    return this.ask(edition > this.station.replica.edition ? 0 : this.revision);
  }

  received(bytes: Uint8Array): ClientMessage | undefined {
    const update = decodeUpdate(bytes);
    const { replica } = this.station;
    if (!replica.follows(update)) {
      this.latest = Math.max(this.latest, update.to);
      return this.isAsking ? undefined : this.ask();
    }
    this.mustSave ||= update.from === 0;
    this.station.apply(update);
    const isBehind = update.more || replica.revision < this.latest;
    this.latest = 0;
    if (isBehind) return this.ask();
    this.isAsking = false;
    if (this.mustSave || update.to > update.from) this.cache?.changed(this.mustSave);
    this.mustSave = false;
    return undefined;
  }

  setLines(lines: Lines | undefined): void {
    this.station.setLines(lines);
  }

  showCaption(caption: Caption): void {
    this.station.showCaption(caption, Date.now());
  }

  standBy(): void {
    if (this.settings === undefined) this.station.apply(standbyUpdate('waiting'));
  }

  dropPages(): boolean {
    const { replica, lines } = this.station;
    if (replica.epoch === '') return false;
    this.station = new Station(zoneOffset);
    this.station.setLines(lines);
    this.station.apply(standbyUpdate('refused'));
    this.cache?.remove();
    return true;
  }

  nextFrame(time: number): Uint8Array {
    return this.station.nextFrame(time);
  }

  async close(): Promise<void> {
    await this.cache?.close();
  }

  private ask(revision = this.revision): ClientMessage {
    this.isAsking = true;
    return { type: 'sync', epoch: this.station.replica.epoch, revision };
  }
}

/** A reader that falls more than a second behind loses the oldest frames. */
const MAX_QUEUED_FRAMES = 25;

/** Copies the frames that the relay's own scheduler makes. */
export class LiveClient implements RelayClient {
  isReady = false;
  revision = 0;
  lines: Lines = [16, 16];
  readonly settings = undefined;
  private readonly queue: Uint8Array[] = [];

  async open(): Promise<undefined> {}

  greeted({ revision, lines }: Hello): undefined {
    this.revision = revision;
    this.lines = lines ?? this.lines;
  }

  received(bytes: Uint8Array): undefined {
    if (bytes.length % PACKET_SIZE !== 0) throw new Error('a live frame was not whole packets');
    this.isReady = true;
    if (this.queue.push(bytes) > MAX_QUEUED_FRAMES) this.queue.shift();
  }

  // The relay's scheduler sees to lines and captions, and in this mode there is nothing else to send.
  setLines(): void {}
  showCaption(): void {}
  standBy(): void {}

  dropPages(): boolean {
    this.queue.length = 0;
    return false;
  }

  nextFrame(): Uint8Array | undefined {
    return this.queue.shift();
  }

  async close(): Promise<void> {}
}

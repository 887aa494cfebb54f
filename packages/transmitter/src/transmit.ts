import type { Lines, Output } from '@edgefax/core/air';
import { Failure } from '@edgefax/core/internal';
import { type ClientMessage, RELAY_PROTOCOL, type ServerMessage } from '@edgefax/core/protocols';
import { chosenLines, linesFor } from './lines.ts';
import { Link } from './link.ts';
import type { Log } from './log.ts';
import { CarouselClient, LiveClient, type RelayClient } from './modes.ts';
import type { TransmitOptions } from './options.ts';
import { Outlet } from './output/outlet.ts';
import { aborted } from './output/play.ts';
import { keepStatus } from './status.ts';

/** How long an unattended transmitter waits for its first pages before it goes on air without them. */
const STANDBY_AFTER_MS = 3000;

export function relayAddress(
  { url, service }: Pick<TransmitOptions, 'url' | 'service'>,
  query: Record<string, string>,
): string {
  if (!/^https?:\/\/[^/]/.test(url))
    throw new Failure(`The server’s address must start with http:// or https://, not "${url}".`);
  const path = service === undefined ? 'device' : `services/${encodeURIComponent(service)}`;
  return `${url.replace(/^http/, 'ws').replace(/\/+$/, '')}/v1/${path}/stream?${new URLSearchParams({ protocol: String(RELAY_PROTOCOL), ...query })}`;
}

class Transmitter {
  private readonly options: TransmitOptions;
  private readonly log: Log;
  private readonly client: RelayClient;
  private readonly outlet: Outlet;
  private link: Link | undefined;
  private remote: Output = {};
  /** The service's own, once those are known. */
  private serviceLines: Lines | undefined;
  private hasAskedLines = false;
  private isOnAir = false;
  private lastComplaint = '';
  private finish: (failure?: unknown) => void = () => undefined;

  constructor(options: TransmitOptions, log: Log) {
    this.options = options;
    this.log = log;
    this.client = options.live ? new LiveClient() : new CarouselClient(options.cache, options.service, log);
    this.outlet = new Outlet(this.client, options, log);
  }

  /** With a cache or a program to feed, nobody is watching: it never gives up. */
  private get isUnattended(): boolean {
    return this.options.cache !== undefined || this.options.exec !== undefined;
  }

  async run(signal: AbortSignal | undefined): Promise<void> {
    const finished = new Promise<void>((resolve, reject) => {
      this.finish = (failure) => (failure ? reject(failure) : resolve());
    });
    const standby = this.isUnattended ? setTimeout(() => this.goOnAir(), STANDBY_AFTER_MS) : undefined;
    const stopStatus = this.keepStatus();
    try {
      this.useOutput((await this.client.open()) ?? {});
      const events = {
        message: this.onMessage.bind(this),
        binary: this.onBinary.bind(this),
        down: this.onDown.bind(this),
      };
      this.link = new Link(() => this.address(), this.options.token, events, this.options.heartbeat);
      if (this.client.isReady) {
        this.log(`Starting from the cache, at revision ${this.client.revision}.`);
        this.goOnAir();
      }
      await Promise.race([finished, this.outlet.ended, aborted(signal)]);
    } finally {
      clearTimeout(standby);
      stopStatus?.();
      this.link?.close();
      await Promise.all([this.client.close(), this.outlet.close()]);
    }
  }

  private keepStatus(): (() => void) | undefined {
    const { status } = this.options;
    const { sink, pacer, producer } = this.outlet;
    const sample = () => ({
      pipe: sink.pipe,
      bytesPerSecond: (1000 * pacer.frameBytes) / producer.frameMs,
      hasService: this.client.isReady,
    });
    return status === undefined ? undefined : keepStatus(status, sample, this.log);
  }

  private get lines(): Lines | undefined {
    return linesFor(this.options, this.remote, this.serviceLines);
  }

  private address(): string {
    // The live stream comes with the service's own lines, unless others are asked for.
    const areTooMany = this.serviceLines !== undefined && this.serviceLines.join() !== this.lines?.join();
    const lines = this.options.live && (chosenLines(this.options, this.remote) || areTooMany) ? this.lines : undefined;
    this.hasAskedLines = lines !== undefined;
    return relayAddress(this.options, {
      mode: this.options.live ? 'live' : 'carousel',
      ...(lines && { even: `${lines[0]}`, odd: `${lines[1]}` }),
    });
  }

  private useOutput(remote: Output): void {
    this.remote = remote;
    const count = this.client.settings?.linesPerField;
    if (count !== undefined) this.serviceLines = [count, count];
    this.client.setLines(this.lines);
  }

  private goOnAir(): void {
    if (this.isOnAir) return;
    this.isOnAir = true;
    this.client.standBy();
    this.outlet.configure(this.remote);
    this.outlet.pacer.run(this.options.seconds).then(() => this.finish(), this.finish);
  }

  private onMessage(message: ServerMessage): void {
    if (message.type === 'hello') {
      this.lastComplaint = '';
      if (message.lines && !this.hasAskedLines) this.serviceLines = message.lines;
      this.useOutput(message.output);
      if (message.lines && this.lines && message.lines.join() !== this.lines.join()) {
        this.link?.fail('the device’s lines have changed');
        return;
      }
      this.log(`Connected to ${message.service}, at revision ${message.revision}.`);
      this.link?.send(this.client.greeted(message) ?? this.status());
      if (this.isOnAir) this.outlet.configure(this.remote);
    } else if (message.type === 'caption') {
      this.client.showCaption(message);
      this.outlet.producer.showCaption?.(message);
    } else if (message.type === 'report') this.link?.send(this.status());
  }

  private status(): ClientMessage {
    const { pacer } = this.outlet;
    const packetsPerSecond = Math.round(pacer.framesPerSecond * (this.client.lines[0] + this.client.lines[1]));
    return { type: 'status', revision: this.client.revision, packetsPerSecond, underruns: pacer.underruns };
  }

  private onBinary(bytes: Uint8Array): void {
    const request = this.client.received(bytes);
    if (request) this.link?.send(request);
    const count = this.client.settings?.linesPerField;
    if (count !== undefined && count !== this.serviceLines?.[0]) {
      this.useOutput(this.remote);
      if (this.isOnAir) this.outlet.configure(this.remote);
    }
    if (this.client.isReady) this.goOnAir();
  }

  private onDown(cause: string, refused: boolean, isBusy = false, isWithdrawn = false): void {
    if (isWithdrawn && this.client.dropPages())
      this.log('The server has withdrawn its pages, so they are off the air.');
    const hasAnswered = this.link?.hasAnswered;
    const unready = hasAnswered ? 'No pages from' : 'Cannot reach';
    const unreached = this.isOnAir ? 'No connection to' : unready;
    const complaint = `${refused ? 'Refused by' : unreached} ${this.options.url}: ${cause.replace(/\.$/, '')}.`;
    if (!this.isUnattended && !isBusy && (refused || (!this.isOnAir && this.client.revision === 0))) {
      this.finish(new Failure(refused || hasAnswered ? complaint : `${complaint} Is "edgefax serve" running?`));
      return;
    }
    this.goOnAir();
    if (cause !== this.lastComplaint)
      this.log(`${complaint} ${this.options.live ? 'Trying again.' : 'Staying on air, and trying again.'}`);
    this.lastComplaint = cause;
  }
}

/** Puts a service on air until `seconds` are done, `signal` aborts, or the reader of stdout goes. */
export function transmit(options: TransmitOptions, log: Log, signal?: AbortSignal): Promise<void> {
  return new Transmitter(options, log).run(signal);
}

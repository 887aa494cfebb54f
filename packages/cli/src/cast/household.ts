// Casting on the viewer's behalf, under `serve`. A request can name a device only by the id under which it was found.
import type { CastDevice, LocalCastAnswer, LocalCastCall } from '@edgefax/core/internal';
import { causeOf, Failure } from '@edgefax/transmitter';
import type { Client } from '../client.ts';
import { say } from '../terminal.ts';
import { Chromecast } from './castv2/chromecast.ts';
import { openReceiver } from './dashcast.ts';
import type { Discovered } from './device.ts';
import { discover } from './discovery/mdns.ts';
import { RelayedSlideshow } from './pictures/relayed.ts';
import { showPictures } from './pictures/show.ts';
import { addressForTelevision, routeTo } from './reach.ts';
import { Setback } from './setback.ts';
import { stopCasting } from './stop.ts';

/** After this long, a device may have another address. */
const FOUND_MS = 60_000;

type Progress = Pick<CastDevice, 'state' | 'message' | 'screen'>;
const IDLE: Progress = { state: 'idle', message: '', screen: null };

interface Job {
  progress: Progress;
  /** While the job lasts: until the page arrives or, with pictures, for as long as they are shown. */
  chromecast?: Chromecast | undefined;
  isRunning: boolean;
}

export class Household {
  private readonly client: Client;
  private readonly jobs = new Map<string, Job>();
  private found = { devices: [] as Discovered[], at: 0 };
  private search: Promise<void> | undefined;

  /** `client` must have no token: those whom it acts for may have none. */
  constructor(client: Client) {
    this.client = client;
  }

  async answer(call: LocalCastCall): Promise<LocalCastAnswer> {
    try {
      if (call.action === 'list' || (call.action !== 'status' && Date.now() - this.found.at > FOUND_MS))
        await this.look();
      const { devices } = this.found;
      if (call.action === 'list') return { value: devices.map((device) => this.describe(device)) };
      const device = devices.find(({ id }) => id === call.id);
      if (!device) return { status: 404, detail: 'This server has found no such device. Look for them again.' };
      if (call.action === 'start') this.start(device);
      return { value: [call.action === 'stop' ? await this.stop(device) : this.describe(device)] };
    } catch (error) {
      return { status: 503, detail: causeOf(error) };
    }
  }

  /** Lets go of every device. */
  close(): void {
    for (const { chromecast } of this.jobs.values()) chromecast?.close();
  }

  private look(): Promise<void> {
    this.search ??= discover()
      .then((all) => {
        this.found = { devices: all.filter(({ hasScreen }) => hasScreen), at: Date.now() };
      })
      .finally(() => {
        this.search = undefined;
      });
    return this.search;
  }

  private describe({ id, name, model, busy }: Discovered): CastDevice {
    return { id, name, model, busy, ...(this.jobs.get(id)?.progress ?? IDLE) };
  }

  /** A second viewer joins a cast that is under way. */
  private start(device: Discovered): void {
    if (this.jobs.get(device.id)?.isRunning) return;
    const job: Job = {
      progress: { state: 'starting', message: `Casting to ${device.name}…`, screen: null },
      isRunning: true,
    };
    this.jobs.set(device.id, job);
    this.cast(device, job)
      .catch((error) => {
        if (!(error instanceof Failure)) console.error(error);
        job.progress = { state: 'failed', message: causeOf(error), screen: null };
      })
      .finally(() => Object.assign(job, { isRunning: false, chromecast: undefined }));
  }

  private async cast(device: Discovered, job: Job): Promise<void> {
    const { client } = this;
    const report = (message: string): void => {
      job.progress.message = message;
    };
    const server = await addressForTelevision(client.url, await routeTo(device));
    await Chromecast.use(device, async (chromecast) => {
      job.chromecast = chromecast;
      if (this.jobs.get(device.id) !== job) return;
      try {
        const screen = await openReceiver(chromecast, client, server, report);
        job.progress = { state: 'showing', message: `Showing on ${device.name}.`, screen };
      } catch (error) {
        if (!(error instanceof Setback)) throw error;
        report(`${error.message} Trying pictures instead.`);
        await this.showPictures(chromecast, job, server, error.message);
      }
    });
  }

  private async showPictures(chromecast: Chromecast, job: Job, server: string, why: string): Promise<void> {
    let relayed: RelayedSlideshow | undefined;
    const report = (message: string): void => {
      job.progress.message = message;
      say(message);
    };
    try {
      await showPictures(chromecast, { report }, async (slideshow) => {
        relayed = new RelayedSlideshow(slideshow, this.client, server, report);
        const message = `Showing on ${chromecast.device.name} as pictures. ${why}`;
        job.progress = { state: 'showing', message, screen: await relayed.join() };
      });
      job.progress = IDLE;
    } finally {
      relayed?.leave();
    }
  }

  private async stop(device: Discovered): Promise<CastDevice> {
    this.jobs.get(device.id)?.chromecast?.close();
    this.jobs.delete(device.id);
    const { stopped, message } = await stopCasting(device);
    if (stopped) device.busy = false;
    return { ...this.describe(device), message };
  }
}

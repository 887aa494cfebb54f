// Casting on the viewer's behalf, under `serve`. A request can name a device only by the id under which it was found.

import type { Client } from '@edgefax/client';
import type { CastDevice, LocalCastAnswer, LocalCastCall } from '@edgefax/core/internal';
import { causeOf, Failure } from '@edgefax/core/internal';
import { clientAt } from '../client.ts';
import { say } from '../terminal.ts';
import { Chromecast } from './castv2/chromecast.ts';
import { isAlive, openReceiver } from './dashcast.ts';
import type { Discovered } from './device.ts';
import { DeviceToken } from './device-token.ts';
import { discover } from './discovery/mdns.ts';
import { MethodFailure } from './method-failure.ts';
import { RelayedSlideshow } from './pictures/relayed.ts';
import { showPictures } from './pictures/show.ts';
import { blankSlides } from './pictures/slide-sources.ts';
import { addressForTelevision, routeTo } from './reach.ts';
import { stopCasting } from './stop.ts';

/** After this long, a device may have another address. */
const FOUND_MS = 60_000;

type Progress = Pick<CastDevice, 'state' | 'message' | 'screen'>;
const IDLE: Progress = { state: 'idle', message: '', screen: null };

interface Job {
  progress: Progress;
  stopping: AbortController;
  /** While the job lasts: until the page arrives or, with pictures, for as long as they are shown. */
  running: Promise<unknown> | undefined;
}

async function callOff(job: Job | undefined): Promise<void> {
  job?.stopping.abort();
  await job?.running;
}

export class LocalCaster {
  private readonly admin: Client;
  private readonly client: Client;
  private readonly jobs = new Map<string, Job>();
  private found = { devices: [] as Discovered[], at: 0 };
  private search: Promise<unknown> | undefined;

  /** Those whom it acts for may have no token, so `admin`'s is used only to take back a television's. */
  constructor(admin: Client) {
    this.admin = admin;
    this.client = clientAt(admin.url);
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

  /** Stops any pictures, which would otherwise stand still. */
  async close(): Promise<void> {
    await Promise.all([...this.jobs.values()].map(callOff));
  }

  private look(): Promise<unknown> {
    this.search ??= discover()
      .then((all) => {
        this.found = { devices: all.filter(({ hasScreen }) => hasScreen), at: Date.now() };
        return Promise.all([...this.jobs].map(([id, job]) => this.forgetIfOver(id, job)));
      })
      .finally(() => {
        this.search = undefined;
      });
    return this.search;
  }

  /** A screen carries on without us, and so can be stopped without our hearing of it. */
  private async forgetIfOver(id: string, job: Job): Promise<void> {
    const { screen } = job.progress;
    if (job.running || screen === null || (await isAlive(this.client, screen))) return;
    if (this.jobs.get(id) === job) this.jobs.delete(id);
  }

  private describe({ id, name, model, busy }: Discovered): CastDevice {
    return { id, name, model, busy, ...(this.jobs.get(id)?.progress ?? IDLE) };
  }

  /** A second viewer joins a cast that is under way. */
  private start(device: Discovered): void {
    if (this.jobs.get(device.id)?.running) return;
    const progress: Progress = { state: 'starting', message: `Casting to ${device.name}…`, screen: null };
    const job: Job = { progress, stopping: new AbortController(), running: undefined };
    this.jobs.set(device.id, job);
    job.running = this.cast(device, job)
      .catch((error) => {
        if (!(error instanceof Failure)) console.error(error);
        job.progress = { state: 'failed', message: causeOf(error), screen: null };
      })
      .finally(() => {
        job.running = undefined;
      });
  }

  private async cast(device: Discovered, job: Job): Promise<void> {
    const { client } = this;
    const report = (message: string): void => {
      job.progress.message = message;
    };
    const server = await addressForTelevision(client.url, await routeTo(device));
    const work = async (chromecast: Chromecast): Promise<void> => {
      try {
        const screen = await openReceiver(chromecast, client, server, report);
        await new DeviceToken(this.admin, device).revoke();
        job.progress = { state: 'showing', message: `Showing on ${device.name}.`, screen };
      } catch (error) {
        if (!(error instanceof MethodFailure)) throw error;
        report(`${error.message} Trying pictures instead.`);
        await this.showPictures(chromecast, job, server, error.message);
      }
    };
    await Chromecast.use(device, work, job.stopping.signal);
  }

  private async showPictures(chromecast: Chromecast, job: Job, server: string, why: string): Promise<void> {
    let relayed: RelayedSlideshow | undefined;
    const report = (message: string): void => {
      job.progress.message = message;
      say(message);
    };
    try {
      await showPictures(chromecast, report, async (slideshow) => {
        // Nothing is said to be showing until the television has shown that it can fetch a picture.
        await slideshow.play(blankSlides(server));
        await new DeviceToken(this.admin, chromecast.device).revoke();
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
    const job = this.jobs.get(device.id);
    const wasRunning = job?.running !== undefined;
    await callOff(job);
    this.jobs.delete(device.id);
    const { stopped, message } = await stopCasting(device).finally(() => new DeviceToken(this.admin, device).revoke());
    if (stopped || wasRunning) device.busy = false;
    return { ...this.describe(device), message: wasRunning ? `Stopped casting to ${device.name}.` : message };
  }
}

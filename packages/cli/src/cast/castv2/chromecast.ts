import { describeIssues, Failure } from '@edgefax/core/internal';
import { aborted } from '@edgefax/transmitter';
import * as z from 'zod';
import type { Log } from '../../terminal.ts';
import type { Device } from '../device.ts';
import { Inbox } from '../inbox.ts';
import { MethodFailure } from '../method-failure.ts';
import { type CastMessage, Channel, NAMESPACE, PLATFORM } from './channel.ts';
import { BadFrame } from './frames.ts';

const ANSWER_MS = 5000;
const LAUNCH_MS = 15_000;
const APPROVAL_MS = 90_000;
const CALL_OFF_MS = 2000;
/** The pictures that an idle device shows. */
const BACKDROP = 'E8C28D3C';

const appSchema = z.object({
  appId: z.string(),
  sessionId: z.string().default(''),
  transportId: z.string().default(''),
  displayName: z.string().default(''),
  statusText: z.string().default(''),
  isIdleScreen: z.boolean().default(false),
  namespaces: z.array(z.object({ name: z.string() })).default([]),
});
const statusSchema = z.object({ status: z.object({ applications: z.array(appSchema).default([]) }) });
export type App = z.infer<typeof appSchema>;

export const speaks = (app: App, namespace: string): boolean => app.namespaces.some(({ name }) => name === namespace);

export const calledOff = ({ name }: Device): Failure => new Failure(`Casting to ${name} was called off.`);

/** A Cast device: what is running on it, and starting and stopping that. */
export class Chromecast {
  readonly device: Device;
  readonly inbox = new Inbox<CastMessage>();
  /** The app in use, as last reported. */
  app: App | undefined;
  private readonly channel: Channel;
  private requests = 0;
  private launched: string | undefined;

  private constructor(device: Device) {
    this.device = device;
    this.channel = new Channel(device, {
      message: (message) => this.hear(message),
      lost: (failure) => this.inbox.fail(failure),
    });
  }

  /**
   * Connects for as long as some work takes. If `signal` aborts first, an app that the work has launched is stopped,
   * since it would be left half set up or standing still.
   */
  static async use(
    device: Device,
    work: (chromecast: Chromecast) => Promise<void>,
    signal?: AbortSignal,
  ): Promise<void> {
    const chromecast = new Chromecast(device);
    try {
      await Promise.race([chromecast.greet().then(() => work(chromecast)), aborted(signal)]);
      if (signal?.aborted) await chromecast.callOff();
    } finally {
      chromecast.close();
    }
  }

  /** Ends every wait, with an error. */
  private close(): void {
    this.channel.close();
    this.inbox.fail(calledOff(this.device));
  }

  /** Starts an app afresh, and connects to it once it is ready. */
  async launch(appId: string, isReady: (app: App) => boolean, report: Log): Promise<App> {
    if (this.app?.appId === appId) await this.stop(this.app);
    const { name } = this.device;
    this.launched = appId;
    let isAsking = false;
    let mayRetry = true;
    this.request(PLATFORM, NAMESPACE.receiver, { type: 'LAUNCH', appId });
    // Devices do not always repeat the request's id, so any status that lists the app will do.
    const app = await this.inbox.until(LAUNCH_MS, ({ namespace, data }, allow) => {
      if (namespace !== NAMESPACE.receiver) return undefined;
      if (data.type === 'LAUNCH_STATUS') {
        const wasAsking = isAsking;
        isAsking = data.status === 'USER_PENDING_AUTHORIZATION';
        if (isAsking && !wasAsking) report(`${name} is asking for approval. Allow the cast with its remote control.`);
        if (isAsking !== wasAsking) allow(isAsking ? APPROVAL_MS : LAUNCH_MS);
      } else if (data.type === 'LAUNCH_ERROR' && data.reason === 'CANCELLED' && !data.extendedError && mayRetry) {
        mayRetry = false;
        this.request(PLATFORM, NAMESPACE.receiver, { type: 'LAUNCH', appId });
      } else if (data.type === 'LAUNCH_ERROR' || data.type === 'INVALID_REQUEST') throw this.refusalOf(appId, data);
      return this.app?.appId === appId && isReady(this.app) ? this.app : undefined;
    });
    if (app) return this.join(app);
    if (isAsking) throw new Failure(`Nobody approved the cast on ${name}. Cast again, and allow it with the remote.`);
    throw new MethodFailure(
      `${name} did not start the app in ${LAUNCH_MS / 1000} seconds. It needs the internet to do so.`,
    );
  }

  join(app: App): App {
    this.send(app.transportId, NAMESPACE.connection, { type: 'CONNECT' });
    return app;
  }

  async stop(app: App): Promise<void> {
    this.request(PLATFORM, NAMESPACE.receiver, { type: 'STOP', sessionId: app.sessionId });
    if (!(await this.ended(app, 2 * ANSWER_MS)))
      throw new Failure(`${this.device.name} did not stop its app. Press Home on its remote, or restart it.`);
  }

  /** Whether an app ends within a time. */
  async ended({ sessionId }: App, milliseconds: number): Promise<boolean> {
    const hasEnded = (): true | undefined => (this.app?.sessionId === sessionId ? undefined : true);
    return hasEnded() ?? (await this.inbox.until(milliseconds, hasEnded)) ?? false;
  }

  send(destination: string, namespace: string, data: object): void {
    this.channel.send(destination, namespace, data);
  }

  /** Sends a message with a new `requestId`, which it returns. */
  request(destination: string, namespace: string, data: object): number {
    this.send(destination, namespace, { ...data, requestId: ++this.requests });
    return this.requests;
  }

  private async callOff(): Promise<void> {
    const { app } = this;
    // The work must not take the app's end for a reason to try another way.
    this.inbox.interrupt(calledOff(this.device));
    if (!app || app.appId !== this.launched) return;
    this.request(PLATFORM, NAMESPACE.receiver, { type: 'STOP', sessionId: app.sessionId });
    await this.ended(app, CALL_OFF_MS).catch(() => undefined);
  }

  private async greet(): Promise<void> {
    this.send(PLATFORM, NAMESPACE.connection, { type: 'CONNECT' });
    this.request(PLATFORM, NAMESPACE.receiver, { type: 'GET_STATUS' });
    // The channel gives up sooner on a device that says nothing at all, and knows more of why.
    if (!(await this.inbox.until(LAUNCH_MS, ({ data }) => data.type === 'RECEIVER_STATUS' || undefined)))
      throw new Failure(`${this.device.name} will not say what it is running. Restart it, then cast again.`);
  }

  private hear(message: CastMessage): void {
    if (message.namespace === NAMESPACE.receiver && message.data.type === 'RECEIVER_STATUS') {
      const parsed = statusSchema.safeParse(message.data);
      if (!parsed.success) throw new BadFrame(`a status that cannot be read (${describeIssues(parsed.error)})`);
      this.app = parsed.data.status.applications.find(({ appId, isIdleScreen }) => appId !== BACKDROP && !isIdleScreen);
    }
    this.inbox.deliver(message);
  }

  private refusalOf(appId: string, { reason, extendedError }: CastMessage['data']): Failure {
    const { name } = this.device;
    // Another app would only put the same question again.
    if (extendedError === 'USER_NOT_ALLOWED')
      return new Failure(`The cast was refused on ${name}. Cast again, and allow it with the remote.`);
    if (extendedError === 'USER_NOTIFICATIONS_DISABLED')
      return new Failure(
        `${name} must ask before casting, but its notifications are off. Turn them on in its settings.`,
      );
    return new MethodFailure(
      reason === 'NOT_FOUND'
        ? `${name} knows no app ${appId}. It has been withdrawn, or is not yet published and this device is not registered for it.`
        : `${name} would not start the app (${reason ?? 'it gave no reason'}). Restarting it may help.`,
    );
  }
}

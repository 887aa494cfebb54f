import { Failure, MEDIA_RECEIVER } from '@edgefax/core/internal';
import * as z from 'zod';
import type { Log } from '../../terminal.ts';
import { type App, type Chromecast, speaks } from '../castv2/chromecast.ts';
import { routeTo } from '../reach.ts';
import { PictureServer } from './picture-server.ts';

/** An address that the television can fetch, or a PNG that must be served to it. */
export type Picture = string | Uint8Array;

const LOAD_MS = 15_000;
const STATUS_MS = 5000;
const { appId, namespace } = MEDIA_RECEIVER;

const OUR_PICTURE = /\/(v1\/services\/[^?]+|receiver\/black|edgefax-\w+)\.png(\?|$)/;

const statusSchema = z.array(
  z.object({
    playerState: z.string().optional(),
    idleReason: z.string().optional(),
    media: z.object({ contentId: z.string().optional() }).optional(),
  }),
);

/** Whether the media receiver has one of our pictures, or nothing. Other senders use the same app for their films. */
export async function hasOurPicture(chromecast: Chromecast, app: App): Promise<boolean> {
  chromecast.request(chromecast.join(app).transportId, namespace, { type: 'GET_STATUS' });
  const status = await chromecast.inbox.until(STATUS_MS, ({ data }) =>
    data.type === 'MEDIA_STATUS' ? (statusSchema.safeParse(data.status).data ?? []) : undefined,
  );
  return status?.every(({ media }) => OUR_PICTURE.test(media?.contentId ?? '')) ?? false;
}

/** Google's Default Media Receiver, showing one picture after another. */
export class MediaReceiver {
  private readonly chromecast: Chromecast;
  private readonly app: App;
  private readonly pictures: PictureServer;
  /** The last few addresses loaded, of any of which the device may still be reporting. */
  private recent: string[] = [];

  private constructor(chromecast: Chromecast, app: App, pictures: PictureServer) {
    this.chromecast = chromecast;
    this.app = app;
    this.pictures = pictures;
  }

  static async launch(chromecast: Chromecast, report: Log): Promise<MediaReceiver> {
    const { local } = await routeTo(chromecast.device);
    const app = await chromecast.launch(appId, (each) => speaks(each, namespace), report);
    return new MediaReceiver(chromecast, app, new PictureServer(local));
  }

  /** Resolves once the device has the picture. */
  async show(picture: Picture): Promise<void> {
    const contentId = typeof picture === 'string' ? picture : await this.pictures.offer(picture);
    const media = { contentId, contentType: 'image/png', streamType: 'NONE' };
    const { chromecast, app } = this;
    this.recent = [contentId, ...this.recent.slice(0, 4)];
    const id = chromecast.request(app.transportId, namespace, {
      type: 'LOAD',
      sessionId: app.sessionId,
      media,
      autoplay: true,
    });
    const isLoaded = await chromecast.inbox.until(LOAD_MS, ({ namespace: on, data }) => {
      if (on !== namespace) return undefined;
      if (data.type !== 'MEDIA_STATUS') return data.requestId === id ? false : undefined;
      const [status] = statusSchema.safeParse(data.status).data ?? [];
      if (data.requestId !== id && status?.media?.contentId !== contentId) return undefined;
      if (status?.idleReason === 'ERROR') return false;
      // While it is fetching, it says unasked that it is idle.
      return data.requestId === id || status?.playerState !== 'IDLE' || undefined;
    });
    if (!isLoaded)
      throw new Failure(
        `${chromecast.device.name} could not fetch a picture from ${new URL(contentId).host}. A firewall on that computer may be blocking the port, or the Wi-Fi may keep its devices apart.`,
      );
  }

  /** Resolves when the app is closed, or another sender loads something into it. Rejects if the device goes. */
  async ended(): Promise<void> {
    const { chromecast, app } = this;
    const taken = chromecast.inbox.until(Number.POSITIVE_INFINITY, ({ data }) => {
      const contentId = statusSchema.safeParse(data.status).data?.[0]?.media?.contentId;
      return contentId !== undefined && !this.recent.includes(contentId) ? true : undefined;
    });
    await Promise.race([taken, chromecast.ended(app, Number.POSITIVE_INFINITY)]);
  }

  stop(): Promise<void> {
    return this.chromecast.stop(this.app);
  }

  close(): void {
    this.pictures.close();
  }
}

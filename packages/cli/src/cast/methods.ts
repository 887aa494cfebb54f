// The ways to put a page on a Cast device, from the best to the one that needs least.

import type { Client } from '@edgefax/client';
import { Refusal } from '@edgefax/client';
import { Failure } from '@edgefax/core/internal';
import type { ScreenRequest, ScreenState } from '@edgefax/core/protocols';
import { stopSignal } from '@edgefax/transmitter';
import { say } from '../terminal.ts';
import { isPrivate, requestFor, type Subject } from './cast-page.ts';
import { Chromecast, calledOff } from './castv2/chromecast.ts';
import { openReceiver } from './dashcast.ts';
import type { Device } from './device.ts';
import { DeviceToken } from './device-token.ts';
import { MethodFailure } from './method-failure.ts';
import { askOwnApp, openOwnApp } from './own-app.ts';
import { PairedScreen } from './paired-screen.ts';
import { showPictures } from './pictures/show.ts';
import { fileSlides, serviceSlides } from './pictures/slide-sources.ts';
import { addressForTelevision, routeTo } from './reach.ts';

export const METHODS = {
  app: 'this server’s own receiver app',
  dashcast: 'DashCast',
  pictures: 'pictures on Google’s Default Media Receiver',
} as const;
export type CastMethod = keyof typeof METHODS;

/** What is known once the page is on the television. */
export interface Shown {
  via: CastMethod;
  state?: ScreenState;
  /** For a paired screen: its id, a code, and the viewer's address with that. */
  screen?: string;
  code?: string;
  remote?: string;
}

interface Job {
  client: Client;
  subject: Subject;
  chromecast: Chromecast;
  appId: string | null;
  /** The server's address, as the television must be given it. */
  server(): Promise<string>;
  request(): Promise<ScreenRequest>;
  done(shown: Omit<Shown, 'via'>): Promise<void>;
}

const RUN: Record<CastMethod, (job: Job) => Promise<void>> = {
  async app({ chromecast, appId, request, done }) {
    const app = await openOwnApp(chromecast, appId ?? '', say);
    await done({ state: await askOwnApp(chromecast, app, await request()) });
  },
  async dashcast({ client, subject, chromecast, server, request, done }) {
    const address = await server();
    const id = await openReceiver(chromecast, client, address, say);
    const state = await PairedScreen.use(client, id, async (screen) => screen.ask(await request()));
    // The viewer can follow only what anyone may read. And the page is up, with or without a code.
    const asking =
      'service' in subject && !subject.settings.private
        ? client.call('POST', '/v1/screens/{id}/code', { id })
        : undefined;
    const code = (await asking?.catch(() => undefined))?.code;
    await done({ state, screen: id, ...(code && { code, remote: `${address}/?pair=${code}` }) });
  },
  async pictures({ client, subject, chromecast, server, done }) {
    const source =
      'path' in subject ? fileSlides(subject) : serviceSlides(client, await server(), subject.service, subject.page.id);
    await showPictures(chromecast, say, async (slideshow) => {
      slideshow.set({ smooth: true, reveal: false, hold: false, level: subject.level });
      await slideshow.play(source, subject.frame);
      await done({});
    });
  },
};

/** A file can go as pictures with no server at all. */
function methodFailureForFile(subject: Subject): (error: unknown) => never {
  return (error) => {
    throw 'path' in subject && error instanceof Failure && !(error instanceof Refusal)
      ? new MethodFailure(error.message)
      : error;
  };
}

/** Tries each way in turn, or only `via`. `shown` is called when one has worked; with pictures, that is not the end. */
export async function castToDevice(
  { client, subject, device, via }: { client: Client; subject: Subject; device: Device; via: CastMethod | undefined },
  shown: (result: Shown) => void,
): Promise<void> {
  const asking = via === 'pictures' ? undefined : client.call('GET', '/v1/cast');
  const appId =
    (await asking?.then(
      (cast) => cast.appId,
      () => null,
    )) ?? null;
  const server = async (): Promise<string> => {
    await asking?.catch(methodFailureForFile(subject));
    return addressForTelevision(client.url, await routeTo(device)).catch(methodFailureForFile(subject));
  };
  if (via === 'app' && !appId) {
    await asking;
    throw new Failure('The server has no Cast app id. Set CAST_APP_ID, or leave out --via.');
  }
  const methods: CastMethod[] = via ? [via] : [...(appId ? ['app' as const] : []), 'dashcast', 'pictures'];
  // A server that no television can reach is found out before one is disturbed.
  if (methods[0] !== 'app' && 'service' in subject) await server();

  const deviceToken = new DeviceToken(client, device);
  let isIssued = false;
  const request = async (): Promise<ScreenRequest> => {
    isIssued = isPrivate(subject);
    return requestFor(subject, isPrivate(subject) ? await deviceToken.issue(subject.service) : undefined);
  };
  const stopping = stopSignal();
  let taken: CastMethod | undefined;
  await Chromecast.use(
    device,
    async (chromecast) => {
      for (const [index, method] of methods.entries()) {
        const done = async (result: Omit<Shown, 'via'>): Promise<void> => {
          if (!isIssued) await deviceToken.revoke();
          taken = method;
          shown({ via: method, ...result });
        };
        try {
          return await RUN[method]({ client, subject, chromecast, appId, server, request, done });
        } catch (error) {
          if (isIssued) await deviceToken.revoke();
          isIssued = false;
          if (!(error instanceof MethodFailure) || index === methods.length - 1) throw error;
          say(`Cannot use ${METHODS[method]}. ${error.message} Trying ${METHODS[methods[index + 1]]}.`);
        }
      }
    },
    stopping,
  );
  if (!taken) throw calledOff(device);
  if (taken === 'pictures') say(`Casting to ${device.name} has ended.`);
}

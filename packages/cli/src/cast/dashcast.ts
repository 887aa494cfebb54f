// Our real receiver, opened by someone else's Cast app.

import type { Answer, Client } from '@edgefax/client';
import { hasStatus } from '@edgefax/client';
import { DASHCAST, dashcastMessage, Failure } from '@edgefax/core/internal';
import type { Log } from '../terminal.ts';
import type { App, Chromecast } from './castv2/chromecast.ts';
import { addressOf } from './device.ts';
import { MethodFailure } from './method-failure.ts';
import { PairedScreen } from './paired-screen.ts';
import { savedValue } from './saved-value.ts';

/** A screen that is already up answers at once, or is a ghost. */
const ALIVE_MS = 2000;

export type Invitation = Answer<'POST', '/v1/screens'>;

export function invite(client: Client): Promise<Invitation> {
  return client.call('POST', '/v1/screens').catch((error) => {
    const isOld = hasStatus(error, 404);
    throw isOld
      ? new MethodFailure(`${client.url} runs an older Edgefax, which cannot invite a screen. Upgrade it.`)
      : error;
  });
}

export function isAlive(client: Client, id: string): Promise<boolean> {
  return PairedScreen.use(client, id, (screen) => screen.ask({ type: 'state' }, ALIVE_MS)).then(
    () => true,
    () => false,
  );
}

async function awaitPage(chromecast: Chromecast, app: App, screen: PairedScreen, server: string): Promise<void> {
  const { name } = chromecast.device;
  const milliseconds = 1000 * DASHCAST.pageSeconds;
  // The connection stays open meanwhile, since DashCast closes when its last sender leaves.
  if (await Promise.race([screen.arrives(milliseconds), chromecast.ended(app, milliseconds).then(() => false)])) return;
  const now = chromecast.app;
  if (!now) throw new MethodFailure(`DashCast closed on ${name} before the page arrived.`);
  if (now.sessionId !== app.sessionId) throw new Failure(`Someone else has started casting to ${name}.`);
  throw new MethodFailure(
    `${name} did not open ${server} within ${DASHCAST.pageSeconds} seconds. A firewall on the server’s computer may be blocking that port.`,
  );
}

/** Has a device show the receiver from `server`, unless it still does from last time. Returns the screen's id. */
export async function openReceiver(
  chromecast: Chromecast,
  client: Client,
  server: string,
  report: Log,
): Promise<string> {
  const last = savedValue(client.url, `${addressOf(chromecast.device)}-dashcast`);
  async function openAlready(): Promise<string | undefined> {
    const [id, session] = last.get()?.split(' ') ?? [];
    return id && session === chromecast.app?.sessionId && (await isAlive(client, id)) ? id : undefined;
  }
  const known = await openAlready();
  if (known) return known;
  const app = await chromecast.launch(DASHCAST.appId, ({ statusText }) => statusText === DASHCAST.ready, report);
  const { screen: id, invitation } = await invite(client);
  try {
    await PairedScreen.use(client, id, (screen) => {
      chromecast.send(app.transportId, DASHCAST.namespace, dashcastMessage(server, invitation));
      return awaitPage(chromecast, app, screen, server);
    });
  } catch (error) {
    // DashCast takes only its first address, which may have come from another cast at the same moment.
    const other = error instanceof MethodFailure ? await openAlready() : undefined;
    if (other) return other;
    throw error;
  }
  last.set(`${id} ${app.sessionId}`);
  return id;
}

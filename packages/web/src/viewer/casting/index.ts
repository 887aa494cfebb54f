// The Cast button: which way to cast suits this server and this browser.

import type { Answer } from '@edgefax/client';
import { Client } from '@edgefax/client';
import { ttxcaster } from '@edgefax/sender';
import { element } from '../../dom.ts';
import { storedScreen } from '../../stored.ts';
import { castThroughDashcast } from './dashcast.ts';
import { DeviceList } from './device-list.ts';
import { loadGoogleScript, NO_GOOGLE_CAST } from './google.ts';
import type { Mirror } from './mirror.ts';
import { askForCode, startPairing, unpair } from './pairing.ts';

type Offer = Answer<'GET', '/v1/cast'>;

function launchOwnApp(): void {
  if (storedScreen.get() !== undefined) unpair();
  // Closing the device list rejects, and is no error.
  cast.framework.CastContext.getInstance()
    .requestSession()
    .catch(() => undefined);
}

async function askServer(): Promise<Offer> {
  const offer = await new Client(location.origin).call('GET', '/v1/cast');
  // Without an app id there is no session to resume, so Google's script can wait until somebody wants to cast.
  if (offer.appId !== null) {
    ttxcaster.configure({ appId: offer.appId });
    loadGoogleScript();
  }
  return offer;
}

export function startCasting(mirror: Mirror, offeredCode: string | null, mayAdopt: boolean): void {
  startPairing(mirror, offeredCode, mayAdopt);
  const devices = new DeviceList(mirror);
  let hasOwnApp = false;
  ttxcaster.available.attach(() => {
    hasOwnApp = true;
  });
  let asking = askServer();
  asking.catch(console.warn);
  async function press(): Promise<void> {
    asking = asking.catch(askServer);
    const { appId, findsDevices } = await asking;
    if (hasOwnApp) launchOwnApp();
    else if (findsDevices) devices.open();
    else if (appId !== null) askForCode(NO_GOOGLE_CAST);
    else await castThroughDashcast(mirror);
  }
  element('cast').addEventListener('click', () => press().catch((error: Error) => askForCode(error.message)));
}

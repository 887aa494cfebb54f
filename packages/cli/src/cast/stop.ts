import { DASHCAST, MEDIA_RECEIVER } from '@edgefax/core/internal';
import { CAST_NAMESPACE } from '@edgefax/core/protocols';
import { type App, Chromecast, speaks } from './castv2/chromecast.ts';
import type { Device } from './device.ts';
import { hasOurPicture } from './pictures/media-receiver.ts';

export interface Stopped {
  stopped: boolean;
  message: string;
}

async function isOurs(chromecast: Chromecast, app: App): Promise<boolean> {
  if (app.appId === MEDIA_RECEIVER.appId) return hasOurPicture(chromecast, app);
  return app.appId === DASHCAST.appId || speaks(app, CAST_NAMESPACE);
}

/** Stops what Edgefax could have started. Somebody's film is left alone. */
export async function stopCasting(device: Device): Promise<Stopped> {
  let result = { stopped: false, message: `Nothing is being cast to ${device.name}.` };
  await Chromecast.use(device, async (chromecast) => {
    const { app } = chromecast;
    if (!app) return;
    if (await isOurs(chromecast, app)) {
      await chromecast.stop(app);
      result = { stopped: true, message: `Stopped casting to ${device.name}.` };
    } else
      result.message = `${device.name} is running ${app.displayName || `app ${app.appId}`}, not Edgefax, and has been left alone.`;
  });
  return result;
}

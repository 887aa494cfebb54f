import { CAST_NAMESPACE } from '@edgefax/core';
import { DASHCAST, MEDIA_RECEIVER } from '@edgefax/core/internal';
import { Chromecast, speaks } from './castv2/chromecast.ts';
import type { Device } from './device.ts';

export interface Stopped {
  stopped: boolean;
  message: string;
}

/** Stops an app of a kind that Edgefax starts. Somebody's film is left alone. */
export function stopCasting(device: Device): Promise<Stopped> {
  return Chromecast.use(device, async (chromecast) => {
    const { app } = chromecast;
    if (!app) return { stopped: false, message: `Nothing is being cast to ${device.name}.` };
    if (app.appId !== DASHCAST.appId && app.appId !== MEDIA_RECEIVER.appId && !speaks(app, CAST_NAMESPACE)) {
      const other = app.displayName || `app ${app.appId}`;
      return { stopped: false, message: `${device.name} is running ${other}, not Edgefax, and has been left alone.` };
    }
    await chromecast.stop(app);
    return { stopped: true, message: `Stopped casting to ${device.name}.` };
  });
}

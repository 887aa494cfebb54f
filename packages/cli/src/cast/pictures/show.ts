import { aborted, type Log } from '@edgefax/transmitter';
import type { Chromecast } from '../castv2/chromecast.ts';
import { Projector } from './projector.ts';
import { Slideshow } from './slideshow.ts';

/**
 * Shows pictures until the device's app ends, or the signal from `stopping` says to end it. `begin` gives the slideshow something to
 * show, and resolves once it is under way.
 */
export async function showPictures(
  chromecast: Chromecast,
  { report, stopping }: { report: Log; stopping?: () => AbortSignal },
  begin: (slideshow: Slideshow) => Promise<void>,
): Promise<void> {
  const projector = await Projector.launch(chromecast, report);
  const slideshow = new Slideshow((picture) => projector.show(picture), report);
  const signal = stopping?.();
  const over = Promise.race([projector.ended(), aborted(signal).then(() => projector.stop())]);
  try {
    await Promise.race([over, begin(slideshow).then(() => over)]);
  } finally {
    slideshow.stop();
    projector.close();
  }
}

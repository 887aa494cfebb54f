import type { Log } from '../../terminal.ts';
import type { Chromecast } from '../castv2/chromecast.ts';
import { Projector } from './media-receiver.ts';
import { Slideshow } from './slideshow.ts';

/** Shows pictures until the device's app ends. `begin` gives the slideshow something to show. */
export async function showPictures(
  chromecast: Chromecast,
  report: Log,
  begin: (slideshow: Slideshow) => Promise<void>,
): Promise<void> {
  const projector = await Projector.launch(chromecast, report);
  const slideshow = new Slideshow((picture) => projector.show(picture), report);
  const over = projector.ended();
  try {
    await Promise.race([over, slideshow.failed, begin(slideshow).then(() => over)]);
  } catch (error) {
    // The last picture may be one that the viewer is no longer allowed.
    await projector.stop().catch(() => undefined);
    throw error;
  } finally {
    slideshow.stop();
    projector.close();
  }
}

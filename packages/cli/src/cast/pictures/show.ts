import type { Log } from '../../terminal.ts';
import type { Chromecast } from '../castv2/chromecast.ts';
import { MediaReceiver } from './media-receiver.ts';
import { Slideshow } from './slideshow.ts';

/** Shows pictures until the device's app ends. `begin` gives the slideshow something to show. */
export async function showPictures(
  chromecast: Chromecast,
  report: Log,
  begin: (slideshow: Slideshow) => Promise<void>,
): Promise<void> {
  const receiver = await MediaReceiver.launch(chromecast, report);
  const slideshow = new Slideshow((picture) => receiver.show(picture), report);
  const over = receiver.ended();
  try {
    await Promise.race([over, slideshow.failed, begin(slideshow).then(() => over)]);
  } catch (error) {
    // The last picture may be one that the viewer is no longer allowed.
    await receiver.stop().catch(() => undefined);
    throw error;
  } finally {
    slideshow.stop();
    receiver.close();
  }
}

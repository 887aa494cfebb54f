import { join } from 'node:path';
import { buildSync } from 'esbuild';

export const DEVICES = {
  dongle: 'Mozilla/5.0 (X11; Linux armv7l) Chrome/70.0 CrKey/1.36',
  googleTv: 'Mozilla/5.0 (Linux; Android 12.0) Chrome/114.0 CrKey/1.56.500000 DeviceType/AndroidTV',
  nestHub: 'Mozilla/5.0 (Fuchsia) Chrome/140.0 CrKey/1.56.500000',
};

const [{ text: google }] = buildSync({
  entryPoints: [join(import.meta.dirname, 'google-cast.ts')],
  bundle: true,
  write: false,
  globalName: 'google',
}).outputFiles;

/** Has a browser context answer for Google's Cast scripts with the stand-in. Returns the addresses asked for, as they come. */
export async function serveGoogleScripts(context) {
  const asked = [];
  await context.route(/^https?:\/\/(www.gstatic.com|ajax.googleapis.com)\//, (route) => {
    const url = route.request().url();
    const isReceiver = url.includes('receiver');
    // Each of the real ones loads another, by the page's own scheme. A policy that refuses that fails the test.
    const src = isReceiver ? '//ajax.googleapis.com/further.js' : '//www.gstatic.com/further.js';
    const load = `document.head.append(Object.assign(document.createElement('script'), { src: '${src}' }))`;
    if (url.endsWith('further.js')) return route.fulfill({ contentType: 'text/javascript', body: '' });
    asked.push(url);
    const body = `${google}; google.${isReceiver ? 'installReceiver' : 'installSender'}(); ${load};`;
    return route.fulfill({ contentType: 'text/javascript', body });
  });
  return asked;
}

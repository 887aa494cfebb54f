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
  await context.route('https://www.gstatic.com/**', (route) => {
    asked.push(route.request().url());
    const install = route.request().url().includes('receiver') ? 'installReceiver' : 'installSender';
    return route.fulfill({ contentType: 'text/javascript', body: `${google}; google.${install}();` });
  });
  return asked;
}

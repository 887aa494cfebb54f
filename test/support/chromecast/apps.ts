// The apps of the stand-in Chromecast. Each is given its session, and returns what hears its senders.
import { setTimeout as sleep } from 'node:timers/promises';
import { MEDIA } from './wire.ts';

const DASHCAST_NAMESPACE = 'urn:x-cast:com.madmod.dashcast';
export const [DASHCAST, MEDIA_RECEIVER] = ['84912283', 'CC1AD845'];

/** It misses an address that comes before it is ready, and any after it has left for the first. */
function dashcast(session, device) {
  let isListening = false;
  session.report({ statusText: 'Application is starting', namespaces: [{ name: DASHCAST_NAMESPACE }] });
  sleep(300).then(() => {
    isListening = true;
    session.report({ statusText: 'Application ready' });
  });
  let hasLeft = false;
  return {
    async hear({ namespace, data }) {
      // Without `force` the page goes in a frame of an https page, where http is blocked.
      if (!isListening || namespace !== DASHCAST_NAMESPACE || !data.force) return;
      isListening = false;
      device.addresses.push(data.url);
      await sleep(1000);
      hasLeft = true;
      if (!device.faults.pageNeverArrives) await session.open(data.url);
    },
    left: () => hasLeft || session.end(),
  };
}

function mediaReceiver(session, device) {
  session.report({ statusText: 'Default Media Receiver', namespaces: [{ name: MEDIA }] });
  const opening = session.open(device.emptyPage);
  return {
    async hear({ namespace, data: { type, requestId, media } }) {
      if (namespace !== MEDIA) return;
      const tell = (id, status) => session.send(MEDIA, { type: 'MEDIA_STATUS', requestId: id, status });
      if (type !== 'LOAD')
        return tell(requestId, device.media ? [{ mediaSessionId: 1, playerState: 'PAUSED', media: device.media }] : []);
      device.media = media;
      device.addresses.push(media.contentId);
      tell(0, [{ mediaSessionId: 1, playerState: 'IDLE', media }]);
      const show = (image, src) => Object.assign(image, { src }).decode();
      const isShown =
        !device.faults.picturesFail &&
        (await opening
          .then((page) => page.locator('img').evaluate(show, media.contentId))
          .then(
            () => true,
            () => false,
          ));
      if (isShown) tell(requestId, [{ mediaSessionId: 1, playerState: 'PAUSED', media }]);
      else session.send(MEDIA, { type: 'LOAD_FAILED', requestId });
    },
  };
}

/** A page that runs on the stand-in for Google's framework, which it reaches by a BroadcastChannel. */
function customReceiver(url, session) {
  const opening = session.open(url, async (page) => {
    await page.exposeFunction('toDevice', ({ kind, namespace, data }) => {
      if (kind === 'down') session.send(namespace, data);
      if (kind === 'stopped') session.end();
    });
    await page.addInitScript(() => {
      window.wire = Object.assign(new BroadcastChannel('cast'), { onmessage: ({ data }) => toDevice(data) });
    });
  });
  const started = opening.then(async (page) => {
    const names = await (await page.waitForFunction(() => window.castOptions?.customNamespaces)).jsonValue();
    session.report({ namespaces: Object.keys(names).map((name) => ({ name })) });
    return page;
  });
  const post = (message) =>
    started.then((page) => page.evaluate((each) => wire.postMessage(each), message)).catch(() => undefined);
  started.catch(() => undefined);
  return {
    joined: (sender) => post({ kind: 'join', sender }),
    left: (sender) => post({ kind: 'leave', sender }),
    hear: ({ source, namespace, data }) => post({ kind: 'up', sender: source, namespace, data: JSON.stringify(data) }),
  };
}

/** By app id. `registered` has the addresses of custom receivers. */
export function appsWith(registered) {
  const custom = Object.entries(registered).map(([id, url]) => [id, (session) => customReceiver(url, session)]);
  const film = (session) => session.report({ displayName: 'Films' }) ?? {};
  return { [DASHCAST]: dashcast, [MEDIA_RECEIVER]: mediaReceiver, F11AF11A: film, ...Object.fromEntries(custom) };
}

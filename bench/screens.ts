import { setTimeout as sleep } from 'node:timers/promises';
import { decodeFrame, textOfCells } from '@edgefax/core/display';
import type { Browser, Page as Tab } from 'playwright-core';
import { launchChromium } from '../scripts/tools/chromium.ts';
import { startDistance } from './distance.ts';
import { type Figure, median, spreadOf } from './figure.ts';
import { paintLatenciesOf, traceOf } from './latency.ts';
import { LONGEST, PAGES, withFilledRuntime } from './setting.ts';

const ROUND_TRIP_MS = 100;
const FAR_MS = 500;
const CHANGE_MS = 30;
const FIRST_ROUND_TRIPS = 6;
const VISITS = 3;
const RUNS = 5;
const KEY_MS = 120;
/** Long enough for a fill to finish. */
const SETTLE_MS = 4000;

const APPS = { viewer: '/?service=bench', receiver: '/receiver/?service=bench' };

/** One page for each picture, of those that can be typed. */
const UNLIKE = [
  ...new Map(
    PAGES.filter(({ id }) => /^[1-8]\d\d$/.test(id)).map(({ id, frames }) => [
      textOfCells(decodeFrame(frames[0]), { reveal: false, mosaics: true }).slice(2).join(),
      id,
    ]),
  ).values(),
];

/** Notes when the screen is painted below its header, as the time at which that frame has been made. */
const WATCH = `{
  const { putImageData } = CanvasRenderingContext2D.prototype;
  const afterFrame = new MessageChannel();
  afterFrame.port1.onmessage = () => painted.push(performance.now());
  window.painted = [];
  CanvasRenderingContext2D.prototype.putImageData = function (image, ...box) {
    putImageData.call(this, image, ...box);
    const isLit = () => new Uint32Array(image.data.buffer).subarray(image.width * (image.height >> 3)).some((pixel) => pixel << 8);
    if (this.canvas.id === 'screen' && box[3] + box[5] > image.height / 12 && (window.pressed || isLit())) {
      performance.mark('painted');
      requestAnimationFrame(() => afterFrame.port2.postMessage(0));
    }
  };
  addEventListener('keydown', () => Object.assign(window, { pressed: true, painted: [] }), true);
}`;

function paintedIn(tab: Tab): Promise<number> {
  return tab.evaluate(async () => {
    const watch = window as unknown as { painted?: number[] };
    for (let waited = 0; !watch.painted?.length; waited += 50) {
      if (waited > 5000) throw new Error(`Nothing was painted at ${location.href}`);
      await new Promise((resolve) => setTimeout(resolve, 50));
    }
    return watch.painted[0];
  });
}

async function visit(
  browser: Browser,
  url: string,
  savesData = false,
): Promise<{ tab: Tab; requests: string[]; first: number }> {
  const tab = await browser.newPage({ viewport: { width: 1280, height: 720 }, reducedMotion: 'reduce' });
  const requests: string[] = [];
  tab.on('request', (request) => request.url().includes('/v1/') && requests.push(request.url()));
  await tab.addInitScript(WATCH);
  if (savesData) await tab.addInitScript("Object.defineProperty(navigator.connection, 'saveData', { value: true })");
  await tab.goto(url, { waitUntil: 'commit' });
  return { tab, requests, first: await paintedIn(tab) };
}

/** From the last digit of each of some pages that do not look alike. */
async function changes(browser: Browser, tab: Tab, count: number): Promise<number[]> {
  const others = UNLIKE.filter((id, at) => at % Math.ceil(UNLIKE.length / count) === 0 && id !== LONGEST.id);
  const ids = [LONGEST.id, ...others];
  const trace = await traceOf(browser, tab, async () => {
    for (const id of ids) {
      await tab.keyboard.type(id, { delay: KEY_MS });
      await paintedIn(tab);
    }
    await sleep(KEY_MS);
  });
  return paintLatenciesOf(trace, 3 * ids.length).filter((_, key) => key % 3 === 2);
}

/** How many pages show a word of their first subpage. */
async function countShown(tab: Tab): Promise<number> {
  let shown = 0;
  for (const { id, frames } of PAGES) {
    await tab.evaluate((page) => {
      history.replaceState(null, '', `/?service=bench&page=${page}`);
      dispatchEvent(new PopStateEvent('popstate'));
    }, id);
    const [title, text] = [await tab.title(), (await tab.textContent('#text')) ?? ''];
    const word =
      /\b[a-z]{4,}\b/i.exec(
        textOfCells(decodeFrame(frames[0]), { reveal: false, mosaics: false }).slice(1).join(' '),
      )?.[0] ?? '';
    if (title.startsWith(id) && !/Trying again|not in this service/.test(text) && text.includes(word)) shown++;
  }
  return shown;
}

/** The median, for visitors who have nothing cached. */
async function firstPicture(browser: Browser, server: string, path: string, roundTrip: number): Promise<number> {
  const distance = await startDistance(server, roundTrip);
  const times: number[] = [];
  while (times.length < VISITS) {
    const { tab, first } = await visit(browser, distance.url + path);
    times.push(first);
    await tab.close();
    await sleep(500);
  }
  distance.close();
  return median(times);
}

/** Round trips are counted by how much longer it takes from further away. */
async function firstPictures(browser: Browser, server: string, app: keyof typeof APPS): Promise<Figure> {
  const times: number[] = [];
  for (const roundTrip of [0, ROUND_TRIP_MS, FAR_MS])
    times.push(await firstPicture(browser, server, APPS[app], roundTrip));
  const [here, near, far] = times;
  const trips = (far - near) / (FAR_MS - ROUND_TRIP_MS);
  return {
    name: `The ${app}’s first picture, in a new browser process`,
    ours: `${trips.toFixed(1)} round trips: ${near.toFixed(0)} ms at ${ROUND_TRIP_MS} ms, and ${far.toFixed(0)} at ${FAR_MS}`,
    beside: `at no distance: ${here.toFixed(0)} ms`,
    target: `≤ ${FIRST_ROUND_TRIPS} round trips`,
    met: trips <= FIRST_ROUND_TRIPS,
  };
}

/** Each run is a first visit, in a process that has compiled nothing. */
async function pageChanges(browser: Browser, server: string, app: keyof typeof APPS): Promise<Figure> {
  const distance = await startDistance(server, ROUND_TRIP_MS);
  async function run(count: number, savesData: boolean): Promise<{ times: number[]; asked: number }> {
    const { tab, requests } = await visit(browser, distance.url + APPS[app], savesData);
    await sleep(SETTLE_MS);
    requests.length = 0;
    const times = await changes(browser, tab, count);
    await tab.close();
    return { times, asked: requests.length };
  }
  const fetched = await run(9, true);
  const runs = [];
  while (runs.length < RUNS) runs.push(await run(60, false));
  distance.close();
  const asked = runs.reduce((sum, each) => sum + each.asked, 0);
  const { text, nearlyAll, dearest } = spreadOf(
    runs.map(({ times }) => times),
    CHANGE_MS,
  );
  return {
    name: `The ${app}, ${ROUND_TRIP_MS} ms from the server: last digit to picture`,
    ours: `${text}; ${asked} requests`,
    beside: `fetching each page, as with Save-Data: ${median(fetched.times).toFixed(0)} ms`,
    target: `99% and the dearest < ${CHANGE_MS} ms, no request`,
    met: Math.max(nearlyAll, dearest) < CHANGE_MS && asked === 0,
  };
}

async function measureApp(browser: Browser, server: string, app: keyof typeof APPS): Promise<Figure[]> {
  const distance = await startDistance(server, ROUND_TRIP_MS);
  const url = distance.url + APPS[app];
  distance.bytes = 0;
  const { tab, requests } = await visit(browser, url);
  await sleep(SETTLE_MS);
  const fill = { bytes: distance.bytes, requests: requests.splice(0).length };
  await changes(browser, tab, 9);
  const session = await tab.context().newCDPSession(tab);
  await session.send('HeapProfiler.collectGarbage');
  const { usedSize } = await session.send('Runtime.getHeapUsage');
  distance.bytes = 0;
  await tab.goto(url);
  await sleep(SETTLE_MS);
  const back = { bytes: distance.bytes, requests: requests.length };
  distance.close();
  const offline: Figure[] = [];
  if (app === 'viewer') {
    await tab.reload();
    await tab.waitForSelector('#offline:visible');
    const shown = await countShown(tab);
    offline.push({
      name: 'Pages that come up after a restart with the server gone',
      ours: `${shown} of ${PAGES.length}`,
      target: 'all',
      met: shown === PAGES.length,
    });
  }
  await tab.close();

  const cost = ({ bytes, requests: count }: typeof fill): string =>
    `${(bytes / 1000).toFixed(0)} KB, ${count} API requests`;
  return [
    await pageChanges(browser, server, app),
    await firstPictures(browser, server, app),
    {
      name: `The ${app}’s first visit, with its own files and the whole service`,
      ours: `${cost(fill)}; a heap of ${(usedSize / 1e6).toFixed(1)} MB`,
      beside: `a return visit: ${cost(back)}`,
      target: '< 1,000 KB',
      met: fill.bytes < 1e6,
    },
    ...offline,
  ];
}

export function screens(): Promise<Figure[]> {
  return withFilledRuntime(undefined, async ({ url }) => {
    const browser = await launchChromium();
    try {
      return [...(await measureApp(browser, url, 'viewer')), ...(await measureApp(browser, url, 'receiver'))];
    } finally {
      await browser.close();
    }
  });
}

import { setTimeout as sleep } from 'node:timers/promises';
import { decodeFrame, textOfCells } from '@edgefax/core/display';
import type { Browser, Page as Tab } from 'playwright-core';
import { launchChromium } from '../scripts/tools/chromium.ts';
import { startDistance } from './distance.ts';
import { type Figure, median, spreadOf } from './figure.ts';
import { paintLatenciesOf, traceOf } from './latency.ts';
import { importInto, LONGEST, PAGES, withServer } from './setting.ts';

const ROUND_TRIP_MS = 100;
const VISITS = 3;
const KEY_MS = 120;
/** Long enough for the service to be downloaded. */
const SETTLE_MS = 4000;

const VIEWER = '/?service=bench';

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

async function visit(browser: Browser, url: string, savesData = false): Promise<{ tab: Tab; first: number }> {
  const tab = await browser.newPage({ viewport: { width: 1280, height: 720 }, reducedMotion: 'reduce' });
  await tab.addInitScript(WATCH);
  if (savesData) await tab.addInitScript("Object.defineProperty(navigator.connection, 'saveData', { value: true })");
  await tab.goto(url, { waitUntil: 'commit' });
  return { tab, first: await paintedIn(tab) };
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
async function firstPicture(browser: Browser, server: string, roundTrip: number): Promise<number> {
  const distance = await startDistance(server, roundTrip);
  const times: number[] = [];
  while (times.length < VISITS) {
    const { tab, first } = await visit(browser, distance.url + VIEWER);
    times.push(first);
    await tab.close();
    await sleep(500);
  }
  distance.close();
  return median(times);
}

async function pageChanges(browser: Browser, server: string): Promise<Figure> {
  const distance = await startDistance(server, ROUND_TRIP_MS);
  async function run(count: number, savesData: boolean): Promise<number[]> {
    const { tab } = await visit(browser, distance.url + VIEWER, savesData);
    await sleep(SETTLE_MS);
    return changes(browser, tab, count).finally(() => tab.close());
  }
  const fetched = await run(9, true);
  const times = [...(await run(60, false)), ...(await run(60, false))];
  distance.close();
  return {
    name: 'From the last digit to the picture',
    ours: spreadOf(times),
    beside: `fetching each page, as with Save-Data: ${median(fetched).toFixed(0)} ms`,
  };
}

async function download(browser: Browser, server: string): Promise<Figure> {
  const distance = await startDistance(server, ROUND_TRIP_MS);
  const { tab } = await visit(browser, distance.url + VIEWER);
  await sleep(SETTLE_MS);
  const first = distance.bytes;
  await tab.goto(distance.url + VIEWER);
  await sleep(SETTLE_MS);
  distance.close();
  await tab.reload();
  await tab.waitForSelector('#offline:visible');
  return {
    name: 'A first visit’s download',
    ours: `${(first / 1000).toFixed(0)} KB. Then ${await countShown(tab)} of ${PAGES.length} pages come up offline`,
    beside: `a return visit: ${((distance.bytes - first) / 1000).toFixed(0)} KB`,
  };
}

export function screens(): Promise<Figure[]> {
  return withServer(async (url) => {
    await importInto(url);
    const browser = await launchChromium();
    try {
      const [far, near] = [await firstPicture(browser, url, ROUND_TRIP_MS), await firstPicture(browser, url, 0)];
      return [
        {
          name: 'The viewer’s first picture',
          ours: `${far.toFixed(0)} ms`,
          beside: `at no distance: ${near.toFixed(0)} ms`,
        },
        await pageChanges(browser, url),
        await download(browser, url),
      ];
    } finally {
      await browser.close();
    }
  });
}

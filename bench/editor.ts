import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { writePage } from '@edgefax/core/formats';
import { codesOfText, createFrame, type Page } from '@edgefax/core/pages';
import type { Browser, Page as Tab } from 'playwright-core';
import { withParity } from '../packages/core/src/packets/hamming.ts';
import { launchChromium } from '../scripts/tools/chromium.ts';
import { type Figure, median, timed } from './figure.ts';
import { edgefax, importInto, LONGEST, PAGES, put, TOKEN, until, withServer } from './setting.ts';

const FRAME_MS = 16;
const RUNS = 5;
const GAP_MS = 40;
const SETTLE_MS = 200;
/** A frame then starts when there is something to draw, and does not first wait up to 17 ms for the display. */
const UNPACED = ['--disable-frame-rate-limit'];
const LIVE_MS = 500;
const VIEWPORT = { width: 1366, height: 768 };

/** Of runs that each have the same events, the slowest event by its median. One slow run of it is the computer's doing. */
const dearestOf = (runs: number[][]): number =>
  Math.max(...runs[0].map((_, event) => median(runs.map((run) => run[event]))));

function spreadOf(runs: number[][]): string {
  const times = runs.flat();
  const late = times.filter((time) => time > FRAME_MS).length;
  return `${median(times).toFixed(1)} ms, the dearest ${dearestOf(runs).toFixed(1)}; ${late} of ${times.length} late, the slowest ${Math.max(...times).toFixed(0)}`;
}

const typeIn = (tab: Tab, index: number): Promise<void> =>
  tab.keyboard.press(index % 30 === 29 ? 'Enter' : 'WORDS '[index % 6]);

async function openEditor(browser: Browser, url: string, page: string): Promise<Tab> {
  const tab = await browser.newPage({ viewport: VIEWPORT });
  await tab.addInitScript((token) => sessionStorage.setItem('edgefax.token', token), TOKEN);
  await tab.goto(`${url}/editor/?service=bench&page=${page}`);
  await tab.waitForSelector('#where:not(:empty)');
  await sleep(1500);
  return tab;
}

/** In the page: adds to `times` the wait from each event's own time stamp to the end of the frame that follows it. */
function watchEvents(): void {
  const times: number[] = [];
  Object.assign(window, { times });
  function watch({ timeStamp }: Event): void {
    requestAnimationFrame(() => {
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = () => times.push(performance.now() - timeStamp);
      port2.postMessage(undefined);
    });
  }
  for (const type of ['keydown', 'pointermove', 'pointerup']) addEventListener(type, watch, true);
}

/** How long each of some actions takes to be drawn. Each must be one event. */
async function timesOf(tab: Tab, count: number, act: (index: number) => Promise<void>): Promise<number[]> {
  const take = (): Promise<number[]> => tab.evaluate(() => (window as unknown as { times: number[] }).times.splice(0));
  await sleep(SETTLE_MS);
  await take();
  for (let index = 0; index < count; index++) await act(index).then(() => sleep(GAP_MS));
  const times = await take();
  if (times.length !== count) throw new Error(`${times.length} of ${count} events were drawn.`);
  return times;
}

async function drawing(tab: Tab): Promise<number[][]> {
  await tab.evaluate(watchEvents);
  const type = (index: number): Promise<void> => typeIn(tab, index);
  const codes = await timesOf(tab, 60, type);
  await tab.click('[aria-label="Paint in red"]');
  const painted = await timesOf(tab, 60, type);
  await tab.click('button[data-tool=brush]');
  const { x, y, width, height } = (await tab.locator('#cells').boundingBox()) ?? { x: 0, y: 0, width: 0, height: 0 };
  const move = (index: number): Promise<void> =>
    tab.mouse.move(x + width * (0.1 + index / 75), y + height * (0.5 + 0.35 * Math.sin(index / 9)));
  await move(0);
  await tab.mouse.down();
  const brush = await timesOf(tab, 60, (index) => (index < 59 ? move(index + 1) : tab.mouse.up()));
  await tab.close();
  return [codes, painted, brush];
}

async function plainTyping(browser: Browser): Promise<number[]> {
  const tab = await browser.newPage({ viewport: VIEWPORT });
  await tab.setContent('<textarea cols="40" rows="25" autofocus></textarea>');
  await tab.evaluate(watchEvents);
  const times = await timesOf(tab, 180, (index) => typeIn(tab, index));
  await tab.close();
  return times;
}

/** The page with the longest carousel, and the one whose first subpage has the most changes of colour. */
function hardPages(): Page[] {
  const colours = ({ frames: [frame] }: Page): number =>
    frame.function === 0 && frame.coding === 0 ? frame.codes.filter((code) => code >= 0x11 && code <= 0x17).length : 0;
  return [PAGES[0], LONGEST, PAGES.reduce((a, b) => (colours(b) > colours(a) ? b : a))];
}

/** From each key of a line that is typed at a steady pace, to a screen and to the transmitter's output. */
async function live(browser: Browser, url: string): Promise<Figure> {
  await put(`${url}/v1/services/bench/pages/199`, writePage({ id: '199', frames: [createFrame()] }, 'tti') as string);
  const pi = edgefax(['transmit', '--url', url, '--service', 'bench']);
  const letters = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789';
  const aired: number[] = [];
  let recent = Buffer.alloc(0);
  pi.stdout.on('data', (chunk) => {
    recent = Buffer.concat([recent.subarray(-84), chunk]);
    const next = (): Buffer => Buffer.from(codesOfText(`>>${letters.slice(0, aired.length + 1)}`).map(withParity));
    while (aired.length < letters.length && recent.includes(next())) aired.push(Date.now());
  });
  const screen = await browser.newPage();
  await screen.goto(`${url}/?service=bench&page=199`);
  const shown: number[] = [];
  await screen.exposeFunction('seen', (text: string) => {
    while (text.includes(`>>${letters.slice(0, shown.length + 1)}`) && shown.length < letters.length)
      shown.push(Date.now());
  });
  await screen.evaluate(() => {
    const text = document.getElementById('text') as HTMLElement;
    const { seen } = window as unknown as { seen(text: string | null): void };
    new MutationObserver(() => seen(text.textContent)).observe(text, {
      childList: true,
      characterData: true,
      subtree: true,
    });
  });
  const tab = await openEditor(browser, url, '199');
  await tab.check('#live');
  await tab.keyboard.type('>>');
  await sleep(3000);
  const typed: number[] = [];
  for (const letter of letters) {
    typed.push(Date.now());
    await sleep(130 - (await timed(() => tab.keyboard.press(letter))));
  }
  await until(() => aired.length === letters.length && shown.length === letters.length);
  pi.kill();
  await once(pi, 'close');
  const delays = [shown, aired].map((times) => times.map((time, index) => time - typed[index]));
  const [toScreen, toAir] = delays.map((times) => `${median(times)} ms, slowest ${Math.max(...times)}`);
  return {
    name: 'A live keystroke, at 8 a second',
    ours: `to a screen ${toScreen}; to the air ${toAir}`,
    target: `≤ ${LIVE_MS} ms`,
    met: Math.max(...delays.flat()) <= LIVE_MS,
  };
}

export function editor(): Promise<Figure[]> {
  return withServer(async (url) => {
    await importInto(url);
    const browser = await launchChromium(UNPACED);
    const kinds = ['a keystroke', 'a keystroke in paint mode', 'a move of the brush'];
    const runs = kinds.map((): number[][] => []);
    const baseline: number[][] = [];
    for (let run = 0; run < RUNS; run++) {
      const pages: number[][][] = [];
      for (const { id } of hardPages()) pages.push(await drawing(await openEditor(browser, url, id)));
      for (const [kind, times] of runs.entries()) times.push(pages.flatMap((page) => page[kind]));
      baseline.push(await plainTyping(browser));
    }
    const figures = kinds.map(
      (name, kind): Figure => ({
        name: `In the editor, ${name}`,
        ours: spreadOf(runs[kind]),
        beside: `a key in a plain text area: ${spreadOf(baseline)}`,
        target: `the dearest ≤ ${FRAME_MS} ms`,
        met: dearestOf(runs[kind]) <= FRAME_MS,
      }),
    );
    figures.push(await live(browser, url));
    await browser.close();
    return figures;
  });
}

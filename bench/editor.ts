import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { writePage } from '@edgefax/core/formats';
import { codesOfText, createFrame, type Page } from '@edgefax/core/pages';
import type { Browser, Page as Tab } from 'playwright-core';
import { withParity } from '../packages/core/src/packets/hamming.ts';
import { launchChromium } from '../scripts/tools/chromium.ts';
import { type Figure, median, spreadOf, timed } from './figure.ts';
import { latenciesOf, traceOf } from './latency.ts';
import { edgefax, importInto, LONGEST, PAGES, put, TOKEN, until, withServer } from './setting.ts';

const FRAME_MS = 16;
const RUNS = 5;
const GAP_MS = 40;
const SETTLE_MS = 200;
/** From a page's opening to its first key. */
const OPENING_MS = 1500;
const EVENTS = 60;
/** A frame then starts when there is something to draw, and does not first wait up to 17 ms for the display. */
const UNPACED = ['--disable-frame-rate-limit'];
const LIVE_MS = 500;
const VIEWPORT = { width: 1366, height: 768 };

const typeIn = (tab: Tab, index: number): Promise<void> =>
  tab.keyboard.press(index % 30 === 29 ? 'Enter' : 'WORDS '[index % 6]);

async function openEditor(browser: Browser, url: string, page: string): Promise<Tab> {
  const tab = await browser.newPage({ viewport: VIEWPORT });
  await tab.addInitScript((token) => sessionStorage.setItem('edgefax.token', token), TOKEN);
  await tab.goto(`${url}/editor/?service=bench&page=${page}`);
  await tab.waitForSelector('#where:not(:empty)');
  return tab;
}

async function repeat(count: number, act: (index: number) => Promise<void>): Promise<void> {
  await sleep(SETTLE_MS);
  for (let index = 0; index < count; index++) await act(index).then(() => sleep(GAP_MS));
}

async function typeAndDraw(tab: Tab): Promise<void> {
  await sleep(OPENING_MS);
  await repeat(EVENTS, (index) => typeIn(tab, index));
  await tab.click('[aria-label="Paint in red"]');
  await repeat(EVENTS, (index) => typeIn(tab, index));
  await tab.click('button[data-tool=brush]');
  const { x, y, width, height } = (await tab.locator('#cells').boundingBox()) ?? { x: 0, y: 0, width: 0, height: 0 };
  const move = (index: number): Promise<void> =>
    tab.mouse.move(x + width * (0.1 + index / 75), y + height * (0.5 + 0.35 * Math.sin(index / 9)));
  await move(0);
  await repeat(EVENTS, (index) => {
    if (index === 0) return tab.mouse.down();
    return index < EVENTS - 1 ? move(index) : tab.mouse.up();
  });
}

async function drawing(browser: Browser, tab: Tab): Promise<number[][]> {
  const trace = await traceOf(browser, tab, () => typeAndDraw(tab));
  await tab.close();
  const keys = latenciesOf(trace, 'KEY_PRESSED', 2 * EVENTS);
  // The clicks before the stroke were on buttons.
  const [press, release] = ['MOUSE_PRESSED', 'MOUSE_RELEASED'].map((type) => latenciesOf(trace, type, 3)[2]);
  const moves = latenciesOf(trace, 'MOUSE_DRAGGED', EVENTS - 2);
  return [keys.slice(0, EVENTS), keys.slice(EVENTS), [press, ...moves, release]];
}

async function plainTyping(browser: Browser): Promise<number[]> {
  const tab = await browser.newPage({ viewport: VIEWPORT });
  await tab.setContent('<textarea cols="40" rows="25" autofocus></textarea>');
  const trace = await traceOf(browser, tab, async () => {
    await sleep(OPENING_MS);
    await repeat(3 * EVENTS, (index) => typeIn(tab, index));
  });
  await tab.close();
  return latenciesOf(trace, 'KEY_PRESSED', 3 * EVENTS);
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
    await sleep(Math.max(0, 130 - (await timed(() => tab.keyboard.press(letter)))));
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
      for (const { id } of hardPages()) pages.push(await drawing(browser, await openEditor(browser, url, id)));
      for (const [kind, times] of runs.entries()) times.push(pages.flatMap((page) => page[kind]));
      baseline.push(await plainTyping(browser));
    }
    const figures = kinds.map((name, kind): Figure => {
      const { text, nearlyAll, dearest } = spreadOf(runs[kind], FRAME_MS);
      return {
        name: `In the editor, ${name}`,
        ours: text,
        beside: `a key in a plain text area: ${spreadOf(baseline, FRAME_MS).text}`,
        target: `99% and the dearest ≤ ${FRAME_MS} ms`,
        met: Math.max(nearlyAll, dearest) <= FRAME_MS,
      };
    });
    figures.push(await live(browser, url));
    await browser.close();
    return figures;
  });
}

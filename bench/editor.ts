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

const GAP_MS = 40;
/** From a page's opening to its first key. */
const OPENING_MS = 1500;
const EVENTS = 120;
/** A frame then starts when there is something to draw, and does not first wait up to 17 ms for the display. */
const UNPACED = ['--disable-frame-rate-limit'];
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

async function typing(browser: Browser, tab: Tab): Promise<number[]> {
  const trace = await traceOf(browser, tab, async () => {
    await sleep(OPENING_MS);
    for (let index = 0; index < EVENTS; index++) await typeIn(tab, index).then(() => sleep(GAP_MS));
  });
  await tab.close();
  return latenciesOf(trace, EVENTS);
}

/** The first page, the longest carousel, and the one whose first subpage has the most changes of colour. */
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
  const [toScreen, toAir] = [shown, aired].map((times) => median(times.map((time, index) => time - typed[index])));
  return { name: 'A live keystroke reaches a screen', ours: `${toScreen} ms`, beside: `and the air: ${toAir} ms` };
}

export function editor(): Promise<Figure[]> {
  return withServer(async (url) => {
    await importInto(url);
    const browser = await launchChromium(UNPACED);
    const times: number[] = [];
    for (const { id } of hardPages()) times.push(...(await typing(browser, await openEditor(browser, url, id))));
    const plain = await browser.newPage({ viewport: VIEWPORT });
    await plain.setContent('<textarea cols="40" rows="25" autofocus></textarea>');
    const beside = `a plain text area: ${spreadOf(await typing(browser, plain))}`;
    const figures = [{ name: 'A keystroke in the editor', ours: spreadOf(times), beside }, await live(browser, url)];
    await browser.close();
    return figures;
  });
}

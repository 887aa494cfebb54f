import { readFileSync } from 'node:fs';
import { decodeDisplay } from '@edgefax/core/display';
import { fullRows, linkedPagesOf, linkedToJson } from '@edgefax/core/internal';
import { COLUMNS, createFrame, frameToJson, type Page, pack } from '@edgefax/core/pages';
import { buildSync } from 'esbuild';
import type { Browser } from 'playwright-core';
import { launchChromium } from '../scripts/tools/chromium.ts';
import type { Figure } from './figure.ts';
import { LEVEL_SETS, PAGES } from './setting.ts';

// Each defines `show(item)`, drawing 648 pixels high: 1280 by 720 less the overscan margin.
const OURS = `import { createFrame, frameFromJson, unpack } from '@edgefax/core'; import { Screen } from '@edgefax/screen';
  import * as enhanced from '@edgefax/screen/enhanced';
  document.body.innerHTML = '<div><canvas style="width:calc(778px*var(--wide,1));height:648px"></canvas></div>';
  const screen = new Screen(document.querySelector('canvas'), undefined, async () => enhanced);
  window.show = (item) => {
    if (item[0] !== '{') return screen.show(createFrame({ codes: unpack(item) }));
    const { frame, context } = JSON.parse(item);
    screen.show(frameFromJson(frame), context);
  };`;
const PEER = `document.body.innerHTML = '<div id="peer"></div>';
  const peer = ttx.Teletext(); peer.addTo('#peer'); peer.setHeight(648);
  window.show = (packed) => peer.loadPageFromEncodedString(packed);`;

/** For each run of pages, milliseconds of the main thread for a change, with the style, layout and painting that it causes. */
async function measure(browser: Browser, script: string, runs: string[][]): Promise<number[]> {
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  await page.addScriptTag({ content: script });
  const session = await page.context().newCDPSession(page);
  await session.send('Performance.enable');
  const busy = async (): Promise<number> =>
    (await session.send('Performance.getMetrics')).metrics.find(({ name }) => name === 'TaskDuration')?.value ??
    Number.NaN;
  const showAll = (list: string[]): Promise<void> =>
    page.evaluate(async (all) => {
      for (const packed of all) {
        (window as unknown as { show(packed: string): void }).show(packed);
        await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
      }
    }, list);
  await showAll(runs.flat().slice(0, 40));
  const times: number[] = [];
  for (const pages of runs) {
    const before = await busy();
    await showAll(pages);
    times.push((1000 * ((await busy()) - before)) / pages.length);
  }
  await page.close();
  return times;
}

interface EnhancedFrame {
  name: string;
  item: string;
  /** Whether it has side panels, so that the canvas changes shape both on the way to it and on the way back. */
  isWide: boolean;
}

/** Each frame that has anything of Level 2.5, as a screen is given it. */
function enhancedFrames(pages: Page[]): EnhancedFrame[] {
  return pages.flatMap((page) => {
    const findPage = (id: string): Page | undefined => pages.find((other) => other.id === id);
    const linked = linkedToJson(linkedPagesOf(page, findPage));
    const isLinked = Object.values(linked).some(Boolean);
    return page.frames
      .filter(
        (frame) => frame.function === 0 && (isLinked || frame.packets.some(({ row }) => row === 26 || row === 28)),
      )
      .map((frame) => ({
        name: `${page.id}/${frame.number}`,
        item: JSON.stringify({ frame: frameToJson(frame), context: { page: page.id, linked } }),
        isWide: fullRows(decodeDisplay(frame, { page: page.id, findPage }))[0].length > COLUMNS,
      }));
  });
}

/** A frame takes turns with a blank one. Gives the name of the slowest, and its milliseconds there and back. */
async function dearestOf(browser: Browser, script: string, frames: EnhancedFrame[]): Promise<[string, number]> {
  const blank = pack(createFrame().codes);
  const timesOf = (some: EnhancedFrame[], count: number): Promise<number[]> =>
    measure(
      browser,
      script,
      some.map(({ item }) => new Array(count).fill([item, blank]).flat()),
    );
  const rough = await timesOf(frames, 3);
  const dearest = [...frames.keys()]
    .sort((a, b) => rough[b] - rough[a])
    .slice(0, 8)
    .map((index) => frames[index]);
  const times = await timesOf(dearest, 20);
  const worst = Math.max(...times);
  return [dearest[times.indexOf(worst)].name, 2 * worst];
}

export async function paint(): Promise<Figure[]> {
  const pages = PAGES.map(({ frames }) => pack(frames[0].codes));
  const bundled = buildSync({
    stdin: { contents: OURS, resolveDir: '.' },
    bundle: true,
    write: false,
    target: 'chrome70',
    conditions: ['edgefax-source'],
  });
  const browser = await launchChromium();
  const script = bundled.outputFiles[0].text;
  const [ours] = await measure(browser, script, [pages]);
  const frames = [PAGES, ...LEVEL_SETS].flatMap(enhancedFrames);
  const narrow = frames.filter(({ isWide }) => !isWide);
  const wide = frames.filter(({ isWide }) => isWide);
  const [narrowName, narrowTime] = await dearestOf(browser, script, narrow);
  const [wideName, wideTime] = await dearestOf(browser, script, wide);
  const [peer] = await measure(
    browser,
    `${readFileSync('node_modules/@techandsoftware/teletext/dist/teletext.umd.min.js', 'utf8')}\n;${PEER}`,
    [pages],
  );
  await browser.close();
  const figure = (name: string, time: number, note: string, times: number): Figure => ({
    name,
    ours: `${time.toFixed(1)} ms, ${(peer / time).toFixed(1)}× faster${note}`,
    beside: `@techandsoftware/teletext, unsmoothed, at Level 1: ${peer.toFixed(1)} ms`,
    target: `${times}×`,
    met: peer / time >= times,
  });
  return [
    figure('Page change in Chromium, smoothed', ours, '', 5),
    figure(`The dearest of ${narrow.length} Level 2.5 frames, there and back`, narrowTime, ` (${narrowName})`, 3),
    figure(`The dearest of ${wide.length} with side panels, each way`, wideTime / 2, ` (${wideName})`, 3),
  ];
}

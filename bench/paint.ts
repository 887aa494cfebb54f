import { readFileSync } from 'node:fs';
import { decodeDisplay } from '@edgefax/core/display';
import { fullRows, linkedPagesOf, linkedToJson } from '@edgefax/core/internal';
import { COLUMNS, createFrame, frameToJson, type Page, pack } from '@edgefax/core/pages';
import { buildSync } from 'esbuild';
import type { Browser } from 'playwright-core';
import { launchChromium } from '../scripts/tools/chromium.ts';
import { mainThreadClock } from './browser.ts';
import { type Figure, median } from './figure.ts';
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

interface Stage {
  /** The main thread's milliseconds for each of some changes, with the style, layout and painting that they cause. */
  timeOf(items: string[]): Promise<number>;
  close(): Promise<void>;
}

async function openStage(browser: Browser, script: string, warmUp: string[]): Promise<Stage> {
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  await page.addScriptTag({ content: script });
  const busy = await mainThreadClock(page);
  async function timeOf(items: string[]): Promise<number> {
    const before = await busy();
    await page.evaluate(async (all) => {
      for (const item of all) {
        (window as unknown as { show(item: string): void }).show(item);
        await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
      }
    }, items);
    return ((await busy()) - before) / items.length;
  }
  await timeOf(warmUp.slice(0, 40));
  return { timeOf, close: () => page.close() };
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

/** A frame takes turns with a blank one. Gives the name of the slowest, and its median in the slower direction. */
async function dearestOf(stage: Stage, frames: EnhancedFrame[]): Promise<[string, number]> {
  const blank = pack(createFrame().codes);
  async function ranked(some: EnhancedFrame[], count: number): Promise<[EnhancedFrame, number][]> {
    const times: [EnhancedFrame, number][] = [];
    for (const frame of some) {
      const [there, back]: number[][] = [[], []];
      for (let turn = 0; turn < count; turn++) {
        there.push(await stage.timeOf([frame.item]));
        back.push(await stage.timeOf([blank]));
      }
      times.push([frame, Math.max(median(there), median(back))]);
    }
    return times.sort(([, a], [, b]) => b - a);
  }
  const dearest = (await ranked(frames, 3)).slice(0, 8).map(([frame]) => frame);
  const [[{ name }, time]] = await ranked(dearest, 21);
  return [name, time];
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
  const frames = [PAGES, ...LEVEL_SETS].flatMap(enhancedFrames);
  const narrow = frames.filter(({ isWide }) => !isWide);
  const wide = frames.filter(({ isWide }) => isWide);
  const stage = await openStage(browser, script, pages);
  const ours = await stage.timeOf(pages);
  const [narrowName, narrowTime] = await dearestOf(stage, narrow);
  const widening = await stage.timeOf([wide[0].item]);
  const [wideName, wideTime] = await dearestOf(stage, wide);
  await stage.close();
  const peerScript = readFileSync('node_modules/@techandsoftware/teletext/dist/teletext.umd.min.js', 'utf8');
  const peer = await (await openStage(browser, `${peerScript}\n;${PEER}`, pages)).timeOf(pages);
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
    figure(`The dearest of ${narrow.length} Level 2.5 frames`, narrowTime, ` (${narrowName})`, 3),
    figure(`The dearest of ${wide.length} with side panels`, wideTime, ` (${wideName})`, 3),
    {
      name: 'A television’s first page with side panels, which enlarges its canvas',
      ours: `${widening.toFixed(1)} ms`,
    },
  ];
}

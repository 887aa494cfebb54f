import { readFileSync } from 'node:fs';
import { decodeDisplay } from '@edgefax/core/display';
import { fullRows, linkedPagesOf, linkedToJson } from '@edgefax/core/internal';
import { COLUMNS, createFrame, frameToJson, type Page, pack } from '@edgefax/core/pages';
import { buildSync } from 'esbuild';
import type { Browser } from 'playwright-core';
import { launchChromium } from '../scripts/tools/chromium.ts';
import { mainThreadTimer, type ThreadTime } from './browser.ts';
import { type Figure, median } from './figure.ts';
import { BEFORE_LEVELS, packagesAt } from './release.ts';
import { LEVEL_SETS, PAGES } from './setting.ts';

// Each defines `show(item)`, drawing 648 pixels high: 1280 by 720 less the overscan margin.
const OURS = `import { createFrame, frameFromJson, unpack } from '@edgefax/core'; import { Screen } from '@edgefax/screen';
  import * as enhanced from '@edgefax/screen/enhanced';
  document.body.innerHTML = '<div><canvas style="width:calc(778px*var(--wide,1));height:648px"></canvas></div>';
  const screen = new Screen(document.querySelector('canvas'), undefined, async () => enhanced);
  window.show = (item) => {
    if (item === 'room') return screen.makeRoom();
    if (item[0] !== '{') return screen.show(createFrame({ codes: unpack(item) }));
    const { frame, context } = JSON.parse(item);
    screen.show(frameFromJson(frame), context);
    return screen.drawn;
  };`;
const RELEASED = `import { createFrame, unpack } from '@edgefax/core'; import { Screen } from '@edgefax/screen';
  document.body.innerHTML = '<div><canvas style="width:778px;height:648px"></canvas></div>';
  const screen = new Screen(document.querySelector('canvas'));
  window.show = (packed) => screen.show(createFrame({ codes: unpack(packed) }));`;
const PEER = `document.body.innerHTML = '<div id="peer"></div>';
  const peer = ttx.Teletext(); peer.addTo('#peer'); peer.setHeight(648);
  window.show = (packed) => peer.loadPageFromEncodedString(packed);`;

const WARM_UP = 40;
/** Each has new tabs, since the same code can run a tenth quicker in one process than in another. */
const ROUNDS = 8;
/** How many pages one stage shows before the other has its turn. */
const TURN = 20;

function bundled(contents: string, alias: Record<string, string> = {}): string {
  const { outputFiles } = buildSync({
    stdin: { contents, resolveDir: '.' },
    bundle: true,
    write: false,
    minify: true,
    target: 'chrome70',
    conditions: ['edgefax-source'],
    nodePaths: ['node_modules'],
    alias,
  });
  return outputFiles[0].text;
}

interface Stage {
  /** The main thread's milliseconds for each of some changes, with the style, layout and painting that they cause. */
  timeOf(items: string[]): Promise<number>;
  close(): Promise<void>;
}

async function openStage(
  browser: Browser,
  script: string,
  warmUp: string[],
  kind: keyof ThreadTime = 'busy',
): Promise<Stage> {
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  await page.addScriptTag({ content: script });
  const timer = await mainThreadTimer(page);
  async function timeOf(items: string[]): Promise<number> {
    const time = await timer(() =>
      page.evaluate(async (all) => {
        for (const item of all) {
          await (window as unknown as { show(item: string): unknown }).show(item);
          await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
        }
      }, items),
    );
    return time[kind] / items.length;
  }
  await timeOf(warmUp);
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

/** What an item costs the first time, after some others. It is the median of a few new tabs. */
async function firstTime(browser: Browser, script: string, before: string[], item: string): Promise<number> {
  const times: number[] = [];
  for (let round = 0; round < 5; round++) {
    const stage = await openStage(browser, script, before);
    times.push(await stage.timeOf([item]));
    await stage.close();
  }
  return median(times);
}

/** The two take short turns at the same pages, so that a busy moment falls on both alike. */
async function besideRelease(browser: Browser, script: string, pages: string[]): Promise<Figure> {
  const name = 'A Level 1 page change, beside the code that had no Level 2.5';
  const alias = packagesAt(BEFORE_LEVELS, ['core', 'client', 'screen']);
  if (!alias) return { name, ours: `not measured: git has no commit ${BEFORE_LEVELS}` };
  const scripts = [script, bundled(RELEASED, alias)];
  const times: number[][] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    const stages = await Promise.all(scripts.map((each) => openStage(browser, each, pages.slice(0, WARM_UP), 'cpu')));
    for (let first = (round % 2) * TURN; first < pages.length; first += 2 * TURN)
      for (const side of times[0].length % 2 ? [0, 1] : [1, 0])
        times[side].push(await stages[side].timeOf(pages.slice(first, first + TURN)));
    for (const stage of stages) await stage.close();
  }
  const share = median(times[0].map((time, turn) => time / times[1][turn]));
  return {
    name,
    ours: `${median(times[0]).toFixed(1)} ms, ${share.toFixed(2)}× the time`,
    beside: `${BEFORE_LEVELS}: ${median(times[1]).toFixed(1)} ms`,
    target: 'no slower',
    met: share <= 1,
  };
}

export async function paint(): Promise<Figure[]> {
  const pages = PAGES.map(({ frames }) => pack(frames[0].codes));
  const browser = await launchChromium();
  const script = bundled(OURS);
  const frames = [PAGES, ...LEVEL_SETS].flatMap(enhancedFrames);
  const narrow = frames.filter(({ isWide }) => !isWide);
  const wide = frames.filter(({ isWide }) => isWide);
  const stage = await openStage(browser, script, pages.slice(0, WARM_UP));
  const ours = await stage.timeOf(pages);
  const [narrowName, narrowTime] = await dearestOf(stage, narrow);
  const [wideName, wideTime] = await dearestOf(stage, wide);
  await stage.close();
  const before = [...pages.slice(0, WARM_UP), ...narrow.slice(0, 20).map(({ item }) => item)];
  const widening = await firstTime(browser, script, before.toSpliced(1, 0, 'room'), wide[0].item);
  const growing = await firstTime(browser, script, before, wide[0].item);
  const released = await besideRelease(browser, script, pages);
  const peerScript = `${readFileSync('node_modules/@techandsoftware/teletext/dist/teletext.umd.min.js', 'utf8')}\n;${PEER}`;
  const first = await firstTime(browser, script, [], wide[0].item);
  const peerFirst = await firstTime(browser, peerScript, [], pages[0]);
  const peer = await (await openStage(browser, peerScript, pages.slice(0, WARM_UP))).timeOf(pages);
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
    released,
    figure(`The dearest of ${narrow.length} Level 2.5 frames`, narrowTime, ` (${narrowName})`, 3),
    figure(`The dearest of ${wide.length} with side panels`, wideTime, ` (${wideName})`, 3),
    {
      name: 'One with side panels as a new tab’s first page, before any code is compiled',
      ours: `${first.toFixed(0)} ms`,
      beside: `the same peer’s first page, at Level 1: ${peerFirst.toFixed(0)} ms`,
    },
    {
      name: 'The same later on, in the receiver, which has made room for them',
      ours: `${widening.toFixed(0)} ms`,
      beside: `in another screen, whose canvas must grow: ${growing.toFixed(0)} ms`,
    },
  ];
}

import { readFileSync } from 'node:fs';
import { linkedPagesOf, linkedToJson } from '@edgefax/core/internal';
import { createFrame, frameToJson, type Page, pack } from '@edgefax/core/pages';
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

/** Each frame that has anything of Level 2.5, as a screen is given it. */
function enhancedFrames(pages: Page[]): { name: string; item: string }[] {
  return pages.flatMap((page) => {
    const linked = linkedToJson(linkedPagesOf(page, (id) => pages.find((other) => other.id === id)));
    const isLinked = Object.values(linked).some(Boolean);
    return page.frames
      .filter(
        (frame) => frame.function === 0 && (isLinked || frame.packets.some(({ row }) => row === 26 || row === 28)),
      )
      .map((frame) => ({
        name: `${page.id}/${frame.number}`,
        item: JSON.stringify({ frame: frameToJson(frame), context: { page: page.id, linked } }),
      }));
  });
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
  // A frame takes turns with a blank one, whose own time is taken as nothing: all of a pair's is counted as the frame's.
  const blank = pack(createFrame().codes);
  const pairs = ({ item }: { item: string }, count: number): string[] => new Array(count).fill([item, blank]).flat();
  const rough = await measure(
    browser,
    script,
    frames.map((frame) => pairs(frame, 3)),
  );
  const dearest = [...frames.keys()]
    .sort((a, b) => rough[b] - rough[a])
    .slice(0, 8)
    .map((index) => frames[index]);
  const times = await measure(
    browser,
    script,
    dearest.map((frame) => pairs(frame, 20)),
  );
  const worst = 2 * Math.max(...times);
  const [peer] = await measure(
    browser,
    `${readFileSync('node_modules/@techandsoftware/teletext/dist/teletext.umd.min.js', 'utf8')}\n;${PEER}`,
    [pages],
  );
  await browser.close();
  const beside = `@techandsoftware/teletext, unsmoothed: ${peer.toFixed(1)} ms`;
  return [
    {
      name: 'Page change in Chromium, smoothed',
      ours: `${ours.toFixed(1)} ms, ${(peer / ours).toFixed(1)}× faster`,
      beside,
      target: '5×',
      met: peer / ours >= 5,
    },
    {
      name: `The dearest of ${frames.length} Level 2.5 frames, there and back to a blank`,
      ours: `${worst.toFixed(1)} ms, ${(peer / worst).toFixed(1)}× faster (${dearest[times.indexOf(worst / 2)].name})`,
      beside: `the same, at Level 1: ${peer.toFixed(1)} ms`,
      target: '3×',
      met: peer / worst >= 3,
    },
  ];
}

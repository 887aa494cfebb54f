import { readFileSync } from 'node:fs';
import { pack } from '@edgefax/core/pages';
import { buildSync } from 'esbuild';
import type { Browser } from 'playwright-core';
import { launchChromium } from '../scripts/tools/chromium.ts';
import type { Figure } from './figure.ts';
import { PAGES } from './setting.ts';

// Each defines `show(packed)`, drawing 648 pixels high: 1280 by 720 less the overscan margin.
const OURS = `import { createFrame, unpack } from '@edgefax/core'; import { Screen } from '@edgefax/screen';
  document.body.innerHTML = '<div><canvas style="width:778px;height:648px"></canvas></div>';
  const screen = new Screen(document.querySelector('canvas'));
  window.show = (packed) => screen.show(createFrame({ codes: unpack(packed) }));`;
const PEER = `document.body.innerHTML = '<div id="peer"></div>';
  const peer = ttx.Teletext(); peer.addTo('#peer'); peer.setHeight(648);
  window.show = (packed) => peer.loadPageFromEncodedString(packed);`;

/** The main thread's mean milliseconds for a change of page, with the style, layout and painting that it causes. */
async function timeOf(browser: Browser, script: string): Promise<string> {
  const tab = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  await tab.addScriptTag({ content: script });
  const session = await tab.context().newCDPSession(tab);
  await session.send('Performance.enable');
  const busy = async (): Promise<number> =>
    (await session.send('Performance.getMetrics')).metrics.find(({ name }) => name === 'TaskDuration')?.value ??
    Number.NaN;
  const before = await busy();
  await tab.evaluate(
    async (pages) => {
      for (const packed of pages) {
        (window as unknown as { show(packed: string): void }).show(packed);
        await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
      }
    },
    PAGES.map(({ frames }) => pack(frames[0].codes)),
  );
  const seconds = (await busy()) - before;
  await tab.close();
  return `${((1000 * seconds) / PAGES.length).toFixed(1)} ms`;
}

export async function paint(): Promise<Figure[]> {
  const { outputFiles } = buildSync({
    stdin: { contents: OURS, resolveDir: '.' },
    bundle: true,
    write: false,
    minify: true,
    target: 'chrome70',
    conditions: ['edgefax-source'],
  });
  const library = readFileSync('node_modules/@techandsoftware/teletext/dist/teletext.umd.min.js', 'utf8');
  const browser = await launchChromium();
  const [ours, peer] = [await timeOf(browser, outputFiles[0].text), await timeOf(browser, `${library}\n;${PEER}`)];
  await browser.close();
  return [{ name: 'Drawing a page, smoothed', ours, beside: `@techandsoftware/teletext, unsmoothed: ${peer}` }];
}

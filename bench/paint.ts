import { readFileSync } from 'node:fs';
import { pack } from '@edgefax/core/pages';
import { buildSync } from 'esbuild';
import type { Browser } from 'playwright-core';
import { launchChromium } from '../scripts/tools/chromium.ts';
import type { Figure } from './figure.ts';
import { PAGES } from './setting.ts';

// Each defines `show(packed)`, drawing 648 pixels high: 1280 by 720 less the overscan margin.
const OURS = `import { createFrame, unpack } from '@edgefax/core'; import { Screen } from '@edgefax/screen';
  document.body.innerHTML = '<canvas style="width:778px;height:648px"></canvas>';
  const screen = new Screen(document.querySelector('canvas'));
  window.show = (packed) => screen.show(createFrame({ codes: unpack(packed) }));`;
const PEER = `document.body.innerHTML = '<div id="peer"></div>';
  const peer = ttx.Teletext(); peer.addTo('#peer'); peer.setHeight(648);
  window.show = (packed) => peer.loadPageFromEncodedString(packed);`;

/** Milliseconds of the main thread for each change, with the style, layout and painting that it causes. */
async function measure(browser: Browser, script: string, pages: string[]): Promise<number> {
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
  await showAll(pages.slice(0, 40));
  const before = await busy();
  await showAll(pages);
  const taken = (await busy()) - before;
  await page.close();
  return (1000 * taken) / pages.length;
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
  const ours = await measure(browser, bundled.outputFiles[0].text, pages);
  const peer = await measure(
    browser,
    `${readFileSync('node_modules/@techandsoftware/teletext/dist/teletext.umd.min.js', 'utf8')}\n;${PEER}`,
    pages,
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
  ];
}

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { decodeFrame, readPages } from '@edgefax/core';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import { sharedBrowser } from '../support/browser.ts';
import { ROOT } from '../support/files.ts';
import { frameOf } from '../support/pages.ts';

const browser = await sharedBrowser();
const script = buildSync({
  entryPoints: [join(ROOT, 'packages/screen/src/painter.ts')],
  bundle: true,
  write: false,
  globalName: 'lib',
  conditions: ['edgefax-source'],
}).outputFiles[0].text;

/**
 * Paints each step over the last, and also on a fresh canvas. Gives the cells repainted, and whether the two show the
 * same picture. Two untouched canvases do not count.
 */
async function paintInTurn(steps) {
  const page = await browser.open('about:blank');
  await page.addScriptTag({ content: script });
  return page.evaluate((list) => {
    const make = () => Object.assign(document.createElement('canvas'), { width: 777, height: 649 });
    const canvas = make();
    const untouched = canvas.toDataURL();
    const painter = new lib.Painter(canvas);
    return JSON.parse(list).map(([cells, view]) => {
      const fresh = make();
      new lib.Painter(fresh).paint(cells, view);
      const wanted = fresh.toDataURL();
      return [painter.paint(cells, view), wanted !== untouched && wanted === canvas.toDataURL()];
    });
  }, JSON.stringify(steps));
}

test('the clock and flashing repaint only their own cells', async () => {
  const at = (time) => decodeFrame(frameOf({ 0: time, 3: '\x08ON\x09 AIR', 5: '\x12 `x~\x7f' }));
  const steps = [
    [at('12:00/00'), {}],
    [at('12:00/01'), {}],
    [at('12:00/01'), { blink: true }],
    [at('12:00/01'), { blink: true }],
  ];
  expect(await paintInTurn(steps.map(([cells, view]) => [cells, { ...view, smooth: true }]))).toEqual([
    [1000, true],
    [1, true],
    [2, true],
    [0, true],
  ]);
});

test('painting only what differs gives the same pixels as painting everything', async () => {
  const frames = ['P200', 'P210', 'P710'].flatMap(
    (name) => readPages(readFileSync(join(ROOT, `demo/${name}.tti`))).pages[0].frames,
  );
  const views = [{ smooth: true }, { smooth: true, mix: true }, { smooth: true }, { grid: true }];
  const results = await paintInTurn(
    frames.flatMap((frame, index) => [
      [decodeFrame(frame), views[0]],
      [decodeFrame(frame), views[index % 4]],
    ]),
  );
  expect(results.filter(([, isSame]) => !isSame)).toEqual([]);
});

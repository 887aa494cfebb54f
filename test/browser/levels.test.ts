// Levels 2.5 and 3.5 on every screen.
import { join } from 'node:path';
import { writePage } from '@edgefax/core';
import { buildSync } from 'esbuild';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { readCanvas, sharedBrowser } from '../support/browser.ts';
import {
  at,
  ink,
  letters,
  levelPages,
  PASSIVE,
  triplet,
  ttiOfPages,
  withObjects,
  x26,
  x28,
} from '../support/enhanced.ts';
import { folder, ROOT } from '../support/files.ts';
import { startWebServer } from '../support/local-servers.ts';
import { frameOf, pageOf } from '../support/pages.ts';
import { edgefax } from '../support/processes.ts';
import { sharedWorker } from '../support/worker.ts';

const [api, browser] = [await sharedWorker(), await sharedBrowser()];
const PAGES = ttiOfPages(levelPages());
const [ORANGE, NAVY, LIME, BLACK] = ['ff8800', '113355', '88cc44', '000000'];

/** The colour on a canvas at a place in cells. After a change of shape, only a part of the canvas is shown. */
const colourOn = (canvas, row, column, columns = 48) =>
  readCanvas(
    canvas,
    (context, [width, height], [x, y]) => {
      const { data } = context.getImageData(x * width, y * height, 1, 1);
      return [...data.slice(0, 3)].map((value) => value.toString(16).padStart(2, '0')).join('');
    },
    [column / columns, row / 25],
  );
const samplesOf = async (canvas) => [
  await colourOn(canvas, 2.5, 1.25),
  await colourOn(canvas, 2.5, 1.75),
  await colourOn(canvas, 4.5, 40.5),
];
const showsEverything = (canvas) => expect.poll(() => samplesOf(canvas)).toEqual([ORANGE, NAVY, LIME]);
const pixelsOf = (png) => sharp(png).removeAlpha().raw().toBuffer({ resolveWithObject: true });

/** Makes a tab ignore some CSS properties, as an older browser would. */
const withoutProperties = (page, unknown) =>
  page.addInitScript((names) => {
    const { setProperty } = CSSStyleDeclaration.prototype;
    CSSStyleDeclaration.prototype.setProperty = function (property, value) {
      if (!names.includes(property)) setProperty.call(this, property, value);
    };
  }, unknown);

async function site(html) {
  const { url } = await startWebServer((_, response) =>
    response.setHeader('Content-Type', 'text/html; charset=utf-8').end(html),
  );
  return url;
}

test('the viewer starts at 2.5, follows changes to linked pages, and remembers another level', async () => {
  const { name, path } = await api.service(PAGES);
  const page = await browser.open(`${api.url}/?service=${name}`);
  const canvas = page.locator('#screen');
  const says = (text) => expect.poll(() => page.textContent('#text')).toMatch(text);
  await showsEverything(canvas);
  await says(/Object\nPanel/);
  // Links are made anew once the service has been downloaded, so this one is found and measured in one step.
  const measured = await page.waitForFunction(() => {
    const found = ['#screen', '[aria-label="Page 200"]'].map((selector) => document.querySelector(selector));
    return found.every(Boolean) && found.map((element) => element.getBoundingClientRect().toJSON());
  });
  const [box, link] = await measured.jsonValue();
  expect([box.width / box.height, (48 * (link.x - box.x)) / box.width]).toEqual([
    expect.closeTo(1.44, 1),
    expect.closeTo(14, 1),
  ]);

  await api.must('POST', `${path}/pages`, ttiOfPages(levelPages({ word: 'Changed', dots: 63 }).slice(2, 4)));
  await says(/Changed/);
  await expect.poll(() => samplesOf(canvas)).toEqual([NAVY, ORANGE, LIME]);
  await page.keyboard.type('101');
  await says(/^Bare\nDefault$/);
  await api.must('DELETE', `${path}/pages/1FE`);
  await says(/^Bare$/);
  await api.must('POST', `${path}/pages`, PAGES);
  await says(/Default/);

  await page.getByLabel('Level').selectOption('1.5');
  await says(/^Bare$/);
  await page.reload();
  await says(/^Bare$/);
  await page.keyboard.type('l');
  await says(/Default/);
  expect(await page.getByLabel('Level').inputValue()).toBe('2.5');
});

test.each([
  ['receiver/', 1],
  ['', 2],
])(
  '/%s at %d pixels to one keeps its buffers through changes of shape, and looks as if it had not',
  async (app, deviceScaleFactor) => {
    const { name } = await api.service(PAGES);
    async function shots(...unknown) {
      const page = await browser.open(`${api.url}/${app}?service=${name}&page=200`, {
        reducedMotion: 'reduce',
        deviceScaleFactor,
        async prepare(each) {
          await each.clock.setFixedTime('2026-01-01T12:00Z');
          await withoutProperties(each, unknown);
        },
      });
      const canvas = page.locator('#screen');
      const seen = [];
      for (const id of ['100', '200', '100']) {
        await expect
          .poll(() => page.keyboard.type(id).then(() => colourOn(canvas, 4.5, 40.5)))
          .toSatisfy((colour) => (colour === LIME) === (id === '100'));
        seen.push({
          png: await canvas.screenshot(),
          size: await canvas.evaluate(({ width, height }) => `${width} ${height}`),
        });
      }
      return seen;
    }
    const [remade, ...kept] = [await shots('object-view-box', 'object-fit'), await shots()];
    if (deviceScaleFactor === 1) kept.push(await shots('object-view-box'));
    const isKept = (seen) => new Set(seen.map(({ size }) => size)).size === 1;
    expect([isKept(remade), kept.every(isKept)]).toEqual([false, true]);
    for (const seen of kept)
      expect(seen.map(({ png }, index) => png.equals(remade[index].png))).toEqual([true, true, true]);
  },
);

test('a television with no view box shows the whole page after it is zoomed', async () => {
  const { name } = await api.service(PAGES);
  const prepare = (each) => withoutProperties(each, ['object-view-box']);
  const page = await browser.open(`${api.url}/receiver/?service=${name}&page=100`, { prepare });
  await showsEverything(page.locator('#screen'));
  await page.keyboard.type('200');
  const fit = () => page.locator('#screen').evaluate((canvas) => [getComputedStyle(canvas).objectFit, canvas.width]);
  await expect.poll(fit).toEqual(['none', 934]);
  const session = await page.context().newCDPSession(page);
  await session.send('Emulation.setDeviceMetricsOverride', {
    width: 1024,
    height: 576,
    deviceScaleFactor: 1.25,
    mobile: false,
  });
  await expect.poll(fit, { timeout: 5000 }).toEqual(['fill', 778]);
});

test('a television gives panels its spare width, colours its margins, and shows a plain page before it fetches the code', async () => {
  const { name } = await api.service(PAGES);
  const requests = [];
  const page = await browser.open(`${api.url}/receiver/?service=${name}&page=200`, {
    prepare: (each) => each.on('request', (request) => requests.push(request.url())),
  });
  const canvas = page.locator('#screen');
  await expect.poll(() => page.locator('#idle').isVisible()).toBe(false);
  await expect.poll(() => requests.some((url) => url.includes('/pages/200'))).toBe(true);
  const plain = await canvas.boundingBox();
  await expect.poll(() => requests.some((url) => url.includes('enhanced'))).toBe(true);
  expect(
    requests
      .flatMap((url) => /enhanced|pages\/\w+|changes/.exec(url) ?? [])
      .filter((each, at, all) => all.indexOf(each) === at),
  ).toEqual(['pages/200', 'changes', 'enhanced']);
  await page.keyboard.type('100');
  await showsEverything(canvas);
  const wide = await canvas.boundingBox();
  expect([wide.height, wide.width / plain.width]).toEqual([plain.height, expect.closeTo(1.2, 2)]);
  const margins = async () => {
    const { data } = await pixelsOf(await page.screenshot());
    return [5, 100, 300].map((y) =>
      data
        .subarray(3 * (1280 * y + 1275))
        .subarray(0, 3)
        .toString('hex'),
    );
  };
  expect(await margins()).toEqual([LIME, NAVY, BLACK]);
  await page.keyboard.type('m');
  await expect.poll(margins).toEqual([BLACK, BLACK, BLACK]);
});

test.each([
  ['', 1366, 768],
  ['', 1441, 901],
  ['receiver/', 1366, 768],
  ['receiver/', 1700, 853],
  ['receiver/', 5120, 720],
])('/%s at %d by %d has each row’s margin level with the row, and out to the edge', async (app, width, height) => {
  const rows = Array.from({ length: 12 }, (_, index) => [triplet(41 + 2 * index, 1, 4)]);
  const { name } = await api.service(
    ttiOfPages([
      pageOf(
        '100',
        frameOf({}, { packets: [...x26(...rows), x28({ substitutes: 1, right: app ? 0 : 1, columns: 8 })] }),
      ),
    ]),
  );
  const page = await browser.open(`${api.url}/${app}?service=${name}&page=100`, { viewport: { width, height } });
  await page.waitForFunction(() => document.getElementById('glass').style.getPropertyValue('--rows'));
  const { x, y, height: tall } = await page.locator('#glass').boundingBox();
  const { data } = await pixelsOf(await page.screenshot());
  const edgesAt = (across) =>
    Array.from({ length: Math.floor(0.95 * tall) }, (_, down) => Math.round(y + 0.03 * tall) + down).filter(
      (down) => data[3 * (down * width + across) + 2] !== data[3 * ((down + 1) * width + across) + 2],
    );
  const inside = edgesAt(Math.round(x) + 3);
  expect(inside).toHaveLength(24);
  expect(edgesAt(app ? 0 : Math.round(x) - 4)).toEqual(inside);
});

test('a television that holds its service draws its first Level 2.5 page at that level straight away', async () => {
  const { name } = await api.service(PAGES);
  const prepare = (each) =>
    each.addInitScript(() => {
      const { putImageData } = CanvasRenderingContext2D.prototype;
      CanvasRenderingContext2D.prototype.putImageData = function (...args) {
        putImageData.apply(this, args);
        if (this.canvas.isConnected && args[6] > this.canvas.height / 12) window.widths?.add(args[0].width);
      };
    });
  const page = await browser.open(`${api.url}/receiver/?service=${name}&page=200`, {
    prepare,
    reducedMotion: 'reduce',
  });
  await page.waitForFunction(() => performance.getEntriesByType('resource').some(({ name }) => /enhanced/.test(name)));
  await page.evaluate(() => {
    window.widths = new Set();
  });
  await page.keyboard.type('100');
  await showsEverything(page.locator('#screen'));
  // At Level 1.5 it would have had no side panel.
  expect(await page.evaluate(() => [...window.widths])).toHaveLength(1);
});

test('a file is cast with the pages beside it, which outlast a reload, and --level sets the screen’s', async () => {
  const files = folder(Object.fromEntries(levelPages().map((page) => [`P${page.id}.tti`, writePage(page, 'tti')])));
  const page = await browser.open(`${api.url}/receiver/`);
  await expect.poll(() => page.textContent('#code')).toMatch(/code \w{6}/);
  const code = (await page.textContent('#code')).slice(-6);
  const cast = async (...flags) =>
    JSON.parse(
      (await edgefax(['cast', join(files, 'P100.tti'), '--screen', code, '--json', ...flags, ...api.flags])).stdout,
    );
  const canvas = page.locator('#screen');
  expect([(await cast()).level, await samplesOf(canvas)]).toEqual(['2.5', [ORANGE, NAVY, LIME]]);
  await page.reload();
  await showsEverything(canvas);
  expect([(await cast('--level', '1')).level, await colourOn(canvas, 2.5, 20)]).toEqual(['1', BLACK]);
});

test('fast phases take turns, and a colour flash alternates', async () => {
  const flash = (column, data) => [triplet(column, 7, data), triplet(column, 1, 0x7f)];
  const packets = x26(at(1), flash(0, 1 + 4 * 4), triplet(1, 1, 0x7f), triplet(2, 1, 0x7f), flash(3, 2), flash(4, 3));
  const { name } = await api.service(writePage(pageOf('100', frameOf({}, { packets })), 'tti'));
  const page = await browser.open(`${api.url}/?service=${name}`, {
    prepare: (each) => each.clock.install({ time: 0 }),
  });
  const canvas = page.locator('#screen');
  await expect.poll(() => colourOn(canvas, 1.5, 4.5, 40)).not.toBe(BLACK);
  const seen = [];
  for (let step = 0; step < 6; step++) {
    await (step === 0 ? page.clock.pauseAt(100_080) : page.clock.runFor(167));
    seen.push(
      (await Promise.all([0, 1, 2, 3, 4].map((column) => colourOn(canvas, 1.5, column + 0.5, 40))))
        .map((colour) => colour[0])
        .join(''),
    );
  }
  expect(seen).toEqual(['f000f', '0f00f', '00f0f', 'f00f7', '0f0f7', '00ff7']);
});

test('the element fetches Level 2.5 when a page has it, and does without if it cannot', async () => {
  const { path } = await api.service(PAGES);
  const url = await site(
    `<script src="${api.url}/sdk/embed.js"></script><teletext-page src="${api.url}${path}" page="200"></teletext-page>`,
  );
  const requests = [];
  const page = await browser.open(url, {
    prepare: (each) => each.on('request', (request) => requests.push(request.url())),
  });
  const set = (tab, name, value) =>
    tab.locator('teletext-page').evaluate((element, pair) => element.setAttribute(...pair), [name, value]);
  const says = (tab, text) => expect.poll(() => tab.locator('pre').textContent()).toMatch(text);
  await says(page, /Plain/);
  const box = await page.locator('teletext-page').boundingBox();
  expect(requests.filter((each) => each.includes('enhanced'))).toEqual([]);
  await set(page, 'page', '100');
  await showsEverything(page.locator('canvas'));
  expect(await page.locator('teletext-page').boundingBox()).toEqual(box);
  await set(page, 'level', '1.5');
  await says(page, /^Level 1 words 200\nx$/);

  const without = await browser.open(url, {
    prepare: (each) => each.route('**/embed-enhanced.js', (route) => route.abort()),
  });
  await set(without, 'page', '100');
  await says(without, /^Level 1 words 200\nx$/);
});

test('React draws it on a canvas, and as text', async () => {
  const { path } = await api.service(PAGES);
  const contents = `import { TeletextEmbed } from '@edgefax/embed/react'; import { createRoot } from 'react-dom/client';
    const page = ${(await api.get(`${path}/pages/100?linked=1`)).text};
    createRoot(root).render(<><TeletextEmbed data="${api.url}${path}" /><TeletextEmbed data={page} renderer="dom" /><TeletextEmbed data={page} renderer="dom" level="1" /></>);`;
  const page = await browser.open(await site('<div id="root"></div>'));
  await page.addScriptTag({
    content: buildSync({
      stdin: { contents, loader: 'jsx', resolveDir: ROOT },
      bundle: true,
      write: false,
      jsx: 'automatic',
    }).outputFiles[0].text,
  });
  await showsEverything(page.locator('canvas'));
  expect((await page.locator('pre').allTextContents()).map((text) => /Object\s+Panel/.test(text))).toEqual([
    true,
    false,
  ]);
  expect(
    await page
      .locator('pre span span')
      .evaluateAll((spans) => spans.some(({ style }) => style.backgroundColor === 'rgb(17, 51, 85)')),
  ).toBe(true);
});

test.each([
  ['svg', {}],
  ['svg', { smooth: true }],
  ['html', {}],
])('Chromium makes of %s %j what the PNG has, in every cell', async (format, options) => {
  const stripes = [6, 7, 8].map((row) => triplet(40 + row, 1, 11 + row));
  const own = (object) => [
    ...stripes,
    at(10),
    triplet(0, 12, 32),
    ink(0, 17),
    triplet(9, 12, 16),
    at(12),
    object,
    at(16),
    triplet(0, 14, 2),
  ];
  const rows = {
    6: '\x13   `p~\x7f}p0',
    7: '\x13 `~\x7f\x7f\x7f\x7f\x7f}0',
    8: '\x13x\x7f\x7f\x7f\x7f\x7f\x7f\x7f\x7ft',
    10: 'Under it Swapped',
    12: '\x0fM M M M',
    16: 'BOLD',
  };
  const packets = [
    ...withObjects(own, [PASSIVE, [letters(1, '.'), letters(4, '.'), at(1), letters(5, '.')]]),
    x28({ colours: [0, 0xf80, 0x135, 0x8c4], substitutes: 1, left: 1, columns: 3 }),
  ];
  const others = levelPages();
  for (const page of [others[0], pageOf('300', frameOf(rows, { packets }))]) {
    const write = (as) =>
      writePage(page, as, { ...options, level: '3.5', findPage: (id) => others.find((other) => other.id === id) });
    const wanted = await pixelsOf(write('png'));
    const tab = await browser.open(await site(`<!doctype html>${write(format)}`));
    await tab.evaluate(() => document.fonts.ready);
    const seen = await pixelsOf(await tab.locator(format === 'svg' ? 'body > svg' : 'pre').screenshot());
    expect(seen.info).toMatchObject({ width: wanted.info.width, height: 600 });
    // Each quarter of a cell, by its mean colour.
    const [a, b] = await Promise.all(
      [wanted, seen].map(({ data, info }) =>
        sharp(data, { raw: info })
          .resize(info.width / 9, 50, { kernel: 'linear' })
          .raw()
          .toBuffer(),
      ),
    );
    const across = wanted.info.width / 9;
    const wrong = [...a.keys()]
      .filter((index) => Math.abs(a[index] - b[index]) > 30)
      .map((index) => `${Math.floor(index / 6 / across)},${(Math.floor(index / 3) % across) >> 1}`);
    expect([...new Set(wrong)]).toEqual([]);
  }
});

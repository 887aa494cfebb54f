// The documented examples, built from the packed package in a folder outside the workspace.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { pack } from '@edgefax/core';
import { encode } from '@edgefax/embed/animation';
import { buildSync } from 'esbuild';
import { describe, expect, test } from 'vitest';
import { EMBED_SCRIPT, smallScript } from '../../scripts/build/bundle.ts';
import { colourAt, sharedBrowser } from '../support/browser.ts';
import { folder, ROOT } from '../support/files.ts';
import { startWebServer } from '../support/local-servers.ts';
import { frameOf, telstarOf, ttiOf } from '../support/pages.ts';
import { sharedWorker } from '../support/worker.ts';

const [api, browser] = [await sharedWorker(), await sharedBrowser()];
const EXAMPLES = join(ROOT, 'packages/embed/examples');
const [RED, GREEN, BLUE] = ['1001', '0101', '0011'];
const block = (colour, text = '') => `\x1b${'PQRSTUVW'[colour]}\x7f\x7f\x1bG${text}`;
const PAGES = `${ttiOf('100', block(1, 'News 200'))}FL,200\n${ttiOf('200', block(2, 'Answer\x1bXForty'))}`;

const project = folder({
  'server.jsx':
    "import { renderToString } from 'react-dom/server'; import { App } from './App.jsx'; console.log(renderToString(<App page={JSON.parse(process.argv[2])} />));",
  'client.jsx':
    "import { StrictMode } from 'react'; import { hydrateRoot } from 'react-dom/client'; import { App } from './App.jsx'; hydrateRoot(root, <StrictMode><App page={given} /></StrictMode>);",
  'custom.jsx':
    "import * as embed from '@edgefax/embed/react'; import { createElement } from 'react'; import { createRoot } from 'react-dom/client'; Object.assign(window, embed, { h: createElement, app: createRoot(root) });",
});
const installed = join(project, 'node_modules/@edgefax/embed');
const tarball = execFileSync('npm', ['pack', '--silent', '--pack-destination', project], {
  cwd: join(ROOT, 'packages/embed'),
  encoding: 'utf8',
}).trim();
mkdirSync(installed, { recursive: true });
execFileSync('tar', ['-xzf', join(project, tarball), '-C', installed, '--strip-components=1']);
for (const name of ['react', 'react-dom', 'scheduler'])
  cpSync(join(ROOT, 'node_modules', name), join(project, 'node_modules', name), { recursive: true });

const cell = (char, color) => ({ columns: 1, rows: 1, chars: [char], colors: [color] });
writeFileSync(
  join(project, 'animation.ttxa'),
  await encode({ fps: 8, frames: [0xff0000, 0xff00, 0xff].map((color) => cell('█', color)) }),
);

const example = (file, path) =>
  readFileSync(join(EXAMPLES, file), 'utf8').replace('http://127.0.0.1:8787/v1/services/demo', api.url + path);
const bundle = (name, platform) =>
  buildSync({
    absWorkingDir: project,
    entryPoints: [`${name}.jsx`],
    outfile: `${name}.cjs`,
    bundle: true,
    jsx: 'automatic',
    platform,
  });

/** Opens some HTML as a page of the project, on an origin of its own. It notes requests, sockets and console errors. */
async function open(html, options) {
  const { url } = await startWebServer((request, response) => {
    const file = join(project, request.url);
    if (request.url === '/') response.writeHead(200, { 'Content-Type': 'text/html; charset=utf-8' }).end(html);
    else
      response
        .writeHead(existsSync(file) ? 200 : 204, { 'Content-Type': 'text/javascript' })
        .end(existsSync(file) ? readFileSync(file) : '');
  });
  const [requests, sockets, errors] = [[], [], []];
  const prepare = (tab) =>
    tab
      .on('request', (request) => requests.push(request.url()))
      .on('websocket', (socket) => sockets.push(socket))
      .on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  const page = await browser.open(url, { prepare, ...options });
  const shows = (colour, index = 0) =>
    expect.poll(() => colourAt(page.locator('canvas').nth(index), 1, 1)).toBe(colour);
  return { page, requests, sockets, errors, shows };
}

const SCRIPT = `<script src="${api.url}/sdk/embed.js"></script>`;

describe('<teletext-page>', () => {
  test('the example is live, and follows links, Fastext and keys', async () => {
    const { path } = await api.service(PAGES);
    const { page, shows } = await open(example('html/index.html', path));
    await shows(RED);
    await page.getByRole('link', { name: 'Page 200' }).click();
    await shows(GREEN);
    expect(await page.title()).toBe('Page 200');
    await page.keyboard.type('100');
    await shows(RED);
    await api.must('PUT', `${path}/pages/100`, `${ttiOf('100', block(4))}FL,200\n`);
    await shows(BLUE);
    await page.keyboard.press('r');
    await shows(GREEN);
  });

  test('many share one socket, obey their attributes, and let go when removed', async () => {
    const { path } = await api.service(PAGES);
    const { page, shows, sockets } = await open(
      SCRIPT + `<teletext-page src="${api.url}${path}" page="200" style="width:200px"></teletext-page>`.repeat(6),
    );
    await shows(GREEN, 5);
    const first = page.locator('teletext-page').first();
    expect([await first.locator('pre').textContent(), await page.getByRole('link').count()]).toEqual(['Answer', 0]);
    await first.evaluate((element) => element.toggleAttribute('reveal'));
    await expect.poll(() => first.locator('pre').textContent()).toBe('Answer Forty');
    await first.evaluate((element) => Object.assign(element, { page: '100' }) && undefined);
    await shows(RED);
    // Page 100 has a number to follow. By the time that an interactive element has its link, the first would have too.
    const last = page.locator('teletext-page').last();
    await last.evaluate((element) => Object.assign(element, { page: '100', interactive: true }) && undefined);
    await expect.poll(() => last.getByRole('link', { name: 'Page 200' }).count()).toBe(1);
    expect(await first.getByRole('link').count()).toBe(0);
    await page.evaluate(() => document.body.replaceChildren());
    await expect.poll(() => sockets.map((socket) => socket.isClosed())).toEqual([true]);
  });

  test('shows a packed page with no server, and says what is wrong with a bad one', async () => {
    const packed = pack(frameOf({ 1: '\x14\x7f\x7f' }).codes);
    const { page, shows } = await open(
      `<script type="module" src="node_modules/@edgefax/embed/dist/index.js"></script><teletext-page packed="${packed}"></teletext-page><teletext-page packed="abc"></teletext-page>`,
    );
    await shows(BLUE);
    await expect.poll(() => page.locator('pre').nth(1).textContent()).toMatch(/No signal.*1167/s);
  });

  test('takes properties set before it was defined, fills a centring box, and keeps its page when moved', async () => {
    const { path } = await api.service(PAGES);
    const early = `box.append(Object.assign(document.createElement('teletext-page'), { src: '${api.url}${path}', interactive: true }))`;
    const { page, shows } = await open(
      `<div id="box" style="display:grid;place-items:center;width:240px"></div><script>${early}</script>${SCRIPT}`,
    );
    const element = page.locator('teletext-page');
    await shows(RED);
    expect(await element.boundingBox()).toMatchObject({ width: 240, height: 200 });
    await element.evaluate((each) => each.press('red').then(() => document.body.append(each)));
    await shows(GREEN);
    for (const [wanted, cause] of [
      ['899', /no page 899/],
      ['hello', /will not do/],
    ]) {
      const complaint = element.evaluate(
        (each, id) =>
          new Promise((resolve) => Object.assign(each, { page: id, onerror: ({ detail }) => resolve(detail.message) })),
        wanted,
      );
      expect(await complaint).toMatch(cause);
    }
  });

  test('fetches the viewdata terminal only for a viewdata service', async () => {
    const [teletext, viewdata] = [await api.service(PAGES), await api.service([telstarOf('0a', 'Welcome caller')])];
    const { page, shows, requests } = await open(
      `${SCRIPT}<teletext-page src="${api.url}${teletext.path}"></teletext-page>`,
    );
    const fetches = () => requests.filter((url) => url.endsWith('/embed-viewdata.js')).length;
    await shows(RED);
    expect(fetches()).toBe(0);
    await page
      .locator('teletext-page')
      .evaluate((element, src) => element.setAttribute('src', src), api.url + viewdata.path);
    await expect.poll(() => page.locator('pre').textContent()).toMatch(/Welcome caller/);
    expect(fetches()).toBe(1);
  });

  test('is under 25 KB gzipped without the font', async () => {
    const withoutFont = {
      name: 'no font',
      setup: (plugin) => plugin.onResolve({ filter: /(font\.generated|bitmaps)\.ts$/ }, () => ({ external: true })),
    };
    const script = await smallScript({ ...EMBED_SCRIPT, absWorkingDir: ROOT, plugins: [withoutFont] });
    expect(gzipSync(script).length).toBeLessThan(25_000);
  });
});

/** The colours that the first canvas shows in most of a second. */
const coloursSeen = (page) =>
  page
    .locator('canvas')
    .first()
    .evaluate(async (canvas) => {
      const seen = new Set();
      for (let look = 0; look < 30; look++) {
        seen.add(String(canvas.getContext('2d').getImageData(1, 1, 1, 1).data.slice(0, 3)));
        await new Promise((resolve) => setTimeout(resolve, 25));
      }
      return [...seen].sort().join(' ');
    });
const ALL = '0,0,255 0,255,0 255,0,0';

describe('React', () => {
  test('the example renders on a server, hydrates, plays, pauses and shows an edit', async () => {
    const { path } = await api.service(PAGES);
    const given = (await api.get(`${path}/pages/100`)).text;
    writeFileSync(join(project, 'App.jsx'), example('react/App.jsx', path));
    bundle('server', 'node') && bundle('client', 'browser');
    const rendered = execFileSync(process.execPath, [join(project, 'server.cjs'), given], { encoding: 'utf8' }).trim();
    expect(rendered).toMatch(/<pre.*News 200/s);
    const { page, shows, errors } = await open(
      `<div id="root">${rendered}</div><script>given = ${given}</script><script src="client.cjs"></script>`,
    );
    await expect.poll(() => coloursSeen(page)).toBe(ALL);
    await shows(RED, 1);
    expect(await page.getByRole('group', { name: 'Rendered on the server' }).ariaSnapshot()).toContain('News 200');
    expect(await page.locator('canvas').first().boundingBox()).toEqual(
      await page.getByRole('img', { name: 'ASCII art animation' }).boundingBox(),
    );
    await page.getByRole('button').click();
    await expect.poll(() => coloursSeen(page)).not.toContain(' ');
    await api.must('PUT', `${path}/pages/100`, ttiOf('100', block(4)));
    await shows(BLUE, 1);
    expect(errors).toEqual([]);
  });

  async function render(props, options) {
    bundle('custom', 'browser');
    const { page } = await open(
      '<div id="root"></div><p style="height:4000px"></p><script src="custom.cjs"></script>',
      options,
    );
    await page.evaluate(
      (given) => app.render(h(TeletextEmbed, { data: '/animation.ttxa', style: { height: 100 }, ...given })),
      props,
    );
    return page;
  }

  test.each([
    ['without autoPlay it stays on its first frame', {}, {}, '255,0,0'],
    ['without loop it stops on its last', { autoPlay: true }, {}, '0,0,255'],
    ['with reduced motion it does not start', { autoPlay: true, loop: true }, { reducedMotion: 'reduce' }, '255,0,0'],
  ])('%s', async (_, props, options, colour) => {
    const page = await render(props, options);
    await expect.poll(() => coloursSeen(page)).toBe(colour);
  });

  test('waits for data, and takes an untidy packed page or a viewdata service', async () => {
    const page = await render({ data: null });
    const { path } = await api.service([telstarOf('0a', 'Hello [NAME]')]);
    for (const [data, text] of [
      [`${pack(frameOf({ 1: 'Packed' }).codes)}\n`, /Packed/],
      [api.url + path, /Hello GUEST/],
      [{ frames: [{ packed: 'zz' }] }, /1167/],
    ]) {
      await page.evaluate((given) => app.render(h(TeletextEmbed, { data: given, renderer: 'dom' })), data);
      await expect.poll(() => page.textContent('#root')).toMatch(text);
    }
  });

  test('an animation pauses off-screen', async () => {
    const page = await render({ autoPlay: true, loop: true });
    for (const [top, isPlaying] of [
      [0, true],
      [2000, false],
      [0, true],
    ]) {
      await page.evaluate((y) => scrollTo(0, y), top);
      await expect.poll(async () => (await coloursSeen(page)).includes(' ')).toBe(isPlaying);
    }
  });

  test('a file that is not ours says so, and the low-level parts draw', async () => {
    const page = await render({ data: '/custom.jsx' });
    expect(await page.getByRole('alert').textContent()).toMatch(/teletext\.com/);
    await page.evaluate(async () => {
      window.ref = { current: null };
      app.render(h(TeletextCanvas, { ref, frame: (await loadTeletext('/animation.ttxa')).frames[1] }));
    });
    await expect.poll(() => coloursSeen(page)).toBe('0,255,0');
    expect(await page.evaluate(() => ref.current.getCanvas() === document.querySelector('canvas'))).toBe(true);
  });
});

test('the manual’s examples are the ones that are run', () => {
  for (const file of ['html/index.html', 'react/App.jsx'])
    expect(readFileSync(join(ROOT, 'docs/embedding.md'), 'utf8')).toContain(readFileSync(join(EXAMPLES, file), 'utf8'));
});

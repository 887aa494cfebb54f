import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { colourAt, sharedBrowser } from '../support/browser.ts';
import { ROOT } from '../support/files.ts';
import { ttiOf } from '../support/pages.ts';
import { startProxy } from '../support/proxy.ts';
import { startWorker } from '../support/worker.ts';

const [api, browser] = [await startWorker(), await sharedBrowser()];

const PAGES = [
  'PN,100\nOL,1,Index\nOL,2,\x1bQ\x7f\x7f\x1bD\x1b]\nOL,4,News 101 and not 555\nOL,24,\x1bAQuiz \x1bBHidden\nFL,150,1A0,0,0,0,100\n',
  `CT,60,T\n${ttiOf('101', 'First', 'Second', 'Third')}`,
  'PN,150\nOL,1,Answer:\x1bXForty\n',
  ttiOf('1A0', 'Secret'),
  `CT,1,T\n${ttiOf('200', 'Tick', 'Tock')}`,
].join('');

async function view(query = '', options = {}, url = api.url) {
  const service = await api.service(PAGES);
  const page = await browser.open(`${url}/?service=${service.name}${query}`, options);
  const shows = (text) => expect.poll(() => page.textContent('#text')).toMatch(text);
  await shows(/./);
  return { ...service, page, shows, canvas: page.locator('#screen') };
}

test('paints the page, and goes where the keyboard says', async () => {
  const { page, shows, canvas } = await view();
  expect([await colourAt(canvas, 2, 1), await colourAt(canvas, 2, 20), await colourAt(canvas, 10, 20)]).toEqual([
    '1001',
    '0011',
    '0001',
  ]);
  for (const [keys, text] of [
    ['101', /^First/],
    ['1A0', /^Secret/],
    ['777', /Page 777\nis not in this service/],
    ['i', /^Index/],
    ['g', /^Secret/],
    ['+', /^T[io]ck/],
  ]) {
    await page.keyboard.type(keys);
    await shows(text);
  }
});

test('has a keypad, links and Fastext, and Back retraces them', async () => {
  const { name, page, shows } = await view();
  await expect
    .poll(() => page.locator('#links a').evaluateAll((links) => links.map((link) => link.ariaLabel)))
    .toEqual(['Page 101', 'Quiz, page 150', 'Hidden, page 1A0']);
  await page.getByLabel('Page 101').click();
  await shows(/^First/);
  for (const digit of '100') await page.getByRole('button', { name: digit, exact: true }).click();
  await page.getByLabel('Quiz, page 150').click();
  await shows(/^Answer/);
  expect(page.url()).toBe(`${api.url}/?service=${name}&page=150`);
  for (const text of [/^Index/, /^First/, /^Index/]) {
    await page.goBack();
    await shows(text);
  }
  await page.goForward();
  await shows(/^First/);
  expect(await page.getAttribute('#editor', 'href')).toContain(
    (await api.get(`/v1/services/${name}/pages/101/1.packed`)).text,
  );
});

test('steps subpages, and an address names one', async () => {
  const { page, shows } = await view('&page=101&frame=2');
  await shows(/^Second/);
  await page.getByLabel('Next subpage').click();
  await shows(/^Third/);
  expect([
    await page.textContent('#position'),
    page.url(),
    await page.getAttribute('[data-key=hold]', 'aria-pressed'),
  ]).toEqual(['3/3', expect.stringMatching(/frame=3$/), 'true']);
});

test('turns a carousel until it is held', async () => {
  const { page, shows } = await view('&page=200', { prepare: (opened) => opened.clock.install() });
  await shows(/^Tock/);
  await page.click('[data-key=hold]');
  const held = await page.textContent('#text');
  for (const _ of [1, 2, 3]) {
    await page.clock.runFor(1000);
    expect(await page.textContent('#text')).toBe(held);
  }
});

test('reveals, until the page changes; mixes; and remembers smooth', async () => {
  const { page, shows, canvas } = await view('&page=150');
  await shows(/^Answer:$/);
  await page.click('[data-key=reveal]');
  await shows(/^Answer: Forty$/);
  await page.keyboard.type('100ms');
  await shows(/^Index/);
  expect([
    await page.getAttribute('[data-key=reveal]', 'aria-pressed'),
    await colourAt(canvas, 2, 20),
    await colourAt(canvas, 2, 1),
  ]).toEqual(['false', '0000', '1001']);
  await page.reload();
  await expect.poll(() => page.getAttribute('[data-key=smooth]', 'aria-pressed')).toBe('false');
});

test('shows an edit as it is published, or after the connection comes back', async () => {
  const proxy = await startProxy(api.port);
  const { path, shows } = await view('', {}, proxy.url);
  await api.must('PUT', `${path}/pages/100`, ttiOf('100', 'Edited'));
  await shows(/^Edited/);
  proxy.isDown = true;
  proxy.cut();
  await api.must('PUT', `${path}/pages/100`, ttiOf('100', 'Meanwhile'));
  proxy.isDown = false;
  await shows(/^Meanwhile/);
});

test('lists services as text, and changes between them', async () => {
  const other = await api.service(ttiOf('100', '<img src=x onerror=alert(1)>'), { title: '<b>Bold</b>' });
  const { page, shows } = await view();
  await page.selectOption('#services', { label: '<b>Bold</b>' });
  await shows(/^<img src=x/);
  expect([page.url(), await page.locator('img, #services b').count()]).toEqual([
    expect.stringContaining(other.name),
    0,
  ]);
});

test('on a phone it fits, is drawn at the device’s pixels, and follows swipes', async () => {
  const { page, shows, canvas } = await view('&page=101&frame=2', {
    viewport: { width: 360, height: 740 },
    deviceScaleFactor: 3,
    isMobile: true,
    hasTouch: true,
  });
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  expect(await canvas.evaluate(({ width, clientWidth }) => width / clientWidth)).toBe(3);
  const session = await page.context().newCDPSession(page);
  for (const text of [/^Third/, /^Answer/]) {
    for (const [type, x] of [
      ['touchStart', 300],
      ['touchMove', 200],
      ['touchMove', 100],
    ])
      await session.send('Input.dispatchTouchEvent', { type, touchPoints: [{ x, y: 250 }] });
    await session.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
    await shows(text);
  }
});

test('pairs with a screen, each following the other, and picks up again after a reload', async () => {
  const television = await browser.open(`${api.url}/receiver/`);
  await expect.poll(() => television.textContent('#code')).toMatch(/code \w{6}/);
  const { page, shows } = await view();
  await page.click('#cast');
  await page.fill('#code', 'WRONG2');
  await page.keyboard.press('Enter');
  await expect.poll(() => page.textContent('#pairing-error')).toMatch(/No screen is showing/);
  await page.fill('#code', (await television.textContent('#code')).slice(-6).toLowerCase());
  await page.keyboard.press('Enter');
  const isOnIndex = async () => (await colourAt(television.locator('#screen'), 2, 1)) === '1001';
  await expect.poll(isOnIndex).toBe(true);
  await television.keyboard.type('101');
  await shows(/^First/);
  await page.goto(`${api.url}/`);
  await shows(/^First/);
  await page.keyboard.type('100');
  await expect.poll(isOnIndex).toBe(true);
});

test('after a break, takes up what was keyed on the television meanwhile', async () => {
  const [proxy, television] = [await startProxy(api.port), await browser.open(`${api.url}/receiver/`)];
  await expect.poll(() => television.textContent('#code')).toMatch(/code \w{6}/);
  const { shows } = await view(`&pair=${(await television.textContent('#code')).slice(-6)}`, {}, proxy.url);
  await expect.poll(() => colourAt(television.locator('#screen'), 2, 1)).toBe('1001');
  proxy.isDown = true;
  proxy.cut();
  await television.keyboard.type('101');
  await expect.poll(() => colourAt(television.locator('#screen'), 2, 1)).toBe('0001');
  proxy.isDown = false;
  await shows(/^First/);
});

test('tries again if the service could not be reached at first', async () => {
  const { page, shows } = await view('', { prepare: (tab) => tab.route('**/v1/**', (route) => route.abort()) });
  await shows(/No signal/);
  await page.unrouteAll();
  await shows(/^Index/);
});

test('searches, and goes to the subpage found', async () => {
  const { page, shows } = await view();
  expect(await page.isVisible('#typing')).toBe(false);
  await page.fill('#query', 'THIRD');
  await page.keyboard.press('Enter');
  await page.click('#results mark');
  await shows(/^Third/);
});

test('slides back in time, browses there, and returns', async () => {
  const { page, path, shows } = await view();
  await page.hover('#time');
  await expect.poll(() => page.textContent('#when')).toBe('No earlier versions');
  await page.mouse.move(0, 0);
  for (const id of ['150', '100']) await api.must('PUT', `${path}/pages/${id}`, ttiOf(id, `New ${id}`));
  await shows(/^New 100/);
  await page.locator('#time').fill('0');
  await shows(/^Index/);
  await page.click('[data-key=red]');
  await shows(/^Answer/);
  await page.reload();
  await shows(/^Answer/);
  await page.click('#now');
  await shows(/^New 150/);
});

test('starts on the lowest page of a service that has no page 100', async () => {
  const page = await browser.open(`${api.url}/?service=${(await api.service(ttiOf('200', 'Two'))).name}`);
  await expect.poll(() => page.textContent('#text')).toBe('Two');
});

describe('other renderers', () => {
  const TTI =
    'PN,100\nDE,</title><script>x</script>\nOL,1,\x1bCFish & <b>chips</b>\nOL,3,\x1bD\x1b]\x1bG#4.50 today\nOL,24,\x1bAEnd\n';

  test.each(['packed', 'ol'])('@techandsoftware/teletext shows our %s as the same text', async (format) => {
    const { path } = await api.service(TTI);
    const page = await browser.open('about:blank');
    await page.setContent('<div id="peer"></div>');
    await page.addScriptTag({
      content: readFileSync(join(ROOT, 'node_modules/@techandsoftware/teletext/dist/teletext.umd.min.js'), 'utf8'),
    });
    const shown = await page.evaluate(
      ([kind, data]) => {
        const peer = window.ttx.Teletext();
        peer.addTo('#peer');
        peer.setDefaultG0Charset('g0_latin__english');
        if (kind === 'packed') peer.loadPageFromEncodedString(data);
        else peer.setPageFromOutputLines(data.split('\n'));
        return [...document.querySelectorAll('#peer text')].map(({ textContent }) => textContent || ' ').join('');
      },
      [format, (await api.get(`${path}/pages/100/1.${format}`)).text],
    );
    const ours = (await api.get(`${path}/pages/100/1.txt`)).text;
    expect(
      shown
        .match(/.{40}/g)
        .map((row) => row.trimEnd())
        .slice(0, 25),
    ).toEqual(ours.split('\n').slice(0, 25));
    expect(ours).toContain('£4.50 today');
  });

  test.each(['html', 'svg'])('page text in %s stays text', async (format) => {
    const page = await browser.open(`${api.url}${(await api.service(TTI)).path}/pages/100/1.${format}`);
    expect(
      await page.evaluate(() => [
        document.title,
        document.querySelectorAll('script, b, parsererror').length,
        document.documentElement.textContent,
      ]),
    ).toEqual(['100 </title><script>x</script>', 0, expect.stringContaining('Fish & <b>chips</b>')]);
  });
});

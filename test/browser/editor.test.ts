// The editor as one person uses it. Its model has tests of its own, beside it.
import { decodeFrame, editorUrl, pageFromJson, readPages, WRITABLE, writePage } from '@edgefax/core';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { colourAt, rowsHash, sharedBrowser } from '../support/browser.ts';
import { codesIn, textIn } from '../support/editing.ts';
import { asEditor, openEditor, signedInAs } from '../support/editor-page.ts';
import { levelPages, ttiOfPages } from '../support/enhanced.ts';
import { formOf, frameOf, pageOf, ttiOf } from '../support/pages.ts';
import { serve } from '../support/processes.ts';
import { sharedWorker } from '../support/worker.ts';

const [api, browser] = [await sharedWorker(), await sharedBrowser()];
const [RED, GREEN, BLUE, BLACK] = ['1001', '0101', '0011', '0001'];

async function edit(tti = ttiOf('100', 'Hello'), { id = '100', ...options } = {}) {
  const service = await api.service(tti);
  const editor = await openEditor(browser, `${api.url}/editor/?service=${service.name}&page=${id}`, options);
  const stored = async () => pageFromJson(await api.must('GET', `${service.path}/pages/${id}`)).frames;
  return { ...service, ...editor, stored, published: () => editor.publish().then(stored) };
}

describe('getting there', () => {
  test('serve’s link signs in once, and leads by the console and the viewer to the editor', async () => {
    const { process, url } = await serve({ args: ['--demo'] });
    await expect.poll(() => process.stderr).toMatch(/#sign-in=\w+\n/);
    const [link] = /http:\S+#sign-in=\w+/.exec(process.stderr);
    const page = await browser.open(link);
    await page.getByRole('link', { name: '101 Welcome' }).click();
    await asEditor(page).says('#state', /^Published$/);

    const viewer = await page.context().newPage();
    await viewer.goto(`${url}/?service=demo&page=110`);
    await expect.poll(() => viewer.getAttribute('#edit', 'href')).toMatch(/page=110/);
    await viewer.click('#edit');
    const editor = asEditor(viewer);
    await editor.ready();
    await editor.type('Mine');
    await editor.publish();
    expect(await (await fetch(`${url}/v1/services/demo/pages/110/1.txt`)).text()).toContain('Mine');

    const stranger = asEditor(await browser.open(link));
    await stranger.says('body', /link has been used.*An admin or editor token/s);
    const token = await page.evaluate(() => localStorage.getItem('edgefax.signed-in'));
    await page.goto(`${url}/console/`);
    await page.getByRole('button', { name: 'Sign out' }).click();
    const own = () => fetch(`${url}/v1/token`, { headers: { Authorization: `Bearer ${token}` } });
    await expect.poll(async () => (await own()).status).toBe(401);
  });

  test('the console shows the pages, and copies, renumbers and deletes them', async () => {
    const { name, path } = await api.service(ttiOf('100', '\x1bQ\x7f', 'Second') + ttiOf('200', 'Other'));
    const token = (await api.token('editor', name)).token;
    const { page, click, says } = asEditor(await browser.open(`${api.url}/console/`, { prepare: signedInAs(token) }));
    const red = (canvas) => canvas.getContext('2d').getImageData(13, 18, 1, 1).data.join();
    await expect.poll(() => page.locator('canvas').first().evaluate(red)).toBe('255,0,0,255');
    async function act(action, from, to) {
      await page
        .getByRole('listitem', { name: `Page ${from}` })
        .getByRole('button', { name: action })
        .click();
      if (to) await page.fill('[name=to]', to);
      await page.locator('dialog .primary').click();
    }
    await act('Copy', '100', '200');
    await says('dialog', /There is a page 200 already/);
    await click('Cancel');
    await act('Copy', '100', '300');
    await says('#message', /copied to 300/);
    await act('Renumber', '200', '1a0');
    await says('#message', /is now 1A0/);
    await act('Delete', '100');
    await says('#message', /deleted/);
    expect((await api.must('GET', `${path}/pages`)).pages).toMatchObject([
      { page: '1A0', frames: 1 },
      { page: '300', frames: 2 },
    ]);
    await click('New page');
    await says('#state', 'A new page');
  });

  test('with no token it is a scratch pad that opens files, and can be published after signing in', async () => {
    const { name, path } = await api.service(ttiOf('100', 'Old'));
    const { page, type, says, save, click } = await openEditor(browser, `${api.url}/editor/`, { token: null });
    await page.setInputFiles('#file', { name: 'a.tti', mimeType: 'text/plain', buffer: Buffer.from([0, 255]) });
    await says('#note', /^a\.tti/);
    await page.setInputFiles('#file', {
      name: 'b.tti',
      mimeType: 'text/plain',
      buffer: Buffer.from(ttiOf('345', 'one', 'two')),
    });
    await says('#note', 'Opened b.tti');
    await type('O');
    await page.reload();
    const file = await save('tti');
    expect([file.name, readPages(file.bytes).pages[0].frames.map((frame) => textIn(frame, 1))]).toEqual([
      'P345.tti',
      ['One', 'two'],
    ]);

    await click('Publish');
    await page.fill('[name=token]', (await api.token('editor', name)).token);
    await click('Sign in');
    await page.selectOption('[name=service]', name);
    await click('Open there');
    await says('#note', /from the scratch pad/);
    expect(await api.row(path, '345')).toBe(404);
    await click('Publish');
    await expect.poll(() => api.row(path, '345')).toBe('One');
  });
});

describe('for practised hands', () => {
  test('it has the keyboard at once, and takes Esc keys, digits, sixel keys and any alphabet', async () => {
    const { type, says, shows, published } = await edit();
    await says('#where', 'Row 1, column 0');
    await type('J{Enter}{Escape}rRed{Escape}2green{Enter}{Escape}{Shift+Digit4}qx{ArrowRight}f{Enter}Café, Привет');
    await shows(BLUE, 3, 2);
    const [frame] = await published();
    expect([1, 2, 3].map((row) => codesIn(frame, row))).toEqual(['Jello', '\x01Red\x02green', '\x14a\x7f']);
    expect(textIn(frame, 4, '1.5')).toBe('Café, Привет');
  });

  test('a mouse and a finger paint blocks, and undo and redo take a stroke whole', async () => {
    const { page, drag, type, shows, pointOf } = await edit(ttiOf('100', '\x1bQ'), {
      hasTouch: true,
      viewport: { width: 820, height: 1180 },
    });
    await drag([4, 4], [20, 4]);
    await shows(RED, 1, 6);
    await type('{Control+z}');
    await shows(BLACK, 1, 2);
    await type('{Control+y}');
    await shows(RED, 1, 2);
    const touch = await page.context().newCDPSession(page);
    for (const [phase, x] of [['touchStart', 40], ['touchMove', 60], ['touchEnd']]) {
      const touchPoints = x ? [await pointOf([x, 4])].map(([across, down]) => ({ x: across, y: down })) : [];
      await touch.send('Input.dispatchTouchEvent', { type: phase, touchPoints });
    }
    await shows(RED, 1, 25);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(820);
  });

  test('rectangles go through the clipboard, rows come and go, and codes and the grid are shown', async () => {
    const { page, type, published } = await edit(ttiOf('100', '\x1bQ!'));
    await type('{Shift+ArrowRight}{Control+x}{ArrowDown}{Control+v}{Enter}{Control+v}');
    await type('{Shift+ArrowRight}{Control+ArrowRight}{Escape}i');
    const [frame] = await published();
    expect([1, 2, 3, 4].map((row) => codesIn(frame, row))).toEqual(['', '\x11!', '', '\x11"']);
    const plain = await rowsHash(page.locator('#screen'));
    await type('{Home}{Escape}x{Escape}q');
    expect(await rowsHash(page.locator('#screen'))).not.toBe(plain);
    expect(await rowsHash(page.locator('#signs'), 2, 3)).not.toBe(await rowsHash(page.locator('#signs'), 6, 7));
  });

  test('pasting takes an editor’s URL, text and a picture', async () => {
    const { type, paste, shows, published } = await edit();
    await paste({ text: editorUrl('100', frameOf({ 9: '\x03From a URL' })) });
    await paste({ text: 'Two\nlines' });
    await type('{Enter}{Shift+End}{Shift+ArrowDown}{Shift+ArrowDown}');
    const png = await sharp({ create: { width: 400, height: 40, channels: 3, background: '#0f0' } })
      .png()
      .toBuffer();
    await paste({ file: ['a.png', 'image/png', png] });
    await shows(GREEN, 4, 20);
    const [frame] = await published();
    expect([1, 2, 9].map((row) => codesIn(frame, row))).toEqual(['Two', 'lines', '\x03From a URL']);
    await type('{Escape}{Escape}{ArrowDown}');
    await paste({ text: '---\nmasthead: Hi\n---\n[News](101)' });
    expect(codesIn((await published())[1], 5)).toMatch(/News\.+.101$/);
  });
});

test('for everyone else, paint mode places the codes, and says what cannot be', async () => {
  const { page, click, tool, drag, type, goTo, says, published } = await edit(ttiOf('100', `${' '.repeat(20)}Keep`));
  await click('Paint in red');
  await type('Hot');
  await click('Paint in green');
  await tool('line');
  await drag([20, 4], [70, 4]);
  await says('#note', /not quite as you drew/);
  expect(await page.locator('#unmet mark').count()).toBeGreaterThanOrEqual(4);
  await tool('ellipse');
  await drag([20, 20], [50, 40]);
  await click('Paint in blue');
  await tool('fill');
  await drag([35, 30]);
  await tool('text');
  await goTo(20, 0);
  await click('Flash');
  await click('Paint in black');
  await type('See 345');
  await goTo(1, 0);
  await says('#what', /^Red text \(01\)/);
  await goTo(0, 10);
  await type('x');
  await says('#warnings', /row 0.*Black text.* 20.*page 345/);
  expect(await page.locator('#colour-codes button, #other-codes button').count()).toBe(33);

  const cells = decodeFrame((await published())[0]);
  expect([cells[1][1], cells[1][20], cells[1][12].fg, cells[20][2]]).toMatchObject([
    { char: 'H', fg: 1 },
    { char: 'K', fg: 7, bg: 0 },
    2,
    { char: 'S', flash: true },
  ]);
  expect(cells[10][17].char === ' ' ? cells[10][17].bg : cells[10][17].fg).toBe(4);
});

describe('the whole page', () => {
  test('a long carousel’s thumbnails are drawn as they come into sight, and its first key outlasts a reload', async () => {
    const { page, type, says, ready, shows } = await edit(ttiOf('100', ...Array(30).fill('\x1bA\x1b]')));
    const thumbnail = (at) => page.locator('#subpages canvas').nth(at);
    await expect.poll(() => colourAt(thumbnail(1), 1, 20)).toBe(RED);
    expect(await colourAt(thumbnail(29), 1, 20)).toBe('0000');
    await thumbnail(29).scrollIntoViewIfNeeded();
    await expect.poll(() => colourAt(thumbnail(29), 1, 20)).toBe(RED);
    await type('{Escape}g');
    await page.reload();
    await ready();
    await says('#note', /unpublished work/);
    await shows(GREEN, 1, 20);
  });

  test('subpages, their times, links, flags, character set and palette', async () => {
    const { page, click, type, says, shows, published } = await edit(ttiOf('100', '\x1bQ\x7f', 'Gone'));
    await click('Add subpage');
    await type('New');
    await click('Copy subpage');
    await click('Subpage 4');
    await click('Delete subpage');
    await click('Subpage 1');
    await click('Move subpage later');
    await page.fill('#description', 'Described');
    await page.getByLabel('Green link').fill('99x');
    await page.keyboard.press('Enter');
    await says('#note', /"99x" is no page number/);
    await page.getByLabel('Red link').fill('2a0');
    await page.getByLabel('Newsflash').check();
    await page.selectOption('#charset', { label: 'German' });
    await says('#warnings', /red link leads to page 2A0/);
    await click('Paint with my own colours');
    await page.getByTitle('Colour 17').fill('#0000ff');
    await shows(BLUE, 1, 1);
    await page.selectOption('#level', '1');
    await shows(RED, 1, 1);
    await page.getByLabel('to every subpage').check();
    await page.fill('#seconds', '1');

    const frames = await published();
    expect(frames.map((frame) => [codesIn(frame, 1), frame.cycle.length])).toEqual([
      ['New', 1],
      ['\x11\x7f', 1],
      ['New', 1],
    ]);
    expect(frames[1]).toMatchObject({
      description: 'Described',
      charset: 1,
      flags: expect.arrayContaining(['newsflash']),
    });
    expect([frames[1].links[0], frames[0].links[0]]).toEqual(['2A0', null]);
    await click('Play');
    await shows(BLACK, 1, 1, 5);
    await shows(RED, 1, 1, 5);
  });

  test('while it plays, a field that has the keyboard follows the subpage, and typing there stops it', async () => {
    const { page, click, type } = await edit('PN,10001\nCT,60,T\nFL,101\nPN,10002\nCT,60,T\nFL,102\n');
    const link = page.getByLabel('Red link');
    await page.clock.install();
    await click('Play');
    await link.focus();
    await page.clock.fastForward(61_000);
    await expect.poll(() => link.inputValue()).toBe('102');
    await type('{End}{Backspace}');
    expect(await page.getAttribute('#play', 'aria-pressed')).toBe('false');
  });

  test('it fits a desktop window, with nothing to scroll but its panels', async () => {
    const { page } = await edit(undefined, { viewport: { width: 1366, height: 768 } });
    expect(await page.evaluate(() => document.documentElement.scrollHeight)).toBe(768);
  });

  test('what it does not edit survives, and publishing without typing changes nothing', async () => {
    const [{ id }] = levelPages();
    const { path, type, says, stored, published } = await edit(ttiOfPages(levelPages()), { id });
    const before = await stored();
    await type('{Control+s}');
    await says('#note', /nothing new/);
    expect((await api.must('GET', `${path}/pages/${id}/history`)).versions).toHaveLength(1);
    await type('x');
    expect(await published()).toEqual([{ ...before[0], codes: before[0].codes.with(40, 0x78) }, ...before.slice(1)]);
  });

  test('a viewdata frame keeps its routes and fields, and an invisible one is not overwritten', async () => {
    const form = {
      ...formOf('100a', [{}], { exec: 'store', args: ['secret'] }),
      'routing-table': [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11],
    };
    const { path, type, click, says, stored, published } = await edit(
      JSON.stringify([form, { ...formOf('100b', [], {}), visible: false }]),
    );
    const [
      {
        viewdata: { content, ...fields },
      },
    ] = await stored();
    await type('{Enter}Typed');
    expect((await published())[0].viewdata).toMatchObject(fields);
    expect((await api.get(`${path}/pages/100/1.txt?live=1`)).text).toMatch(/Form 100a\s+Typed/);
    await click('Add subpage');
    await type('{Control+s}');
    await says('#state', /invisible frame 2/);
  });

  test('it saves in every writable format, and as a GIF that flashes and turns', async () => {
    const frames = [
      frameOf({ 1: '\x11\x08\x7f' }, { cycle: { length: 2, unit: 'seconds' } }),
      frameOf({ 1: '\x12 \x7f' }),
    ];
    const { save, stored } = await edit(writePage(pageOf('100', ...frames), 'tti'));
    const page = { id: '100', frames: await stored() };
    for (const format of WRITABLE.filter((name) => !['html', 'ndjson'].includes(name)))
      expect([format, (await save(format)).bytes]).toEqual([
        format,
        Buffer.from(writePage(page, format, { level: '2.5', reveal: true })),
      ]);
    expect(String((await save('html')).bytes)).toMatch(/^<!doctype/i);
    expect(readPages((await save('ndjson')).bytes).pages[0].frames).toHaveLength(2);

    const gif = sharp((await save('gif')).bytes, { animated: true });
    expect(await gif.metadata()).toMatchObject({
      width: 720,
      pageHeight: 600,
      loop: 0,
      delay: [750, 250, 750, 250, 8000],
    });
    const pixels = await gif.removeAlpha().raw().toBuffer();
    const colours = [0, 1, 2, 3, 4].map((picture) =>
      pixels.subarray(3 * (720 * (600 * picture + 36) + 45)).toString('hex', 0, 3),
    );
    expect(colours).toEqual(['ff0000', '000000', 'ff0000', '000000', '00ff00']);
  });
});

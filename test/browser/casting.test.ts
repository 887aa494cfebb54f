// Sender to receiver. One suite runs over both transports: pairing through real workerd, and a stand-in for Google Cast.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { pack } from '@edgefax/core';
import jsQR from 'jsqr';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { ADMIN } from '../support/api.ts';
import { colourAt, rowsHash, sharedBrowser } from '../support/browser.ts';
import { folder, ROOT } from '../support/files.ts';
import { DEVICES, serveGoogleScripts } from '../support/google-scripts.ts';
import { frameOf, ttiOf } from '../support/pages.ts';
import { edgefax, start } from '../support/processes.ts';
import { startWorker } from '../support/worker.ts';

const [api, browser] = [await startWorker({ ADMIN_TOKEN: ADMIN, CAST_APP_ID: 'ABCD1234' }), await sharedBrowser()];

const [RED, GREEN, BLUE, BLACK, CLEAR] = ['1001', '0101', '0011', '0001', '0000'];
const block = (colour) => `${String.fromCharCode(0x10 + colour)}\x7f\x7f`;
const packed = (rows) => pack(frameOf(rows).codes);

/** What Chromium has gained since version 70, and a bundle might lean on without anyone noticing. */
function forgetNewApis() {
  const newer = [
    [Object, 'fromEntries', 'hasOwn', 'groupBy'],
    [String.prototype, 'matchAll', 'replaceAll', 'at'],
    [Array.prototype, 'at', 'findLast', 'toSorted'],
    [Promise, 'allSettled', 'any', 'withResolvers'],
    [window, 'structuredClone', 'queueMicrotask'],
    [Element.prototype, 'replaceChildren'],
  ];
  for (const [owner, ...names] of newer) for (const name of names) delete owner[name];
}

/** Keeps what a sender puts on the wire, by either transport. */
function recordSent() {
  window.sent = [];
  const [{ send }, { postMessage }] = [WebSocket.prototype, BroadcastChannel.prototype];
  WebSocket.prototype.send = function (text) {
    window.sent.push(text);
    send.call(this, text);
  };
  BroadcastChannel.prototype.postMessage = function (wire) {
    if (wire.kind === 'up') window.sent.push(wire.data);
    postMessage.call(this, wire);
  };
}

async function openReceiver(isCast, { userAgent = DEVICES.dongle, before } = {}) {
  const prepare = async (page) => {
    await page.addInitScript(forgetNewApis);
    await serveGoogleScripts(page.context());
    await before?.(page);
  };
  const television = await browser.open(`${api.url}/receiver/`, { prepare, ...(isCast && { userAgent }) });
  if (isCast) await television.waitForFunction(() => window.castOptions);
  else await expect.poll(() => television.textContent('#code')).toMatch(/code \w{6}/);
  const canvas = television.locator('#screen');
  const shows = (colour, row = 1, column = 1) => expect.poll(() => colourAt(canvas, row, column)).toBe(colour);
  return { television, canvas, shows, code: (await television.textContent('#code')).slice(-6) };
}

async function openSender(television, html) {
  const sender = await television.context().newPage();
  await sender.goto(`${api.url}/healthz`);
  await sender.setContent(html);
  return sender;
}

const GOOGLE_SCRIPT =
  '<script src="https://www.gstatic.com/cv/js/sender/v1/cast_sender.js?loadCastFramework=1"></script>';
const SENDER = `<script src="/sdk/ttxcaster.js"></script><script>
  const caster = ttx.ttxcaster, heard = [];
  caster.available.attach((from) => heard.push(from === caster && 'available'));
  caster.castStateChanged.attach(() => heard.push(caster.getCastState()));
  caster.configure({ appId: 'ABCD1234' });
</script>`;

describe.each(['pairing', 'Cast'])('over %s', (transport) => {
  const isCast = transport === 'Cast';

  async function addSender({ television, code }, before) {
    const sender = await openSender(television, SENDER + (isCast ? GOOGLE_SCRIPT : ''));
    const call = (name, ...args) => sender.evaluate(([method, values]) => caster[method](...values), [name, args]);
    if (isCast) await sender.waitForFunction(() => heard.includes('available'));
    await before?.(call, sender);
    await (isCast
      ? sender.evaluate(() => cast.framework.CastContext.getInstance().requestSession())
      : call('pair', code));
    return { sender, call };
  }

  async function connect(before) {
    const receiver = await openReceiver(isCast);
    return { ...receiver, ...(await addSender(receiver, before)) };
  }

  test('only the last page displayed before connecting is sent, and states are announced', async () => {
    const receiver = await connect(async (early, page) => {
      await page.evaluate(recordSent);
      await early('display', packed({ 1: block(1) }));
      await early('toggleMixMode');
      expect(await early('display', packed({ 1: block(2) }))).toBeUndefined();
    });
    const { shows, sender, call } = receiver;
    await shows(GREEN);
    await shows(BLACK, 9);
    const sent = (await sender.evaluate(() => window.sent)).map((text) => JSON.parse(text));
    expect(sent.flatMap(({ page }) => page ?? [])).toEqual([packed({ 1: block(2) })]);
    await call('disconnect');
    // Messages keep their order, so by the time that another sender is answered, the first one's leaving has been felt.
    await (await addSender(receiver)).call('set', {});
    expect(await receiver.television.evaluate(() => window.castStopped)).toBeUndefined();
    await shows(GREEN);
    expect((await sender.evaluate(() => heard)).slice(-3)).toEqual([
      'CONNECTING',
      'CONNECTED',
      isCast ? 'NOT_CONNECTED' : 'NO_DEVICES_AVAILABLE',
    ]);
  });

  test('output lines add to the page, unless they come with a header', async () => {
    const { shows, call, canvas } = await connect();
    await call('display', { outputLines: ['OL,1,\x1bQ\x7f'] });
    await call('display', { outputLines: ['OL,2,\x92\x7f', 'OL,3,\x14\x7f'] });
    expect([await colourAt(canvas, 1, 1), await colourAt(canvas, 2, 1), await colourAt(canvas, 3, 1)]).toEqual([
      RED,
      GREEN,
      BLUE,
    ]);
    await call('display', { header: '\x1bR\x7f', outputLines: [] });
    await shows(BLACK);
    await shows(GREEN, 0, 9);
    const withSet = async (defaultG0Charset) =>
      (await call('display', { defaultG0Charset, packed: packed({ 1: '[]' }) })) && rowsHash(canvas);
    expect(await withSet('g0_latin__german')).not.toBe(await withSet('g0_greek'));
  });

  test('each of ttxcaster’s calls has taken effect when its promise settles', async () => {
    const { call, canvas } = await connect();
    await call('display', packed({ 1: `${block(1)}\x18\x7f`, 3: '\x0b\x0b\x12\x7f\x0a\x0a', 5: '\x17 `x~\x7f' }));
    const look = async () => [await colourAt(canvas, 1, 1), await colourAt(canvas, 1, 4), await colourAt(canvas, 3, 3)];
    expect(await look()).toEqual([RED, BLACK, GREEN]);
    for (const [name, expected] of [
      ['toggleMixMode', [RED, CLEAR, GREEN]],
      ['toggleReveal', [RED, RED, GREEN]],
      ['toggleBoxMode', [CLEAR, CLEAR, GREEN]],
      ['toggleBoxMode', [RED, RED, GREEN]],
    ]) {
      await call(name);
      expect(await look()).toEqual(expected);
    }
    const hashes = [await rowsHash(canvas)];
    for (const name of ['setBlockMosaics', 'toggleGrid', 'toggleGrid', 'setSmoothMosaics'])
      hashes.push((await call(name)) && (await rowsHash(canvas)));
    expect(hashes.map((hash) => hashes.indexOf(hash))).toEqual([0, 1, 2, 1, 0]);
    expect(await call('clearScreen')).toMatchObject({ mode: 'page', mix: true, smooth: true });
    expect(await look()).toEqual([CLEAR, CLEAR, CLEAR]);
  });

  test('a bad message is refused with its cause, which shows over the page', async () => {
    const { call, shows } = await connect();
    await call('display', packed({ 1: block(2) }));
    await expect(call('display', 'too short')).rejects.toThrow(/1167 characters/);
    await expect(call('display', { outputLines: ['row one'] })).rejects.toThrow(/must start with OL/);
    await expect(call('display', 'x'.repeat(70_000))).rejects.toThrow(/at most 60000 bytes/);
    await expect(call('tune', 'absent')).rejects.toThrow(/no service "absent"/);
    await expect(call('press', '1')).rejects.toThrow(/tuned/);
    await shows(RED, 23, 39);
    await shows(GREEN);
  });

  test('a tuned screen tells all its senders, obeys the remote, and carries on alone', async () => {
    const { name, path } = await api.service(
      `${ttiOf('100', block(1))}FL,200\nCT,1,T\n${ttiOf('200', block(2), block(4))}`,
    );
    const receiver = await openReceiver(isCast);
    const { television, shows, canvas } = receiver;
    const [first, second] = [await addSender(receiver), await addSender(receiver)];
    expect(await first.call('tune', name)).toMatchObject({ mode: 'tuned', service: name, page: '100', frames: [1] });
    expect(await first.call('press', 'red')).toMatchObject({ page: '200' });
    await expect.poll(() => second.sender.evaluate(() => caster.state?.page)).toBe('200');
    await television.evaluate(() => document.dispatchEvent(new KeyboardEvent('keydown', { keyCode: 428 })));
    await expect.poll(() => first.sender.evaluate(() => caster.state.page)).toBe('100');
    await Promise.all([first, second].map(({ sender }) => sender.close()));

    await api.must('PUT', `${path}/pages/100`, ttiOf('100', block(4)));
    await shows(BLUE);
    await television.keyboard.type('200');
    for (const colour of [GREEN, BLUE, GREEN]) await shows(colour);
    const header = await rowsHash(canvas, 0, 1);
    await expect.poll(() => rowsHash(canvas, 0, 1)).not.toBe(header);
  });

  test('a page that cannot be fetched is a refusal, and one that hangs holds up nothing', async () => {
    const { name } = await api.service(ttiOf('100', block(1)));
    const { call, shows, television } = await connect();
    await television.route('**/pages/101?*', (route) => route.abort());
    await television.route('**/pages/102?*', () => undefined);
    await expect(call('tune', name, 101)).rejects.toThrow('Cannot reach');
    call('tune', name, 102).catch(() => undefined);
    await call('display', { packed: packed({ 1: block(2) }) });
    await shows(GREEN);
  });

  test('a caption goes with its page', async () => {
    const { name, path } = await api.service(ttiOf('100', block(1)));
    const { call, canvas } = await connect();
    await call('tune', name, 100);
    const plain = await rowsHash(canvas, 20, 24);
    await call('tune', name, 888);
    const before = await rowsHash(canvas, 20, 24);
    await expect
      .poll(() =>
        api.must('POST', `${path}/captions`, { text: 'Hello', seconds: 20 }).then(() => rowsHash(canvas, 20, 24)),
      )
      .not.toBe(before);
    await call('tune', name, 100);
    expect(await rowsHash(canvas, 20, 24)).toBe(plain);
  });

  test('a notice covers the foot of the page, from a sender or from the service', async () => {
    const { name, path } = await api.service(ttiOf('100', block(1)));
    const { call, shows, canvas } = await connect();
    await call('tune', name, 100);
    await shows(BLACK, 22, 30);
    await api.must('PUT', `${path}/notice`, { title: 'Film', start: new Date().toISOString(), duration: 30 });
    await shows(BLUE, 22, 30);
    const film = await rowsHash(canvas, 20, 24);
    await call('notice', { title: 'News', start: '21:00', duration: 25 });
    expect(await rowsHash(canvas, 20, 24)).not.toBe(film);
    await shows(RED);
  });
});

describe('on a Cast device', () => {
  test('the receiver stays up as an app with no media, inside the overscan margin', async () => {
    const { television, canvas } = await openReceiver(true);
    expect(await television.evaluate(() => castOptions)).toMatchObject({
      disableIdleTimeout: true,
      skipPlayersLoad: true,
    });
    expect(await colourAt(television.locator('#idle'), 1, 20)).toBe(BLUE);
    for (const viewport of [
      { width: 1280, height: 720 },
      { width: 960, height: 540 },
      { width: 600, height: 800 },
    ]) {
      await television.setViewportSize(viewport);
      const { x, y, width, height } = await canvas.boundingBox();
      expect([Math.min(x / viewport.width, y / viewport.height), width / height]).toEqual([
        expect.closeTo(0.05, 3),
        expect.closeTo(1.2, 2),
      ]);
    }
  });

  test('a Google TV’s remote works, even with the focus on something that keeps keys to itself', async () => {
    const { name } = await api.service(ttiOf('100', block(1)) + ttiOf('200', block(2)));
    const { television, shows } = await openReceiver(true, { userAgent: DEVICES.googleTv });
    await television.goto(`${api.url}/receiver/?service=${name}`);
    await television.waitForFunction(() => window.castOptions);
    await shows(RED);
    expect(await television.evaluate(() => document.activeElement.tagName)).toBe('BODY');
    await television.evaluate(() => {
      document.body.addEventListener('keydown', (event) => event.stopPropagation());
    });
    await television.keyboard.press('ArrowUp');
    await shows(GREEN);
  });

  test('a Nest Hub is kept awake by a picture that nobody sees, and other devices load none', async () => {
    const open = (userAgent) => openReceiver(true, { userAgent, before: (page) => page.clock.install() });
    const [hub, dongle] = [(await open(DEVICES.nestHub)).television, (await open(DEVICES.dongle)).television];
    for (const loads of [1, 2, 3, 4]) {
      await expect.poll(() => hub.evaluate(() => window.castLoads)).toBe(loads);
      await Promise.all([hub, dongle].map((page) => page.clock.fastForward('09:00')));
    }
    const look = () => [window.castStopped, document.elementFromPoint(640, 360).tagName, Boolean(window.castLoads)];
    expect([await hub.evaluate(look), await dongle.evaluate(look)]).toEqual([
      [undefined, 'CANVAS', true],
      [undefined, 'CANVAS', false],
    ]);
  });

  test('the original ttxcaster bundle drives our receiver', async () => {
    const { television, shows } = await openReceiver(true);
    const original = readFileSync(
      join(ROOT, 'node_modules/@techandsoftware/teletext-caster/dist/teletextcaster.umd.min.js'),
      'utf8',
    );
    const sender = await openSender(television, `<script>${original}</script>${GOOGLE_SCRIPT}`);
    await sender.waitForFunction(() => window.castOptions);
    await sender.evaluate(() => cast.framework.CastContext.getInstance().requestSession());
    await sender.evaluate((page) => ttx.ttxcaster.display(page), packed({ 1: block(1) }));
    await shows(RED);
    await sender.evaluate(() => ttx.ttxcaster.display({ header: 'x', outputLines: ['OL,1,\x1bR\x7f\x1bX\x7f'] }));
    await shows(GREEN);
    await sender.evaluate(() => ttx.ttxcaster.toggleReveal());
    await shows(GREEN, 1, 3);
    await sender.evaluate(() => ttx.ttxcaster.clearScreen());
    await shows(BLACK);
  });

  test('the viewer’s Cast button tunes it, and a reloaded viewer resumes the session', async () => {
    const { name } = await api.service(ttiOf('100', block(1)) + ttiOf('200', block(2)));
    const { television, shows } = await openReceiver(true);
    const viewer = await television.context().newPage();
    await viewer.goto(`${api.url}/?service=${name}`);
    await viewer.waitForFunction(() => window.castOptions?.receiverApplicationId === 'ABCD1234');
    await viewer.click('#cast');
    await shows(RED);
    await viewer.goto(`${api.url}/?service=${name}&page=200`);
    await shows(GREEN);
  });

  test('thousands of page changes leave the heap flat', async () => {
    const { television, shows } = await openReceiver(true);
    const sender = await openSender(television, SENDER + GOOGLE_SCRIPT);
    await sender.waitForFunction(() => heard.includes('available'));
    await sender.evaluate(() => cast.framework.CastContext.getInstance().requestSession());
    const session = await television.context().newCDPSession(television);
    const heapAfter = async (changes) => {
      await sender.evaluate(async (count) => {
        for (let change = 0; change < count; change++)
          await caster.display({
            header: `${change}`,
            outputLines: ['OL,1,\x11\x7f', `OL,${2 + (change % 20)},\x08Page ${change}\x12${change * 7919}x~\x7f`],
          });
      }, changes);
      await session.send('HeapProfiler.collectGarbage');
      const { usedSize, backingStorageSize } = await session.send('Runtime.getHeapUsage');
      return usedSize + backingStorageSize;
    };
    const warm = await heapAfter(1000);
    // A leak of 100 bytes a page would show.
    expect((await heapAfter(3000)) - warm).toBeLessThan(300_000);
    await shows(RED);
  });
});

describe('pairing', () => {
  test('the QR code leads to the viewer with the code', async () => {
    const { television, code } = await openReceiver(false);
    const png = await television.locator('#idle').evaluate((canvas) => canvas.toDataURL().split(',')[1]);
    const { data, info } = await sharp(Buffer.from(png, 'base64'))
      .ensureAlpha()
      .raw()
      .toBuffer({ resolveWithObject: true });
    expect(jsQR(new Uint8ClampedArray(data), info.width, info.height).data).toBe(`${api.url}/?pair=${code}`);
  });

  test('an invited Cast device pairs without Google’s framework, stays paired through a reload, and has no twin', async () => {
    const { name } = await api.service(ttiOf('100', block(1)));
    const { screen, invitation } = await api.must('POST', '/v1/screens');
    const asked = [];
    const open = () =>
      browser.open(`${api.url}/receiver/?invitation=${invitation}`, {
        userAgent: DEVICES.dongle,
        prepare: async (page) => asked.push(await serveGoogleScripts(page.context())),
      });
    const television = await open();
    const sender = await openSender(television, SENDER);
    await sender.evaluate((id) => caster.resume(id), screen);
    expect(await television.textContent('#code')).toBe('');
    await sender.evaluate((service) => caster.tune(service), name);
    await television.reload();
    await expect.poll(() => colourAt(television.locator('#screen'), 1, 1)).toBe(RED);
    await expect
      .poll(() => sender.evaluate(() => caster.press('reveal').catch(() => null)))
      .toMatchObject({ page: '100' });

    const twin = await open();
    await expect.poll(() => twin.textContent('#code')).toMatch(/code \w{6}/);
    const code = (await twin.textContent('#code')).slice(-6);
    expect((await api.must('POST', '/v1/pairings', { code })).screen).not.toBe(screen);
    expect(asked).toEqual([[], []]);
  });

  test('edgefax cast shows a page or a file, and the screen stays paired through a reload', async () => {
    const { name } = await api.service(ttiOf('100', block(1)));
    const { television, shows, code } = await openReceiver(false);
    const cast = (...args) => edgefax(['cast', ...args, '--screen', code, '--url', api.url]);
    expect(await cast('100', '--service', name)).toMatchObject({ code: 0 });
    await television.reload();
    await shows(RED);
    await expect
      .poll(async () => (await cast(join(folder({ 'a.tti': ttiOf('555', block(4)) }), 'a.tti'))).code)
      .toBe(0);
    await shows(BLUE);
    await television.goto(`${api.url}/receiver/?unpair`);
    await expect.poll(async () => (await cast('100', '--service', name)).stderr).toMatch(/not switched on/);
  });
});

test('the bundles are within their budgets, and the sender is safe to import in Node', async () => {
  const size = (path) => gzipSync(readFileSync(join(ROOT, path))).length;
  expect(size('dist/public/receiver/receiver.js')).toBeLessThan(60_000);
  expect(size('sender-sdk/dist/ttxcaster.js')).toBeLessThan(5000);
  const script =
    "import { ttxcaster } from '@edgefax/sender'; console.log(ttxcaster.getCastState(), await ttxcaster.display('x'))";
  expect((await start(process.execPath, ['--input-type=module', '-e', script], { cwd: ROOT }).done).stdout).toBe(
    'NO_DEVICES_AVAILABLE undefined\n',
  );
});

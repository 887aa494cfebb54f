// `edgefax cast` against a stand-in Chromecast, by each of its three ways.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { findPython } from '../../scripts/tools/python.ts';
import { ADMIN } from '../support/api.ts';
import { rowsHash, sharedBrowser } from '../support/browser.ts';
import { DASHCAST, MEDIA_RECEIVER, startChromecast } from '../support/chromecast/index.ts';
import { BLACK, BLUE, block, GREEN, RED, shows } from '../support/chromecast/looks.ts';
import { folder, ROOT } from '../support/files.ts';
import { DEVICES } from '../support/google-scripts.ts';
import { ttiOf } from '../support/pages.ts';
import { edgefax, start, startEdgefax } from '../support/processes.ts';
import { startWorker } from '../support/worker.ts';

const APP = 'ABCD1234';
const [api, withApp] = [await startWorker(), await startWorker({ ADMIN_TOKEN: ADMIN, CAST_APP_ID: APP })];
const browser = await sharedBrowser();

const carousel = (id) => `CT,1,T\r\n${ttiOf(id, block(2), block(4))}`;
const PAGES = ttiOf('100', block(1)) + carousel('200');
const fileOf = (content) => join(folder({ 'page.tti': content }), 'page.tti');
const cast = (device, server, ...args) => startEdgefax(['cast', ...args, ...device.flags, ...server.flags]);
const says = (command, pattern) => expect.poll(() => command.stderr, { timeout: 40_000 }).toMatch(pattern);
const tokensOf = async (server, service) =>
  (await server.must('GET', '/v1/tokens')).tokens.filter((token) => token.service === service);

describe('our own app', () => {
  const registered = { [APP]: `${withApp.url}/receiver/` };

  test('comes first, carries on alone, is joined the next time, and stops', async () => {
    const { name, path } = await withApp.service(PAGES);
    const device = await startChromecast(browser, { registered });
    const { code, stderr, stdout } = await cast(device, withApp, '100', '--service', name, '--json').done;
    expect([code, stderr]).toEqual([0, expect.stringMatching(/through this server’s own receiver app/)]);
    expect(JSON.parse(stdout)).toMatchObject({ via: 'app', mode: 'tuned', service: name, page: '100' });
    await shows(device, RED);
    await withApp.must('PUT', `${path}/pages/100`, ttiOf('100', block(4)));
    await shows(device, BLUE);
    await cast(device, withApp, fileOf(ttiOf('555', block(2)))).done;
    await shows(device, GREEN);
    expect(await cast(device, withApp, '--stop').done).toMatchObject({
      code: 0,
      stderr: expect.stringMatching(/^Stopped/),
    });
    expect([device.launches, device.app]).toEqual([[APP], undefined]);
  });

  test('gives way to DashCast on a device that does not know it, unless it was asked for', async () => {
    const { name } = await withApp.service(PAGES);
    const device = await startChromecast(browser);
    const only = await cast(device, withApp, '100', '--service', name, '--via', 'app').done;
    expect([only.code, only.stderr, device.launches]).toEqual([1, expect.stringMatching(/knows no app ABCD1234/), []]);
    const { code, stderr } = await cast(device, withApp, '100', '--service', name).done;
    expect([code, stderr]).toEqual([0, expect.stringMatching(/knows no app.*Trying DashCast.*through DashCast/s)]);
    await shows(device, RED);
  });

  test('cannot be asked for without an app id', async () => {
    const device = await startChromecast(browser);
    const { code, stderr } = await cast(device, api, fileOf(PAGES), '--via', 'app').done;
    expect([code, stderr, device.heard]).toEqual([1, expect.stringMatching(/no Cast app id. Set CAST_APP_ID/), []]);
  });
});

describe('DashCast', () => {
  test('opens the real receiver, which follows the service and is a paired screen like any other', async () => {
    const { name, path } = await api.service(PAGES);
    const device = await startChromecast(browser);
    const { code, stderr, stdout } = await cast(device, api, '100', '--service', name, '--json').done;
    expect([code, stderr, device.scripts]).toEqual([0, expect.stringMatching(/through DashCast/), []]);
    await shows(device, RED);
    await api.must('PUT', `${path}/pages/100`, ttiOf('100', block(4)));
    await shows(device, BLUE);

    const { code: pairing, remote } = JSON.parse(stdout);
    await edgefax(['cast', '200', '--service', name, '--screen', pairing, ...api.flags]);
    for (const colour of [GREEN, BLUE, GREEN]) await shows(device, colour);
    const phone = await browser.open(remote);
    await expect.poll(() => phone.url()).toMatch(`service=${name}&page=200`);
    await api.must('PUT', `${path}/pages/100`, ttiOf('100', block(1)));
    await phone.keyboard.type('100');
    await shows(device, RED);
  });

  test('is launched again only if the screen that it opened has gone', async () => {
    const { name } = await api.service(PAGES);
    const device = await startChromecast(browser);
    await cast(device, api, '100', '--service', name).done;
    await cast(device, api, '200', '--service', name, '--frame', '2').done;
    await shows(device, BLUE);
    expect(device.launches).toEqual([DASHCAST]);
    await device.page.goto('about:blank');
    expect((await cast(device, api, '100', '--service', name).done).code).toBe(0);
    await shows(device, RED);
    expect(device.launches).toEqual([DASHCAST, DASHCAST]);
  });

  test('shows a private service live, by a key that works once and a token that is taken back', async () => {
    const { name, path } = await api.service(PAGES, { private: true });
    const device = await startChromecast(browser);
    await cast(device, api, '200', '--service', name).done;
    await cast(device, api, '100', '--service', name).done;
    await shows(device, RED);
    await api.must('PUT', `${path}/pages/100`, ttiOf('100', block(4)));
    await shows(device, BLUE);
    expect(await tokensOf(api, name)).toMatchObject([{ role: 'reader', name: `cast to ${device.address}` }]);

    const [, invitation] = new RegExp(`^${api.url}/receiver/\\?invitation=(\\w+)$`).exec(device.addresses.join());
    expect((await api.call('POST', '/v1/screen/key', { body: { invitation } })).status).toBe(404);
    expect(JSON.stringify([device.heard, await device.page.evaluate(() => ({ ...localStorage }))])).not.toContain(
      ADMIN,
    );
    await cast(device, api, '--stop').done;
    expect([await tokensOf(api, name), device.app]).toEqual([[], undefined]);
  });

  test('is left on a private service by a remote control that cannot follow it there', async () => {
    const [open, closed] = [await api.service(PAGES), await api.service(ttiOf('100', block(4)), { private: true })];
    const device = await startChromecast(browser);
    const { remote } = JSON.parse((await cast(device, api, '100', '--service', open.name, '--json').done).stdout);
    const phone = await browser.open(remote);
    await expect.poll(() => phone.url()).toMatch(`service=${open.name}`);
    const refused = phone.waitForResponse((response) => response.status() === 404);
    await cast(device, api, '100', '--service', closed.name).done;
    await refused;
    // The viewer looks again at each tick of its clock.
    for (const _ of [1, 2]) {
      const header = await rowsHash(phone.locator('#screen'), 0, 1);
      await expect.poll(() => rowsHash(phone.locator('#screen'), 0, 1)).not.toBe(header);
    }
    await shows(device, BLUE);
  });

  test('runs a file’s clocks', async () => {
    const device = await startChromecast(browser);
    await cast(device, api, fileOf(`${ttiOf('555', block(1))}OL,2,%%%%%%%%%%%%timedate\r\n`)).done;
    await shows(device, RED);
    const clock = () => rowsHash(device.page.locator('#screen'), 2, 3);
    const first = await clock();
    await expect.poll(clock).not.toBe(first);
  });

  test('gives an editor’s private page as it is now, and keeps the editor’s token', async () => {
    const { name } = await api.service(PAGES, { private: true });
    const [{ token }, device] = [await api.token('editor', name), await startChromecast(browser)];
    const { code, stderr } = await cast(
      device,
      { flags: ['--url', api.url, '--token', token] },
      '200',
      '--service',
      name,
    ).done;
    expect([code, stderr]).toEqual([0, expect.stringMatching(/Only an admin/)]);
    for (const colour of [GREEN, BLUE]) await shows(device, colour);
    expect(await device.page.evaluate(() => JSON.stringify({ ...localStorage }))).not.toContain(token);
  });

  test('turns a file’s carousel, accents and all, through a reload', async () => {
    const device = await startChromecast(browser);
    await cast(device, api, fileOf(`${carousel('555')}OL,2,Crème, Größe, año\r\n`)).done;
    await shows(device, GREEN);
    await device.page.reload();
    for (const colour of [GREEN, BLUE, GREEN]) await shows(device, colour);
    const { others } = await device.page.evaluate(() => JSON.parse(localStorage.getItem('edgefax.screen.showing')));
    expect(others[0].packets).toMatchObject([{ row: 26 }]);
  });

  test('says so when a file has more frames than a screen can be sent', async () => {
    const device = await startChromecast(browser);
    const { code, stderr } = await cast(device, api, fileOf(ttiOf('555', ...new Array(80).fill(block(1))))).done;
    expect([code, stderr]).toEqual([0, expect.stringMatching(/only the first 4\d of these 80 frames/)]);
    await shows(device, RED);
  });

  test('on a Nest Hub, starts Google’s framework to stay awake', async () => {
    const device = await startChromecast(browser, { userAgent: DEVICES.nestHub });
    await cast(device, api, fileOf(PAGES)).done;
    await shows(device, RED);
    await expect.poll(() => device.page.evaluate(() => window.castLoads)).toBe(1);
  });
});

describe('pictures', () => {
  test('take over when no page arrives, and follow a carousel until the television stops them', async () => {
    const { name } = await api.service(PAGES);
    const device = await startChromecast(browser, { faults: { pageNeverArrives: true } });
    const command = cast(device, api, '200', '--service', name);
    await says(command, /did not open .* within 20 seconds.*firewall.*through pictures/s);
    for (const colour of [GREEN, BLUE, GREEN]) await shows(device, colour);
    const pictures = device.addresses.slice(1);
    expect([pictures[0], new Set(pictures).size]).toEqual([
      expect.stringContaining(`${api.url}/v1/services/${name}/pages/200/1.png?size=1280x720&live=1&smooth=1`),
      pictures.length,
    ]);
    device.end();
    expect(await command.done).toMatchObject({ code: 0, stderr: expect.stringMatching(/has ended/) });
  });

  test.each([false, true])('take over when the launch fails, and follow edits; private: %s', async (isPrivate) => {
    const { name, path } = await api.service(PAGES, { private: isPrivate });
    const device = await startChromecast(browser, {
      faults: { launchErrors: { [DASHCAST]: [{ reason: 'SYSTEM_ERROR' }] } },
    });
    const command = cast(device, api, '100', '--service', name);
    await says(command, /through pictures/);
    await shows(device, RED);
    await api.must('PUT', `${path}/pages/200`, ttiOf('200', 'Another page'));
    await api.must('PUT', `${path}/pages/100`, ttiOf('100', block(4)));
    await shows(device, BLUE);
    await api.must('DELETE', `${path}/pages/100`);
    await shows(device, BLACK);
    await api.must('PUT', `${path}/pages/100`, ttiOf('100', block(2)));
    await shows(device, GREEN);
    expect([JSON.stringify(device.heard).includes(ADMIN), await tokensOf(api, name)]).toEqual([false, []]);
    expect(await command.stop('SIGINT')).toMatchObject({ code: 0, stderr: expect.stringMatching(/SYSTEM_ERROR/) });
    expect([device.launches, device.app]).toEqual([[MEDIA_RECEIVER], undefined]);
  });

  test('show a file with no server at all, follow it as it is saved, and serve nothing else', async () => {
    const [file, device] = [fileOf(ttiOf('555', block(1))), await startChromecast(browser)];
    const command = cast(device, { flags: ['--url', 'http://127.0.0.1:1'] }, file);
    await shows(device, RED);
    writeFileSync(file, '');
    await says(command, /Cannot reach.*through pictures.*warning/s);
    writeFileSync(file, ttiOf('555', block(4)));
    await shows(device, BLUE);
    const statusOf = async (address) => (await fetch(address)).status;
    const [first, last] = [device.addresses[0], device.addresses.at(-1)];
    expect(await Promise.all([last, first, new URL('/', last)].map(statusOf))).toEqual([200, 404, 404]);
    await cast(device, api, '--stop').done;
    expect((await command.done).code).toBe(0);
  });

  test('are taken down, with the cause, when the command’s token is revoked', async () => {
    const { name } = await api.service(PAGES, { private: true });
    const [{ token, id }, device] = [await api.token('reader', name), await startChromecast(browser)];
    const command = cast(
      device,
      { flags: ['--url', api.url, '--token', token] },
      '100',
      '--service',
      name,
      '--via',
      'pictures',
    );
    await shows(device, RED);
    await api.must('DELETE', `/v1/tokens/${id}`);
    expect([await command.done, device.app]).toMatchObject([
      { code: 1, stderr: expect.stringMatching(/revoked/) },
      undefined,
    ]);
  });

  test('that the television cannot fetch are a failure, with its likely cause', async () => {
    const { name } = await api.service(PAGES);
    const device = await startChromecast(browser, { faults: { picturesFail: true } });
    const { code, stderr } = await cast(device, api, '100', '--service', name, '--via', 'pictures').done;
    expect([code, stderr]).toEqual([
      1,
      expect.stringMatching(/could not fetch a picture from 127.0.0.1:\d+. A firewall/),
    ]);
  });

  test.each([
    ['is unplugged', (device) => device.unplug(), /has gone away: (it closed the connection|the connection was cut)/],
    [
      'falls silent',
      (device) => Object.assign(device.faults, { silent: true }),
      /has gone away: it has stopped answering/,
    ],
  ])('end with the cause when the device %s', async (_, happen, cause) => {
    const device = await startChromecast(browser);
    const command = cast(device, api, fileOf(PAGES), '--via', 'pictures');
    await says(command, /Leave this running/);
    happen(device);
    expect(await command.done).toMatchObject({ code: 1, stderr: expect.stringMatching(cause) });
  });
});

test('pychromecast can drive the same stand-in', async () => {
  const { name, path } = await api.service(PAGES);
  const device = await startChromecast(browser);
  const addresses = [`/receiver/?service=${name}`, `${path}/pages/200/2.png?size=1280x720`].map(
    (each) => api.url + each,
  );
  const script = join(ROOT, 'test/support/chromecast/pychromecast-sender.py');
  const python = start(findPython('pychromecast'), [script, String(device.port), ...addresses], { input: null });
  for (const [step, colour] of [
    ['page', RED],
    ['picture', BLUE],
  ]) {
    await expect.poll(() => python.stdout + python.stderr, { timeout: 40_000 }).toMatch(new RegExp(`${step}\n$`));
    await shows(device, colour);
    python.child.stdin.write('\n');
  }
  expect(await python.done).toMatchObject({ code: 0, stdout: 'page\npicture\nstopped\n' });
  expect([device.launches, device.app]).toEqual([[DASHCAST, MEDIA_RECEIVER], undefined]);
});

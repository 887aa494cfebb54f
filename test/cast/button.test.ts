// The viewer's Cast button, with no app id.
import { afterAll, describe, expect, test } from 'vitest';
import { ADMIN, apiAt } from '../support/api.ts';
import { sharedBrowser } from '../support/browser.ts';
import { routeCastTo } from '../support/chromecast/chrome-router.ts';
import { DASHCAST, MEDIA_RECEIVER, startChromecast } from '../support/chromecast/index.ts';
import { BLACK, BLUE, block, GREEN, RED, shows } from '../support/chromecast/looks.ts';
import { startResponder } from '../support/chromecast/responder.ts';
import { serveGoogleScripts } from '../support/google-scripts.ts';
import { ttiOf } from '../support/pages.ts';
import { edgefax, serve } from '../support/processes.ts';
import { sharedWorker } from '../support/worker.ts';

const [deployed, browser] = [await sharedWorker(), await sharedBrowser()];
const PAGES = `${ttiOf('100', block(1))}CT,1,T\r\n${ttiOf('200', block(2), block(4))}`;
const textOf = (page, selector) => expect.poll(() => page.textContent(selector), { timeout: 30_000 });

async function view(url, prepare) {
  const page = await browser.open(url, { prepare });
  await expect.poll(() => page.url()).toMatch('page=100');
  return page;
}

const responder = await startResponder([], afterAll);

describe('under serve', () => {
  /** One for each set of flags. */
  const servers = {};

  async function home(args = [], options = {}) {
    const device = await startChromecast(browser, options);
    responder.devices.splice(
      0,
      2,
      { name: 'Living <b>room', port: device.port },
      { name: 'Kitchen', ca: 2052, port: 1 },
    );
    servers[args] ??= await serve({ args, env: { ...responder.env, EDGEFAX_TOKEN: ADMIN } });
    const server = servers[args];
    server.api ??= apiAt(server.url);
    const { api } = server;
    const { name } = await api.service(PAGES);
    // Safari and Firefox have no `chrome`.
    const viewer = await view(`${api.url}/?service=${name}`, (page) =>
      page.addInitScript(() => Object.assign(window, { chrome: undefined })),
    );
    return { device, server, api, viewer };
  }

  test('lists the screens to a token holder, casts, is the remote control, and stops', async () => {
    const { device, viewer, api } = await home();
    await viewer.click('#cast');
    await textOf(viewer, '#devices-note').toMatch(/needs a token.*--household-cast/);
    await viewer.fill('#cast-token', 'wrong');
    await viewer.keyboard.press('Enter');
    await textOf(viewer, '#devices-error').toMatch(/not valid/);
    await viewer.fill('#cast-token', ADMIN);
    await viewer.keyboard.press('Enter');
    await textOf(viewer, '#device-list').toBe('Living <b>roomChromecast');
    expect(await viewer.isVisible('#cast-token')).toBe(false);
    await viewer.click('#device-list button');
    await shows(device, RED);
    await viewer.click('[data-key=up]');
    for (const colour of [GREEN, BLUE]) await shows(device, colour);
    await device.page.keyboard.press('ArrowDown');
    await expect.poll(() => viewer.url()).toMatch('page=100');
    expect([device.launches, device.addresses]).toEqual([
      [DASHCAST],
      [expect.stringContaining(`${api.url}/receiver/?invitation=`)],
    ]);

    await viewer.click('#cast');
    await viewer.click('#device-list button:text-is("Stop")');
    await textOf(viewer, '#devices-note').toMatch(/^Stopped/);
    expect([device.app, await viewer.textContent('#pair')]).toEqual([undefined, 'Pair']);
  });

  test('with --household-cast needs no token, shows a wait for approval, and names what went wrong', async () => {
    const { device, viewer } = await home(['--household-cast'], { faults: { asksApproval: true } });
    await viewer.click('#cast');
    await viewer.click('#device-list button');
    await textOf(viewer, '#devices-note').toMatch(/asking for approval/);
    device.unplug();
    await textOf(viewer, '#devices-error').toMatch(/Living <b>room has gone away/);
    responder.devices.length = 0;
    await viewer.click('#devices-again');
    await textOf(viewer, '#devices-note').toMatch(/No Chromecast was found/);
    await viewer.click('#devices-pair');
    expect(await viewer.isVisible('#code')).toBe(true);
  });

  test('casts to no address in a request, and for no other site', async () => {
    const { device, api } = await home(['--household-cast']);
    const other = await startChromecast(browser);
    const ask = async (method, path, options) =>
      (await api.call(method, `/v1/cast/devices${path}`, { token: null, ...options })).status;
    const [{ id }] = (await api.get('/v1/cast/devices')).json.devices;
    const foreign = { headers: { Origin: 'https://example.org' } };
    const speaker = Buffer.from('Kitchen').toString('hex');
    expect([
      await ask('PUT', `/${other.address}`),
      await ask('PUT', `/${speaker}`),
      await ask('GET', '', foreign),
      await ask('PUT', `/${id}`, foreign),
    ]).toEqual([404, 404, 401, 401]);
    expect(device.heard).toEqual([]);
    await ask('PUT', `/${id}?host=${other.address}`, { body: { host: '127.0.0.1', port: other.port } });
    await expect.poll(async () => (await api.get(`/v1/cast/devices/${id}`)).json.state).toBe('showing');
    expect([device.launches, other.heard]).toEqual([[DASHCAST], []]);
  });

  test('takes back the token that the command lent a television', async () => {
    const { device, api } = await home();
    const { name } = await api.service(PAGES, { private: true });
    await edgefax(['cast', '100', '--service', name, ...device.flags, ...api.flags]);
    const [{ id }] = (await api.must('GET', '/v1/cast/devices')).devices;
    const tokens = async () => (await api.must('GET', '/v1/tokens')).tokens.length;
    expect([await tokens(), await api.must('DELETE', `/v1/cast/devices/${id}`).then(tokens)]).toEqual([1, 0]);
  });

  test('says so if the television cannot fetch pictures either', async () => {
    const faults = { launchErrors: { [DASHCAST]: [{ reason: 'NOT_FOUND' }] }, picturesFail: true };
    const { viewer } = await home(['--household-cast'], { faults });
    await viewer.click('#cast');
    await viewer.click('#device-list button');
    await textOf(viewer, '#devices-error').toMatch(/could not fetch a picture.*firewall/);
  });

  // This stops the server, so it comes last.
  test('falls back to pictures, which the viewer still controls, and which show nothing private', async () => {
    const faults = { launchErrors: { [DASHCAST]: [{ reason: 'NOT_FOUND' }] } };
    const { device, viewer, api, server } = await home(['--household-cast'], { faults });
    await viewer.click('#cast');
    await viewer.click('#device-list button');
    await shows(device, RED);
    await textOf(viewer, '#status').toMatch(/as pictures/);
    await viewer.click('[data-key=up]');
    for (const colour of [GREEN, BLUE]) await shows(device, colour);
    expect(device.launches).toEqual([MEDIA_RECEIVER]);

    const screen = await viewer.evaluate(() => localStorage.getItem('edgefax.paired'));
    await viewer.close();
    const [secret, sender] = [await api.service(PAGES, { private: true }), await api.socket(`/v1/screens/${screen}`)];
    for (const [id, service] of [
      ['a', `${api.url}${secret.path}`],
      ['b', secret.name],
    ])
      sender.send(JSON.stringify({ type: 'tune', service, page: '100', id }));
    await expect.poll(() => sender.texts.join()).toMatch(/"id":"a".*only of this server’s services.*"id":"b"/);
    await shows(device, BLACK);
    expect([(await server.process.stop()).code, device.app]).toEqual([0, undefined]);
  });
});

describe('deployed', () => {
  async function viewerWith(device) {
    const { name } = await deployed.service(PAGES);
    let scripts = [];
    const viewer = await view(`${deployed.url}/?service=${name}`, async (page) => {
      scripts = await serveGoogleScripts(page.context());
      await routeCastTo(page, device);
    });
    return { viewer, scripts };
  }

  test('launches DashCast through Google’s script, which is not loaded until then', async () => {
    const device = await startChromecast(browser);
    const { viewer, scripts } = await viewerWith(device);
    await viewer.waitForLoadState('networkidle');
    expect(scripts).toEqual([]);
    await viewer.click('#cast');
    await shows(device, RED);
    await viewer.click('#cast');
    await viewer.keyboard.type('200');
    await shows(device, GREEN);
    expect([device.launches, device.addresses, await viewer.isVisible('#pairing')]).toEqual([
      [DASHCAST],
      [expect.stringMatching(/\/receiver\/\?invitation=\w+$/)],
      false,
    ]);
    device.end();
    await textOf(viewer, '#pair').toBe('Pair');
  });

  test('closes DashCast and says why, if the page never arrives', async () => {
    const device = await startChromecast(browser, { faults: { pageNeverArrives: true } });
    const { viewer } = await viewerWith(device);
    await viewer.click('#cast');
    await textOf(viewer, '#pairing-why').toMatch(/Living room did not open/);
    await expect.poll(() => device.app).toBeUndefined();
  });

  test('cannot find devices itself', async () => {
    expect(await deployed.call('GET', '/v1/cast/devices')).toMatchObject({
      status: 404,
      json: { detail: expect.stringMatching(/edgefax serve/) },
    });
  });
});

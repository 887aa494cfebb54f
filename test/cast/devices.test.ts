// Finding a device, and all that can go wrong in speaking to one.
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { sharedBrowser } from '../support/browser.ts';
import { DASHCAST, MEDIA_RECEIVER, startChromecast, startTlsServer } from '../support/chromecast/index.ts';
import { block, RED, shows } from '../support/chromecast/looks.ts';
import { startResponder } from '../support/chromecast/responder.ts';
import { CONNECTION, framed, frameOf, HEARTBEAT, RECEIVER } from '../support/chromecast/wire.ts';
import { folder } from '../support/files.ts';
import { startTcpServer, startWebServer } from '../support/local-servers.ts';
import { ttiOf } from '../support/pages.ts';
import { edgefax, startEdgefax } from '../support/processes.ts';
import { sharedWorker } from '../support/worker.ts';

const [api, browser] = [await sharedWorker(), await sharedBrowser()];
const { name: service } = await api.service(ttiOf('100', block(1)));
const PAGE = ['cast', '100', '--service', service, ...api.flags];
const SPEAKER = { name: 'Kitchen', ca: 2052, model: 'Nest Mini', port: 1 };

/** One line that names the cause, and no stack trace. */
const failure = (pattern) => ({
  code: 1,
  stderr: expect.stringMatching(new RegExp(`^edgefax: .*${pattern.source}.*\n$`, 'm')),
});

describe('discovery', () => {
  test('the only screen is used, speakers aside', async () => {
    const device = await startChromecast(browser);
    const { env } = await startResponder([SPEAKER, { name: 'Living room', port: device.port }]);
    expect(await edgefax(PAGE, { env })).toMatchObject({
      code: 0,
      stderr: expect.stringMatching(/is on Living room, through DashCast/),
    });
    await shows(device, RED);
    expect((await edgefax(['cast', '--stop'], { env })).stderr).toBe('Stopped casting to Living room.\n');
  });

  test('several are listed, even one that must be asked for each record, and a name chooses', async () => {
    const device = await startChromecast(browser);
    const { env } = await startResponder([
      { name: 'Zoë’s room', port: device.port, terse: true },
      { name: 'Den\x1b[2J', port: 1, busy: true, model: 'Google TV Streamer' },
      SPEAKER,
    ]);
    const run = (...args) => edgefax(args, { env });
    const [table, json, unnamed, speaker] = await Promise.all([
      run('cast', '--list'),
      run('cast', '--list', '--json'),
      run(...PAGE),
      run(...PAGE, '--device', 'kitchen'),
    ]);
    expect(table.stdout).toMatch(
      /^NAME .*\nDen[^\x1b]+Streamer +127.0.0.1:1 +in use\nZoë’s room +Chromecast +127\S+ +idle\n$/,
    );
    expect(JSON.parse(json.stdout).devices).toMatchObject([
      { busy: true },
      { name: 'Zoë’s room', host: '127.0.0.1', port: device.port },
    ]);
    expect([unnamed, speaker]).toMatchObject([
      failure(/2 screens.*--device.*Den.*Zoë/),
      failure(/Kitchen is a speaker/),
    ]);
    expect(device.heard).toEqual([]);
    expect((await run(...PAGE, '--device', "zoë's room")).code).toBe(0);
    await shows(device, RED);
  });

  test('finding none names the likely causes, and the way round them', async () => {
    const [nobody, speakers] = [await startResponder([]), await startResponder([SPEAKER])];
    expect(await Promise.all([edgefax(PAGE, nobody), edgefax(['cast', '--list'], speakers)])).toMatchObject([
      failure(/No Chromecast was found. Check.*same network.*--device/),
      failure(/Only speakers answered: "Kitchen"/),
    ]);
  });
});

describe('a launch', () => {
  test('waits for approval on the television, and says so', async () => {
    const device = await startChromecast(browser, { faults: { asksApproval: true } });
    const command = startEdgefax([...PAGE, ...device.flags]);
    await expect.poll(() => command.stderr).toMatch(/is asking for approval. Allow the cast with its remote/);
    device.tell(HEARTBEAT, { type: 'PING' });
    await expect.poll(() => device.heard.map(({ data }) => data.type)).toContain('PONG');
    device.approve();
    expect((await command.done).code).toBe(0);
  });

  test.each([
    ['USER_NOT_ALLOWED', /was refused on .* allow it/],
    ['USER_NOTIFICATIONS_DISABLED', /notifications are off. Turn them on/],
  ])('that ends in %s is not tried another way', async (extendedError, cause) => {
    const device = await startChromecast(browser, {
      faults: { launchErrors: { [DASHCAST]: [{ reason: 'CANCELLED', extendedError }] } },
    });
    expect([await edgefax([...PAGE, ...device.flags]), device.launches]).toMatchObject([failure(cause), []]);
  });

  test('that is cancelled is tried once more', async () => {
    const cancelled = (times) => ({
      faults: { launchErrors: { [DASHCAST]: new Array(times).fill({ reason: 'CANCELLED' }) } },
    });
    const cast = async (times) =>
      edgefax([...PAGE, '--via', 'dashcast', ...(await startChromecast(browser, cancelled(times))).flags]);
    expect([await cast(1), await cast(2)]).toMatchObject([
      { code: 0 },
      failure(/would not start the app \(CANCELLED\)/),
    ]);
  });

  test('does not happen for a page that is not there, and --stop leaves a film alone', async () => {
    const device = await startChromecast(browser);
    const cast = (...args) => edgefax(['cast', ...args, ...device.flags, ...api.flags]);
    expect((await cast('--stop')).stderr).toMatch(/^Nothing is being cast/);
    device.launch('F11AF11A');
    expect(
      await Promise.all([
        cast('101', '--service', service),
        cast(join(folder(), 'absent.tti')),
        cast(),
        cast('--stop'),
      ]),
    ).toMatchObject([
      failure(/has no page 101/),
      failure(/Cannot read/),
      failure(/Give a page or a file/),
      { code: 0, stderr: expect.stringMatching(/is running Films, not Edgefax/) },
    ]);
    expect(device.app.appId).toBe('F11AF11A');
    device.launch(MEDIA_RECEIVER);
    device.media = { contentId: 'http://nas.example/film.mp4' };
    expect([(await cast('--stop')).stderr, device.app.appId]).toEqual([
      expect.stringMatching(/left alone/),
      MEDIA_RECEIVER,
    ]);
  });

  test('that is interrupted closes DashCast, and tries nothing else', async () => {
    const device = await startChromecast(browser, { faults: { pageNeverArrives: true } });
    const command = startEdgefax([...PAGE, ...device.flags]);
    await expect.poll(() => device.addresses).toHaveLength(1);
    expect([await command.stop('SIGINT'), device.app, device.launches]).toMatchObject([
      failure(/called off/),
      undefined,
      [DASHCAST],
    ]);
  });

  test('that two commands share ends with the one page that arrived', async () => {
    const device = await startChromecast(browser, { faults: { asksApproval: true } });
    const commands = [1, 2].map(() => startEdgefax([...PAGE, ...device.flags]));
    for (const command of commands) await expect.poll(() => command.stderr).toMatch(/approval/);
    device.approve();
    expect(await Promise.all(commands.map(({ done }) => done))).toMatchObject([{ code: 0 }, { code: 0 }]);
    expect(device.launches).toEqual([DASHCAST]);
  });

  test.each([
    ['is unplugged', (device) => device.unplug(), /has gone away/],
    ['is taken by someone else', (device) => device.launch('F11AF11A'), /Someone else has started casting/],
  ])('ends when, before the page arrives, the device %s', async (_, happen, cause) => {
    const device = await startChromecast(browser, { faults: { pageNeverArrives: true } });
    const command = startEdgefax([...PAGE, ...device.flags]);
    await expect.poll(() => device.addresses).toHaveLength(1);
    happen(device);
    expect(await command.done).toMatchObject(failure(cause));
  });
});

describe('what a device sends', () => {
  const from = (namespace, data) => frameOf('receiver-0', 'sender-0', namespace, data);
  const STATUS = from(RECEIVER, { type: 'RECEIVER_STATUS', status: {} });
  const stopAt = (address) => edgefax(['cast', '--stop', '--device', address]);

  test.each([
    ['a truncated frame', STATUS.subarray(0, 30), /a frame that was cut short, after 26 of its \d+ bytes/],
    ['half a length', STATUS.subarray(0, 2), /a frame that was cut short, in its length/],
    ['an oversized frame', Buffer.of(0, 1, 0, 1), /a frame of 65537 bytes, where the most is 65536/],
    ['HTTP', Buffer.from('HTTP/1.1 400 Bad Request\r\n\r\n'), /a frame of \d+ bytes.*is a Cast device/],
    ['an empty frame', framed(Buffer.alloc(0)), /a message with no source/],
    ['a field longer than its frame', framed(STATUS.subarray(4, 30)), /ends in the middle of a field/],
    ['no protobuf', framed(Buffer.from('{"type":"PING"}')), /not a Cast message/],
    [
      'broken JSON',
      from(RECEIVER, '{"type":'),
      /text that is not a JSON object on urn:x-cast:com.google.cast.receiver/,
    ],
    ['bytes for JSON', from(RECEIVER, Buffer.of(1)), /binary data on/],
    [
      'a status of another shape',
      from(RECEIVER, { type: 'RECEIVER_STATUS', status: { applications: 7 } }),
      /a status that cannot be read \(status.applications/,
    ],
    ['CLOSE', from(CONNECTION, { type: 'CLOSE' }), /has gone away: it closed the connection/],
  ])('%s is a clear error', async (_, bytes, cause) => {
    const { address } = await startTlsServer((socket) => socket.resume().end(bytes));
    expect(await stopAt(address)).toMatchObject(failure(cause));
  });

  test('is passed over if it is not for us, and may come a byte at a time', async () => {
    const others = [from('urn:x-cast:com.google.cast.tp.deviceauth', Buffer.of(1)), from(RECEIVER, { type: 'NEW' })];
    const { address } = await startTlsServer((socket) => {
      for (const byte of Buffer.concat([...others, STATUS])) socket.write(Buffer.of(byte));
    });
    expect(await stopAt(address)).toMatchObject({ code: 0, stderr: expect.stringMatching(/^Nothing is being cast/) });
  });

  test('something that is no Cast device, or nothing, is named as such', async () => {
    const [web, mute] = [await startWebServer(() => undefined), await startTcpServer(() => undefined)];
    expect(await Promise.all([new URL(web.url).host, `127.0.0.1:${mute}`, '127.0.0.1:1'].map(stopAt))).toMatchObject([
      failure(/does not speak TLS/),
      failure(/Cannot reach .* it did not answer/),
      failure(/nothing is listening there.*--list/),
    ]);
  });
});

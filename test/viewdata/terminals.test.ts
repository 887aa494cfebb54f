import { createHash, createHmac, randomBytes } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readBlock, readPages, TelesoftwareDecoder, writePage } from '@edgefax/core';
import { describe, expect, test } from 'vitest';
import { ADMIN, apiAt } from '../support/api.ts';
import { sharedBrowser } from '../support/browser.ts';
import { folder, ROOT, SAMPLES } from '../support/files.ts';
import { dial, startTcpServer, startWebServer } from '../support/local-servers.ts';
import { formOf, pidOf, telstarOf } from '../support/pages.ts';
import { edgefax, serve, startEdgefax } from '../support/processes.ts';
import { inTerminal } from '../support/tmux.ts';
import { sharedWorker } from '../support/worker.ts';

const [api, browser] = [await sharedWorker(), await sharedBrowser()];
const plain = (...ids) => ids.map((id) => telstarOf(id));

async function bridge(name, ...flags) {
  const process = startEdgefax(['dial', '--service', name, '--listen', '0', ...flags, ...api.flags]);
  await expect.poll(() => process.stderr).toMatch(/port \d+/);
  return Number(/port (\d+)/.exec(process.stderr)[1]);
}

/** Dials, and gives a function that types keys and waits for some text. */
async function call(port, greeting = 'Frame 0a') {
  const caller = dial(port);
  const step = async (keys, text) => {
    caller.heard = '';
    caller.type(keys);
    await expect.poll(() => caller.heard).toMatch(text);
    return caller.heard;
  };
  await step('', greeting);
  return Object.assign(step, { line: caller });
}

async function download(port, page, greeting) {
  const step = await call(port, greeting);
  const decoder = new TelesoftwareDecoder();
  for (let keys = `*${page}_`; !decoder.isFinished; keys = '_')
    decoder.add(readBlock(await step(keys, /\|Z\d{3}.*\x11$/s)));
  return decoder.file;
}

test('serve takes calls, which follow the routing and end at an exit frame', async () => {
  const { url, viewdataPort } = await serve({ args: ['--viewdata-port', '0'], env: { EDGEFAX_TOKEN: ADMIN } });
  await apiAt(url).service([...plain('0a', '1a', '1b', '12a'), telstarOf('9a', 'Goodbye', { 'frame-type': 'exit' })]);
  const step = await call(viewdataPort);
  for (const [keys, text] of [
    ['1', 'Frame 1a'],
    ['_', 'Frame 1b'],
    ['*_', 'Frame 1a'],
    ['7', 'Page not Found'],
    ['', 'Select item'],
    ['*0_12', 'Frame 12a'],
    ['*9_', 'Goodbye'],
  ])
    await step(keys, text);
  await expect.poll(() => step.line.isOver).toBe(true);
});

test('telnet is answered, and its options are not taken for keys', async () => {
  const step = await call(await bridge((await api.service(plain('0a', '1a', '2a', '3a'))).name));
  await step('\xff\xfd\x01\xff\xfd', '\xff\xfb\x01');
  expect(await step('1\xff\xfa\x1f2\xff\xf03', 'Frame 3a')).toMatch(/^\xff\xfc1\x0c/);
});

test('a slow line has parity, and a key cuts its frame short', async () => {
  const { name } = await api.service([telstarOf('0a', `Frame 0a${'x'.repeat(800)}END`), telstarOf('1a')]);
  const caller = dial(await bridge(name, '--baud', '1200', '--parity'));
  const text = () => caller.heard.replace(/[\x80-\xff]/g, (char) => String.fromCharCode(char.charCodeAt(0) & 127));
  await expect.poll(text).toContain('xxx');
  caller.type('\xb1');
  await expect.poll(text).toContain('Frame 1a');
  expect(text()).not.toContain('END');
  expect([...caller.heard].filter((char) => char.charCodeAt(0).toString(2).replaceAll('0', '').length % 2)).toEqual([]);
});

describe('forms', () => {
  const AFTER = { 'post-action-frame': pidOf('1b') };

  async function withWebhook(answer) {
    const hook = await startWebServer(answer);
    const service = await api.service([
      ...plain('0a', '9902a'),
      telstarOf('2a', '', { redirect: pidOf('1b') }),
      formOf('1a', [{ required: true }], { exec: '/opt/plugins/weather', args: ['key'], ...AFTER }),
    ]);
    const { stdout } = await edgefax([
      'viewdata',
      'action',
      'weather',
      `${hook.url}/hook`,
      '--service',
      service.name,
      '--json',
      ...api.flags,
    ]);
    return { ...service, hook, secret: JSON.parse(stdout).secret };
  }

  const forecast = ({ body }, response) => {
    const { values, frame } = JSON.parse(body);
    const again = formOf('1c', [{}], { exec: 'weather', ...AFTER });
    response.end(JSON.stringify([telstarOf('1b', `Rain in ${values[0]} from ${frame}`, { visible: false }), again]));
  };

  test('a webhook is posted the values, signed, and only that caller sees its answer', async () => {
    const { name, hook, secret } = await withWebhook(forecast);
    const port = await bridge(name);
    const [first, second] = [await call(port), await call(port)];
    await first('1', 'Form 1a');
    await first('Leeds_', 'Rain in Leeds');
    const [{ headers, body }] = hook.requests;
    const [, time, signature] = /^t=(\d+),v1=(\w+)$/.exec(headers['x-edgefax-signature']);
    expect(signature).toBe(createHmac('sha256', secret).update(`${time}.${body}`).digest('hex'));
    expect(JSON.parse(body)).toMatchObject({ service: name, args: ['key'], values: ['Leeds'] });
    // Page 2 leads to the frame that the answer came in.
    await first('*0_', 'Frame 0a');
    await first('2', 'Rain in Leeds');
    expect(await second('2', /Page not Found|Rain/)).not.toContain('Rain');
  });

  test.each([
    ['fails', (_, response) => response.writeHead(500).end()],
    ['redirects', (_, response) => response.writeHead(302, { Location: '/elsewhere' }).end()],
    ['says too much', (_, response) => response.end('x'.repeat(300_000))],
    ['never answers', () => undefined],
  ])('a webhook that %s gives the error page', async (_, answer) => {
    const { name, hook } = await withWebhook(answer);
    await (await call(await bridge(name)))('1Leeds_', 'Frame 9902a');
    expect(hook.requests).toHaveLength(1);
  });

  test('the viewer fills in the same form, and then one that the webhook sent', async () => {
    const { name, path } = await withWebhook(forecast);
    const page = await browser.open(`${api.url}/?service=${name}`);
    const shows = (text) => expect.poll(() => page.textContent('#text')).toMatch(text);
    await shows('Frame 0a');
    await page.keyboard.type('*1#');
    await page.fill('#field', 'York');
    await page.keyboard.press('Enter');
    await shows('Rain in York from 1a');
    await page.getByLabel('Hash').click();
    await page.fill('#field', 'Hull');
    await page.keyboard.press('Enter');
    await shows('Rain in Hull from 1c');
    const forged = {
      values: ['x'],
      personal: { form: formOf('1c', [{}], { exec: 'weather' })['response-data'], seal: 'forged' },
    };
    expect((await api.call('POST', `${path}/pages/1/3/response`, { token: null, body: forged })).status).toBe(404);
  });

  test('built in: login, and storing all but passwords', async () => {
    const store = formOf('2a', [{}, { password: true }], { exec: 'store' });
    const { name } = await api.service([
      telstarOf('0a', 'Frame 0a for [NAME]'),
      ...plain('9902a'),
      formOf('1a', [{}, { password: true, length: 20 }], { exec: 'telstar.login' }),
      store,
      formOf('3a', [{}], { exec: '/bin/sh' }),
    ]);
    const viewdata = (...args) => edgefax(['viewdata', ...args, '--service', name, ...api.flags]);
    const password = (await viewdata('user', '1234567890', '--name', 'Ann')).stdout.trim();
    const step = await call(await bridge(name), 'for GUEST');
    await step('11234567890_wrong_', 'Frame 9902a');
    await step(`*1_1234567890_${password}_`, 'for Ann');
    await step('2Hello_hunter2_', 'for Ann');
    await step('3ls_', 'Frame 9902a');
    expect(JSON.parse((await viewdata('responses', '--json', '--remove')).stdout).responses).toMatchObject([
      { page: '2', user: '1234567890', values: ['Hello', null] },
    ]);
    expect(JSON.parse((await viewdata('responses', '--json')).stdout).responses).toEqual([]);
  });
});

test('a gateway reaches only a listed host, and Ctrl-P or silence returns', async () => {
  let calls = 0;
  const port = await startTcpServer((socket) => {
    calls++;
    socket.write('Remote host');
    socket.on('data', (keys) => socket.write(`<${keys}>`));
  });
  const { name, path } = await api.service([
    ...plain('0a', '9903a'),
    telstarOf('1a', 'Gate', { 'frame-type': 'gateway', connection: { address: '127.0.0.1', port } }),
  ]);
  const step = await call(await bridge(name));
  await step('1', 'Gate');
  await step('x', 'Frame 9903a');
  expect(calls).toBe(0);
  await edgefax(['viewdata', 'gateway', `127.0.0.1:${port}`, '--service', name, ...api.flags]);
  for (const [keys, text] of [
    ['*0_1', 'Gate'],
    ['x', /^\x0cRemote host$/],
    ['*5_', '<*5_>'],
    ['\x10', 'Frame 0a'],
    ['1', 'Gate'],
  ])
    await step(keys, text);
  await api.must('PUT', `${path}/outbound`, { gatewayIdleSeconds: 1 });
  await step('x', /Remote host.*Frame 0a/s);
});

test('a file goes through telesoftware frames and a TCP call, and through the command', async () => {
  const bytes = Buffer.concat([Buffer.from('[DATE]'), randomBytes(14_000)]);
  const [file, out] = [join(folder({ GAME: bytes }), 'GAME'), folder({ '0a.json': JSON.stringify(telstarOf('0a')) })];
  await edgefax(['telesoftware', 'encode', file, '--page', '8', '--out', out]);
  expect((await edgefax(['telesoftware', 'decode', out])).bytes.equals(bytes)).toBe(true);
  await edgefax(['import', out, '--service', 'games', ...api.flags]);
  expect(await download(await bridge('games'), 8)).toEqual({ name: 'GAME', bytes: new Uint8Array(bytes) });
});

test('dial is a terminal in a terminal, in which the demo’s form works', async () => {
  await edgefax(['import', join(ROOT, 'demo/viewdata'), '--service', 'book', ...api.flags]);
  const { keys, shows } = inTerminal(['dial', '--service', 'book', ...api.flags]);
  await shows(/Sign the visitors/);
  keys('2');
  await shows(/Name/);
  keys('Annx', 'BSpace', 'Enter', 'Hello', '#');
  await shows(/in the book/);
  keys('*9#');
  await shows(/Thank you for calling.*exit 0/s);
  expect((await api.must('GET', '/v1/services/book/responses')).responses).toMatchObject([
    { values: ['Ann', 'Hello'] },
  ]);
});

describe.runIf(existsSync(join(SAMPLES, 'telstar')))('Telstar’s own frames', () => {
  const SOURCE = join(SAMPLES, 'telstar');

  test('come back as they were uploaded', () => {
    for (const name of ['news', 'telesoftware'].flatMap((part) =>
      readdirSync(join(SOURCE, part)).map((file) => join(SOURCE, part, file)),
    )) {
      const { _id, ...uploaded } = JSON.parse(readFileSync(name, 'utf8'));
      expect(JSON.parse(writePage(readPages(readFileSync(name)).pages[0], 'telstar'))).toMatchObject(uploaded);
    }
  });

  test('from the wiki all import, but the one with a mismatched quote', async () => {
    const { errors, skipped } = JSON.parse(
      (await edgefax(['import', join(SOURCE, 'wiki'), '--service', 'wiki', '--json', ...api.flags])).stdout,
    );
    expect([skipped, errors[0]]).toEqual([
      1,
      { file: expect.stringMatching(/example-5/), line: 16, cause: expect.stringMatching(/column \d+/) },
    ]);
  });

  test('download as 4INAROW over TCP', async () => {
    await edgefax(['import', join(SOURCE, 'telesoftware'), '--service', 'soft', ...api.flags]);
    const { name, bytes } = await download(await bridge('soft'), 101, '4INAROW');
    expect([name, createHash('sha256').update(bytes).digest('hex')]).toEqual([
      '4INAROW',
      '9be081b509b2e090e7bde960377144f70d865e5e73b18bb12337b58c0f10f737',
    ]);
  });
});

// Subcodes, page FF and TOP, on their way from the server to the air.
import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { decodeUpdate, encodeUpdate } from '@edgefax/core';
import { expect, test } from 'vitest';
import { folder } from '../support/files.ts';
import { parsePackets, transmissions } from '../support/packets.ts';
import { edgefax, NODE_18, start, TRANSMITTER } from '../support/processes.ts';
import { startProxy } from '../support/proxy.ts';
import { watch } from '../support/television.ts';
import { sharedWorker } from '../support/worker.ts';

const api = await sharedWorker();

const TTI = [
  'DE,News\nPN,10000\nOL,1,One\n',
  'DE,Alarm\nPN,20000\nSC,0730\nOL,1,Wake up\n',
  `PN,2FF00\nOL,0,XXXXXXXXSPORT %%#\nOL,29,@${'@'.repeat(39)}\n`,
].join('');

function heardIn(stream) {
  const alarm = transmissions(stream).findLast(({ page }) => page === '200');
  return {
    subcode: alarm?.subcode,
    header: alarm?.text.trim(),
    hasM29: parsePackets(stream).some(({ row, magazine }) => row === 29 && magazine === 2),
    navigation: watch(stream, { only: '100' }).pages.at(-1)?.navigation.join(' ').match(/\w+/g),
  };
}

const ALL = { subcode: '0730', header: 'SPORT 200', hasM29: true, navigation: ['News', 'Alarm'] };
const transmit = (url, name, ...flags) => start(NODE_18, [TRANSMITTER, '--url', url, '--service', name, ...flags]);

test('they reach a transmitter, its cache and the live stream', async () => {
  const { name } = await api.service(TTI, { top: true });
  const [cache, proxy] = [folder(), await startProxy(api.port)];
  const run = async () => (await transmit(proxy.url, name, '--cache', cache, '--seconds', '2').done).bytes;
  expect(heardIn(await run())).toEqual(ALL);
  proxy.isDown = true;
  expect(heardIn(await run())).toEqual(ALL);
  const live = await edgefax(['transmit', '--live', '--service', name, '--seconds', '2', ...api.flags]);
  expect(heardIn(live.bytes)).toEqual(ALL);
});

test('and come back from an export and from a backup', async () => {
  const { name, path } = await api.service(TTI, { top: true });
  const out = folder();
  await edgefax(['export', '--service', name, '--out', out, ...api.flags]);
  expect(heardIn((await edgefax(['stream', out, '--seconds', '2', '--fast'])).bytes)).toEqual(ALL);
  const file = join(folder(), 'backup.gz');
  await edgefax(['backup', file, ...api.flags]);
  await api.must('DELETE', path);
  await edgefax(['restore', file, '--replace', ...api.flags]);
  expect(heardIn((await transmit(api.url, name, '--seconds', '2').done).bytes)).toEqual(ALL);
});

test('a cache from before pages carried them is fetched again, though its revision is current', async () => {
  const { name } = await api.service(TTI, { top: true });
  const cache = folder();
  await transmit(api.url, name, '--cache', cache, '--seconds', '0.2').done;
  const path = join(cache, `${name}.cache`);
  const file = readFileSync(path);
  const start = 39 + file.readUInt16BE(37);
  const { edition, pages, ...update } = decodeUpdate(file.subarray(start));
  const older = { ...update, pages: pages.filter(({ magazine }) => !magazine).map(({ title, ...page }) => page) };
  const body = Buffer.concat([file.subarray(37, start), encodeUpdate(older)]);
  writeFileSync(path, Buffer.concat([file.subarray(0, 5), createHash('sha256').update(body).digest(), body]));
  const pi = transmit(api.url, name, '--cache', cache);
  await expect.poll(() => heardIn(pi.bytes)).toEqual(ALL);
  expect((await pi.stop()).stderr).toMatch(/^Starting from the cache/);
});

test('a carousel’s frame that is put by itself does not keep its count as a subcode', async () => {
  const second = 'PN,17002\nSC,0002\nOL,1,Two\n';
  const { path } = await api.service(`PN,17001\nSC,0001\nOL,1,One\n${second}`);
  expect(await api.must('PUT', `${path}/pages/170/2.tti`, second)).toMatchObject({ status: 'unchanged' });
});

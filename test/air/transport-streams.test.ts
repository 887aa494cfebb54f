// DVB recordings. FFmpeg does the multiplexing, with video and audio alongside.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { decodeFrame, readPages, textOfCells, writePage } from '@edgefax/core';
import { describe, expect, test } from 'vitest';
import { folder } from '../support/files.ts';
import { fullPage, ttiOf } from '../support/pages.ts';
import { edgefax } from '../support/processes.ts';
import { recordingOf, sending } from '../support/recordings.ts';
import { inTerminal } from '../support/tmux.ts';
import { sharedWorker } from '../support/worker.ts';

const api = await sharedWorker();
const scratch = folder();
const save = (name, bytes) => writeFileSync(join(scratch, name), bytes) ?? join(scratch, name);

const PAGES = ['100', '101', '102', '200', '201'].map((id) => fullPage(id, `${id} `.repeat(6).trim()));
const broadcast = async (files) =>
  (await edgefax(['stream', folder(files), '--fast', '--seconds', '4', '--format', 'ts'])).bytes;
const json = PAGES.map((page) => ({ page: page.id, frames: [{ packed: writePage(page, 'packed') }] }));
const [OURS, SECOND] = await Promise.all([
  broadcast({ 'pages.json': JSON.stringify(json) }),
  broadcast({ 'P300.tti': ttiOf('300', 'Second service') }),
]);
save('ours.ts', OURS);
save('second.ts', SECOND);

const PICTURE_AND_SOUND = '-f lavfi -i testsrc=d=4:s=160x120 -f lavfi -i sine=d=4';

function multiplex(name, options) {
  execFileSync(
    'ffmpeg',
    `-v error ${PICTURE_AND_SOUND} -i ours.ts -i second.ts -map 0 -map 1 -c:a ac3 -c:s copy ${options} ${name}`.split(
      ' ',
    ),
    { cwd: scratch },
  );
  return readFileSync(join(scratch, name));
}

const MIXED = multiplex('mixed.ts', '-map 2 -streamid 2:0x44');
const TWO = multiplex('two.ts', '-map 2 -map 3 -streamid 2:0x44 -streamid 3:0x55');

const packetsOf = (bytes) =>
  Array.from({ length: bytes.length / 188 }, (_, index) => bytes.subarray(188 * index, 188 * index + 188));
const pidOf = (packet) => packet.readUInt16BE(1) & 0x1fff;
const remade = (change) => Buffer.concat(packetsOf(MIXED).flatMap(change));
const textOf = ({ id, frames }) => [
  id,
  ...frames.map((frame) => textOfCells(decodeFrame(frame), {}).slice(1).join('\n')),
];

/** The teletext's PES packets cut at other places, as by a multiplexer that puts its clock among them. */
function unaligned() {
  const payloads = packetsOf(OURS).filter((packet) => pidOf(packet) === 0x100 && packet[3] & 0x10);
  const units = [];
  for (const packet of payloads)
    (packet[1] & 0x40 ? units[units.push([]) - 1] : units.at(-1)).push(...packet.subarray(4));
  let counter = 0;
  return Buffer.concat(
    units.flatMap((pes) =>
      Array.from({ length: Math.ceil(pes.length / 170) }, (_, index) => {
        const part = pes.slice(170 * index, 170 * index + 170);
        const field = [183 - part.length, 0, ...new Array(182 - part.length).fill(0xff)];
        return Buffer.from([0x47, index ? 0x01 : 0x41, 0, 0x30 | (counter++ & 15), ...field, ...part]);
      }),
    ),
  );
}

test.each([
  ['our own', () => OURS, []],
  ['one with video and audio', () => MIXED, []],
  ['M2TS', () => multiplex('disc.m2ts', '-map 2 -streamid 2:0x44'), []],
  ['one with 16 bytes after each packet', () => remade((packet) => [packet, Buffer.alloc(16)]), []],
  ['one that starts in the middle of a packet', () => MIXED.subarray(188 * 40 + 77), []],
  ['one with no tables', () => remade((packet) => (pidOf(packet) === 0x44 ? [packet] : [])), []],
  ['one whose packets come twice', () => remade((packet) => [packet, packet]), []],
  ['one whose units straddle its packets', unaligned, []],
  ['one that stops in the middle of a packet', () => MIXED.subarray(0, -100), [/stops in the middle/]],
  [
    'one that has lost packets',
    () => remade((packet, index) => (index % 37 === 5 ? [] : [packet])),
    [/are missing in \d+ places/],
  ],
  [
    'one that has lost runs of them',
    () => remade((packet, index) => (index % 200 > 180 ? [] : [packet])),
    [/are missing/],
  ],
  [
    'one that has lost bytes',
    () => remade((packet, index) => [packet.subarray(0, index % 97 === 50 ? 60 : 188)]),
    [/are missing/],
  ],
  [
    'one with packets marked as damaged',
    () =>
      remade((packet, index) => [
        index % 41
          ? packet
          : Buffer.from(packet)
              .fill(0x55, 4)
              .fill(packet[1] | 0x80, 1, 2),
      ]),
    [/are missing/],
  ],
])('%s gives every page', (_, make, causes) => {
  const { format, pages, warnings } = readPages(make());
  expect([format, pages.map(textOf)]).toEqual(['ts', PAGES.map(textOf)]);
  expect(warnings.slice(0, 1).map(({ cause }) => cause)).toEqual(causes.map((cause) => expect.stringMatching(cause)));
});

test.each([
  [() => multiplex('none.ts', '-t 1'), {}, /no teletext in it/],
  [
    () => remade((packet) => (pidOf(packet) === 0x44 ? [] : [packet])),
    {},
    /lists teletext on PID 0x0044, but that was not recorded/,
  ],
  [() => TWO, { pid: 0x100 }, /PID 0x0100 has no teletext; there is some on 0x0044, 0x0055/],
])('one with nothing to read says why: %#', (make, options, cause) => {
  expect(() => readPages(make(), options)).toThrow(cause);
});

describe('of two services', () => {
  test('the first in the programme map is read, and the other named', () => {
    const { pages, warnings } = readPages(TWO);
    expect(pages).toHaveLength(PAGES.length);
    expect(warnings).toMatchObject([{ cause: expect.stringMatching(/PID 0x0044 is read; there is more on 0x0055/) }]);
  });

  test('the other is chosen at every entry point', async () => {
    const file = join(scratch, 'two.ts');
    const pid = ['--pid', '0x55'];
    const [imported, posted] = [await api.service(), await api.service()];
    const [converted, monitored, recorded] = await Promise.all([
      edgefax(['convert', '-', '--to', 'txt', ...pid], { input: TWO }),
      edgefax(['monitor', file, '--json', ...pid]),
      edgefax(['record', file, ...pid]),
      edgefax(['import', file, '--service', imported.name, ...pid, ...api.flags]),
      api.must('POST', `${posted.path}/pages?pid=85`, TWO),
    ]);
    expect(converted.stdout).toMatch(/Second service/);
    expect(JSON.parse(monitored.stdout)).toMatchObject({ pages: 1, packetsPerFrame: 32, errors: { hamming: 0 } });
    expect(readPages(recorded.bytes)).toMatchObject({ format: 't42', pages: [{ id: '300' }] });
    expect([await api.row(imported.path, '300'), await api.row(posted.path, '300')]).toEqual([
      'Second service',
      'Second service',
    ]);
  });
});

test('replay takes a transport stream, and sends no idle line into one', async () => {
  const replay = async (file, ...flags) => (await edgefax(['replay', file, '--once', '--fast', ...flags])).bytes;
  expect(readPages(await replay(join(scratch, 'mixed.ts'))).pages.map(textOf)).toEqual(PAGES.map(textOf));
  const padded = save(
    'padded.t42',
    recordingOf(sending(0x100, { 1: 'One' }).map((packet) => [packet, Buffer.alloc(42)])),
  );
  expect((await replay(padded, '--format', 'ts')).includes(Buffer.alloc(42))).toBe(false);
});

test('TypeScript in a folder of pages is not taken for a broken recording', async () => {
  const pages = folder({ 'make.ts': 'export const page = 100;\n', 'P100.tti': ttiOf('100', 'One') });
  const { code, stderr } = await edgefax(['import', pages, '--service', (await api.service()).name, ...api.flags]);
  expect([code, stderr]).toEqual([0, expect.stringMatching(/left out: .*make\.ts/)]);
});

test('a long recording shows its progress, and clears that away', async () => {
  const once = recordingOf(sending(0x100, { 1: 'Long tape' }));
  const terminal = inTerminal(['convert', save('long.t42', Buffer.alloc(once.length * 80_000, once)), '--to', 'ol']);
  await terminal.shows(/exit 0/);
  expect(terminal.screen()).toMatch(/^OL,0,.*\nOL,1,Long tape/);
});

// What is sent must be what `teletext` takes, or it draws filler and pages come too close to their headers.
import { expect, test } from 'vitest';
import { folder } from '../support/files.ts';
import { faults, parsePackets, transmissions } from '../support/packets.ts';
import { ttiOf } from '../support/pages.ts';
import { edgefax, startEdgefax } from '../support/processes.ts';
import { showing, supervised } from '../support/teletext.ts';
import { sharedWorker } from '../support/worker.ts';

const api = await sharedWorker();
const PAGES = ['100', '101', '200', '300'].map((id) => ttiOf(id, `Page ${id}`)).join('');

const feeding = (args, own) => supervised((flags, env) => startEdgefax([...args, ...flags], { env }), own);
const argumentsOf = (pi) => pi.runs().map(({ args }) => args);

/** Rows in the same field as their header. */
const earlyRows = (stream, lines) =>
  transmissions(stream).filter(({ index, body }) => Math.floor(body[0]?.index / lines) === Math.floor(index / lines));

test.each([
  ['--lines 8', '-m 0xFF00 -'],
  ['--lines 12,4 -l 66', '-m 0xF000 -o 0xFFF0 -l 66 -'],
  ['--lines 4 -m 0x000F', '-m 0xFF0F -'],
  ['--lines 12 -m 0xFF00', '-m 0xFF00 -'],
  ['--lines 16', '-'],
  ['--lines 8', '-f -', '-f'],
  ['', '-m 0xFC00 -'],
  ['--lines 8', '-m 0x00FF -', '-m 0x00FF'],
])('stream %s, of a service of ten lines, runs teletext %s', async (flags, args, own) => {
  const pages = folder({ 'a.tti': PAGES, 'vbit.conf': 'lines_per_field=10' });
  const pi = feeding(['stream', pages, '--seconds', '0.2', ...flags.split(' ').filter(Boolean)], own);
  expect([(await pi.process.done).code, argumentsOf(pi)]).toEqual([0, [args]]);
});

test.each([
  [['--lines', '8'], 8, 8, /^(?!.*takes)/s],
  [['-f'], 288, 63, /queue takes 63 packets a field, and not 288/],
])('with %j, fields are as full as they can be, and keep the 20 ms rule', async (flags, height, filled, said) => {
  const pi = feeding(['stream', folder({ 'a.tti': PAGES }), ...flags]);
  await expect.poll(() => pi.stream().length).toBeGreaterThan(100 * height * 42);
  const { stderr } = await pi.process.stop();
  const packets = parsePackets(pi.stream());
  const counts = Array.from(
    { length: 100 },
    (_, field) => packets.slice(field * height, (field + 1) * height).filter(({ row }) => row !== 25).length,
  );
  // A busy computer may starve some fields, so one from the fuller half speaks for them.
  expect([counts.sort((a, b) => a - b)[75], earlyRows(pi.stream(), height), stderr]).toEqual([
    filled,
    [],
    expect.stringMatching(said),
  ]);
});

test('a transmitter follows its service’s lines as they change, up to 16', async () => {
  const { name, path } = await api.service(PAGES, { linesPerField: 8 });
  const pi = feeding(['transmit', '--service', name, ...api.flags]);
  await expect.poll(() => showing(pi.stream())).toBe('Page 100');
  expect(faults(pi.stream(), 8)).toEqual([]);
  await api.must('PUT', path, { linesPerField: 20 });
  await expect.poll(() => pi.runs().length === 2 && showing(pi.stream())).toBe('Page 100');
  expect([argumentsOf(pi), (await pi.process.stop()).stderr]).toEqual([
    ['-m 0xFF00 -', '-'],
    expect.stringMatching(/takes 16 lines a field, and not 20/),
  ]);
});

test.each([
  [8, '-m 0xFF00 -'],
  [20, '-'],
])('so does one that copies the live stream of %i', async (linesPerField, args) => {
  const { name } = await api.service(PAGES, { linesPerField });
  const pi = feeding(['transmit', '--live', '--service', name, ...api.flags]);
  await expect.poll(() => showing(pi.stream())).toBe('Page 100');
  await pi.process.stop();
  expect([argumentsOf(pi), faults(pi.stream(), Math.min(16, linesPerField))]).toEqual([[args], []]);
});

test('a recording is replayed on the lines that it was made with', async () => {
  const { bytes } = await edgefax(['stream', folder({ 'a.tti': PAGES }), '--fast', '--seconds', '4', '--lines', '6']);
  const pi = feeding(['replay', `${folder({ 'a.t42': bytes })}/a.t42`, '--seconds', '0.2']);
  await pi.process.done;
  expect(argumentsOf(pi)).toEqual(['-m 0xFFC0 -']);
});

test('cea608 is given the white level, and no mask', async () => {
  const { name } = await api.service(PAGES);
  const flags = '--format cea608 -l 70 --lines 8 --seconds 0.2'.split(' ');
  const pi = feeding(['transmit', '--service', name, ...flags, ...api.flags]);
  await pi.process.done;
  expect(argumentsOf(pi)).toEqual(['-l 70 -']);
});

test('another program, which refuses masks, is run without them', async () => {
  const flags = '--exec cat --lines 8 --seconds 3'.split(' ');
  const { code, stderr } = await edgefax(['stream', folder({ 'a.tti': PAGES }), ...flags]);
  expect([code, stderr.match(/Started cat.*/g)]).toEqual([0, ['Started cat -m 0xFF00 -', 'Started cat -']]);
});

// FFmpeg and libzvbi read back what a subtitle file becomes.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { writePage } from '@edgefax/core';
import { describe, expect, test } from 'vitest';
import { inCodePage } from '../support/code-pages.ts';
import { folder } from '../support/files.ts';
import { faults } from '../support/packets.ts';
import { fullPage, ttiOf } from '../support/pages.ts';
import { edgefax, startEdgefax } from '../support/processes.ts';
import { watch } from '../support/television.ts';
import { sharedWorker } from '../support/worker.ts';

const api = await sharedWorker();

const stamp = (time) => new Date(time).toISOString().slice(11, 23).replace('.', ',');
const srtOf = (cues) =>
  cues
    .map(([start, end, text], index) => `${index + 1}\r\n${stamp(start)} --> ${stamp(end)}\r\n${text}\r\n\r\n`)
    .join('');
const fileOf = (content, name = 'film.srt') => join(folder({ [name]: content }), name);
const stream = (content, ...flags) => edgefax(['stream', '--captions', fileOf(content), '--fast', ...flags]);
const words = (text) => text.trim().split(/\s+/).join(' ');

function decoded(bytes) {
  const flags = `-v error -fix_sub_duration -txt_format text -txt_page 888 -i ${fileOf(bytes, 'a.ts')} -f srt -`;
  const srt = execFileSync('ffmpeg', flags.split(' '), { encoding: 'utf8' }).replaceAll('\r', '');
  const time = (text) => Date.parse(`1970-01-01T${text.replace(',', '.')}Z`);
  return [...srt.matchAll(/(\S+) --> (\S+)\n(.+?)\n\n(?=\d+\n|$)/gs)].map(([, start, end, text]) => [
    time(start),
    time(end),
    words(text),
  ]);
}

/** Each caption's lines, with each word after its colour's number. */
function shown(bytes) {
  const lineOf = (cells) =>
    words(cells.map(({ char, fg }, at) => (char !== ' ' && cells[at - 1].char === ' ' ? fg + char : char)).join(''));
  return watch(bytes, { only: '888' })
    .pages.map(({ rows }) => [16, 18, 20, 22].map((row) => lineOf(rows[row])).filter(Boolean))
    .filter((lines) => lines.length > 0);
}

describe('a track', () => {
  const TEXTS = ['Hello there', 'Grüße aus Köln,\nund 5 £ für dich', '♪ La la ♪', 'Привет, мир', 'Why?\n- Because.'];
  const CUES = Array.from({ length: 30 }, (_, index) => {
    const start = 200 + 1013 * index;
    return [start, start + (index % 3 ? 700 : 1013), `${TEXTS[index % TEXTS.length]} ${index}`];
  });
  const busy = () =>
    folder({
      'a.tti': ['100', '200', '300', '400', '500', '600', '700', '800', '801', '802', '803', '888']
        .map((id) => writePage(fullPage(id), 'tti'))
        .join(''),
      'edgefax.json': '{"top": true}',
    });

  test.each([
    ['alone', () => []],
    ['among pages of its own magazine', () => [busy()]],
    ['and on four lines', () => [busy(), '--lines', '4']],
  ])('%s has the same words within 80 ms of their times', async (_, flagsOf) => {
    const { bytes, stderr } = await stream(srtOf(CUES), '--format', 'ts', ...flagsOf());
    const near = (time) => expect.toSatisfy((found) => Math.abs(found - time) <= 80);
    expect([decoded(bytes), stderr]).toEqual([
      CUES.map(([start, end, text]) => [near(start), near(end), words(text)]),
      '',
    ]);
  });
});

test('SRT is wrapped and coloured, and long or overlapping cues lose no word', async () => {
  const long = Array.from({ length: 30 }, (_, index) => `word${index}`);
  const { bytes } = await stream(
    srtOf([
      [0, 1000, '{\\an8}<i>It is <font color="#FFEE00">very late</font>,</i> Tom &amp; Jo'],
      [1000, 2000, 'This line is rather wider than thirty-two,\nand so is this one, by a little way.'],
      [2000, 4000, '<font color=cyan>First'],
      [3000, 5000, 'Second'],
      [5000, 9000, long.join(' ')],
    ]),
  );
  const captions = shown(bytes);
  expect([captions.slice(0, 5), faults(bytes)]).toEqual([
    [
      ['7It 7is 3very 3late, 7Tom 7& 7Jo'],
      ['7This 7line 7is 7rather 7wider 7than', '7thirty-two, 7and 7so 7is 7this 7one,', '7by 7a 7little 7way.'],
      ['6First'],
      ['6First', '7Second'],
      ['7Second'],
    ],
    [],
  ]);
  expect(captions.slice(5).flat().join(' ')).toBe(long.map((word) => `7${word}`).join(' '));
});

test('WebVTT has speakers, classes and styles', async () => {
  const vtt = `WEBVTT - A film

STYLE
::cue(.loud) { background-color: blue; color: rgb(255, 0, 0); }

NOTE Not shown

opening
00:00.500 --> 00:01.500 line:0 align:start
<v Ann>Yes</v>
<v Bob>No <00:01.000><c.loud>way</c>

00:02.000 --> 00:03.000
<c.lime.bg_blue>Go</c> <v Bob>on
`;
  expect(shown((await stream(vtt)).bytes)).toEqual([['7Yes', '3No 1way'], ['2Go 3on']]);
});

test('an untidy file loses only what it cannot mean, and says so', async () => {
  const srt = [
    '1\n00:00:00,500-->00:00:01,000  X1:10 X2:20\nŁódź\n \n\nagain',
    '2\n00:00:03,000 --> 00:00:02,000\nBackwards\n',
    '3\n0:00:04.000 --> 0:00:05.000\n1984\n',
  ].join('\n');
  const { bytes, stderr } = await stream(inCodePage('windows-1250', srt), '--encoding', 'cp1250');
  expect([shown(bytes), stderr]).toEqual([
    [['7Łódź', '7again'], ['71984']],
    expect.stringMatching(/^warning: \S+:8: .* is not a start and a later end, so its caption is left out\n$/),
  ]);
  expect((await stream(srtOf([[0, 900, '日本']]))).stderr).toMatch(/no place for 日 本/);
  expect(await stream('Just words')).toMatchObject({ code: 1, stderr: expect.stringMatching(/has no captions/) });
});

test.each([
  [
    'a line of one space, as YouTube has',
    'WEBVTT\n\n00:01.000 --> 00:02.000\n \nOne\n \nnext\n00:03.000 --> 00:04.000\nTwo...\n',
  ],
  ['odd times and arrows', '1\n-00:00:00,500 -> 00:00:02,000\nOne\n\n2\n00:00:03, 000 --> 00:00:04, 000\nTwo...\n'],
  [
    'a sliver of overlap, and unseen marks',
    srtOf([
      [0, 1010, '\u200eOne'],
      [1000, 2000, 'Two…'],
    ]),
  ],
])('a file with %s reads as the tidy one does', async (_, text) => {
  const { bytes, stderr } = await stream(text);
  expect([shown(bytes), stderr]).toEqual([[['7One'], ['7Two...']], '']);
});

describe('playing a file on a service', () => {
  const FILM = srtOf([
    [1000, 2000, 'Skipped'],
    [60_200, 62_000, 'One <font color="yellow">two</font>'],
    [62_000, 600_000, 'Three'],
  ]);

  test('puts each caption on air in turn, and takes the last down when it is stopped', async () => {
    const { name, path } = await api.service(ttiOf('100', 'Hello'));
    const socket = await api.socket(`${path}/stream?mode=watch`);
    const flags = ['--service', name, ...api.flags];
    const pi = startEdgefax(['transmit', ...flags]);
    await expect.poll(() => pi.bytes.length).toBeGreaterThan(0);
    const player = startEdgefax(['caption', '--file', fileOf(FILM), '--from', '1:00', ...flags]);
    await expect.poll(() => pi.bytes.includes(Buffer.from('T\x68\xf2\xe5\xe5', 'latin1'))).toBe(true);
    expect((await player.stop('SIGINT')).code).toBe(0);
    const sent = () => socket.texts.map((text) => JSON.parse(text)).filter(({ type }) => type === 'caption');
    await expect.poll(() => sent().map(({ text }) => text)).toEqual(['', '\x07One\x03two', 'Three', '']);
    expect([...new Set(shown((await pi.stop()).bytes).flat())]).toEqual(['7One 3two', '7Three']);
    socket.close();
  });

  test('finds a wrong service at once', async () => {
    expect(
      await edgefax(['caption', '--file', fileOf(FILM), '--from', '30', '--service', 'absent', ...api.flags]),
    ).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/^[^\n]*no service "absent"[^\n]*\n$/),
    });
  });
});

// FFmpeg is the independent decoder for DVB teletext and for line 21.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folder } from '../support/files.ts';
import { faults, transmissions } from '../support/packets.ts';
import { ttiOf } from '../support/pages.ts';
import { edgefax, start, startEdgefax } from '../support/processes.ts';
import { watch } from '../support/television.ts';
import { sharedWorker } from '../support/worker.ts';

const api = await sharedWorker();

function subtitles(name, content, ...options) {
  const path = join(folder({ [name]: content }), name);
  const srt = execFileSync(
    'ffmpeg',
    ['-v', 'error', '-xerror', ...options, '-i', path, '-map', '0:s', '-f', 'srt', '-'],
    { encoding: 'utf8' },
  );
  return srt.replace(/<[^>]*>|\{\\an\d\}|\\h|\r/g, '');
}

async function captioned(format, text) {
  const { name } = await api.service(ttiOf('100', 'Hello DVB'));
  const pi = startEdgefax(['transmit', '--service', name, '--format', format, ...api.flags]);
  await expect.poll(() => pi.bytes.length).toBeGreaterThan(0);
  await edgefax(['caption', text, '--service', name, '--seconds', '1', ...api.flags]);
  return pi;
}

test('a transport stream carries pages and captions', async () => {
  const pi = await captioned('ts', 'Mind the gap');
  const mark = pi.bytes.length;
  await expect.poll(() => pi.bytes.length).toBeGreaterThan(mark + 60_000);
  const { bytes } = await pi.stop();
  expect(bytes.length % 188).toBe(0);
  expect(subtitles('a.ts', bytes, '-txt_format', 'text', '-txt_page', '100')).toContain('Hello DVB');
  expect(subtitles('a.ts', bytes, '-txt_format', 'text', '-txt_page', 'subtitle')).toContain('Mind the gap');
});

test.each([
  [[], '0x100'],
  [['--pid', '0x68'], '0x68'],
  [['--pid', '4096', '--lines', '5'], '0x1000'],
])('FFmpeg finds no break in continuity, and the PID that is asked for: %j', async (flags, pid) => {
  const pages = folder({ 'a.tti': ttiOf('100', 'Hello DVB') });
  const { bytes } = await edgefax(['stream', pages, '--seconds', '2', '--fast', '--format', 'ts', ...flags]);
  const path = join(folder({ 'a.ts': bytes }), 'a.ts');
  const { stderr } = await start('ffmpeg', `-v debug -i ${path} -map 0:s -c copy -f null -`.split(' ')).done;
  expect([stderr.match(/Continuity check failed/g), /Stream #0:0\[(\w+)\]/.exec(stderr)[1]]).toEqual([null, pid]);
  expect(subtitles('a.ts', bytes, '-txt_format', 'text')).toContain('Hello DVB');
});

test.each([
  [['--pid', '0x68'], /--pid goes with --format ts/],
  [['--format', 'ts', '--pid', '17'], /--pid takes a whole number from 0x20 to 0x1FFE/],
])('%j is refused', async (flags, cause) => {
  expect(await edgefax(['stream', 'demo', ...flags])).toMatchObject({ code: 1, stderr: expect.stringMatching(cause) });
});

test('CEA-608 shows a caption and takes it down', async () => {
  const pi = await captioned('cea608', '♪♪ Café, Grüße & 2*3\n¿Qué? £5');
  await expect.poll(() => pi.bytes.includes(Buffer.of(0x94, 0x2c))).toBe(true);
  const { bytes } = await pi.stop();
  const frames = Array.from({ length: bytes.length / 4 }, (_, frame) =>
    bytes.subarray(4 * frame, 4 * frame + 4).toString('hex'),
  );
  expect(new Set(frames.map((frame) => frame.slice(4)))).toEqual(new Set(['8080']));
  const two = (value) => String(Math.floor(value)).padStart(2, '0');
  const lines = frames
    .map((frame, index) => `00:00:${two(index / 30)}:${two(index % 30)}\t${frame.slice(0, 4)}`)
    .filter((line) => !line.endsWith('8080'));
  expect(subtitles('a.scc', `Scenarist_SCC V1.0\n\n${lines.join('\n\n')}\n`)).toMatch(
    /♪♪ Café, Grüße & 2\*3\s+¿Qué\? £5/,
  );
});

test('a caption that cannot fit is refused', async () => {
  const { name } = await api.service();
  expect(await edgefax(['caption', 'word '.repeat(40), '--service', name, ...api.flags])).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/4 lines of 32/),
  });
});

test('a notice reaches a live recording, which the monitor reads', async () => {
  const { name } = await api.service(ttiOf('100', 'x'), { statusText: 'HOME', networkCode: '4902', timeZone: 'UTC' });
  await edgefax(['notice', 'The Late Film', '--service', name, '--duration', '30', ...api.flags]);
  const out = join(folder(), 'a.t42');
  await edgefax(['record', '--service', name, '--seconds', '2.5', '--out', out, ...api.flags]);
  const report = JSON.parse((await edgefax(['monitor', out, '--json', '--epg', '887'])).stdout);
  expect(report).toMatchObject({
    statusText: 'HOME',
    networkName: 'ZDF',
    pdc: { pil: { month: expect.any(Number) } },
    errors: { hamming: 0, parity: 0 },
  });
  expect(report.epg.pages).toBeGreaterThan(0);
  expect((await edgefax(['record', out, '--out', out])).stderr).toMatch(/never overwritten/);
});

test('chosen pages are recorded and replayed as a sound, looping stream', async () => {
  const pages = folder({
    'a.tti': ['100', '101', '1DF', '200'].map((id) => ttiOf(id, id)).join(''),
    'cut.tti': 'PN,9',
    'vbit.conf': 'lines_per_field=12\nheader_template=MY HEADER %%#',
  });
  const streamed = await edgefax(['stream', pages, '--seconds', '3', '--fast']);
  expect([streamed.bytes.length / 42, streamed.stderr, transmissions(streamed.bytes)[0].text.slice(0, 9)]).toEqual([
    1800,
    expect.stringMatching(/skipped: .*cut.tti:1/),
    'MY HEADER',
  ]);
  expect(
    JSON.parse((await edgefax(['monitor', '-', '--json'], { input: streamed.bytes })).stdout.trim().split('\n').at(-1)),
  ).toMatchObject({ packetsPerFrame: 24, epg: { pages: 6, packets: 12 } });

  const recording = join(pages, 'chosen.t42');
  writeFileSync(recording, (await edgefax(['record', '-', '--pages', '101,200'], { input: streamed.bytes })).bytes);
  const { bytes } = await edgefax(['replay', recording, '--seconds', '1']);
  expect([
    bytes.length / 42,
    faults(bytes),
    watch(bytes, { once: true })
      .pages.map(({ text }) => text[1])
      .sort(),
  ]).toEqual([800, [], ['101', '200']]);
});

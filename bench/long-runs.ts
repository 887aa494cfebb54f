// Every reader, given a long run of each thing that matters to any, in each place where it could come.

import { FormatError, feedPages, readFeed, readPages, readVbitConf } from '@edgefax/core/formats';
import { createFrame, pack } from '@edgefax/core/pages';
import type { Figure } from './figure.ts';

const SIZES = [5000, 50_000];
/** A reader that takes ten times as long for ten times the input is linear; one that is quadratic takes a hundred. */
const MOST_RATIO = 30;
/** Below this, a time is mostly noise. */
const NOTICEABLE_MS = 40;

const CHARACTERS = [...' \t\n\r\f\0\x1a\x1b\x7f\x85a0éЖ†\u0301\u00a0\ufeff🬗!"#%&\'()*+,-./:;<=>?@[\\]^_`{|}~'];
const PHRASES = [
  ...[
    '\r\n',
    ' \n',
    'a\n',
    'a ',
    'a\n\n',
    '\x1bA',
    '%3A',
    '%t+',
    '#0:',
    ':a=',
    '0,',
    '[]',
    '{}',
    '[[',
    '/*',
    '//',
    '"a",',
  ],
  ...['[R]', '[_', '[H]', '[m[', '&a', '&amp;', '<a', '<a ', '<a>', '</', '<!--', '<![', '<p>', '<script>'],
  ...[
    '*a',
    '_a',
    '*a ',
    '_a ',
    '**a',
    '*_',
    '~~a',
    '`a',
    '[a',
    '[a](',
    '![',
    '\\*',
    'a@',
    'www.',
    'a.',
    '> ',
    '>\n',
    '- ',
    '- a\n',
    '1. a\n',
    '# a\n',
    'a|',
    '|-',
    '```\n',
    '[a]: b\n',
  ],
  ...[
    'PN,100\n',
    'OL,1,a\n',
    'OL,26,@\n',
    'PS,8000\n',
    'FL,100\n',
    '{"page":100}\n',
    '{"page":100}\n[["wb","a"]]\n',
    '["wb","a"],',
  ],
];

const PACKED = pack(createFrame().codes);
const ARCHIVE = '{"scraper":"a"}\n{"page":100,"sub_page":1}\n';
const PID = '{"pid":{"page-no":1,"frame-id":"a"},"visible":true,';

const quoted = (run: string): string => JSON.stringify(run);
const bytesOf = (text: string): Uint8Array => new TextEncoder().encode(text);
const page = (format: string | undefined, text: (run: string) => string) => (run: string) =>
  readPages(bytesOf(text(run)), { format, page: '100' });
const feed = (text: (run: string) => string) => (run: string) =>
  feedPages(readFeed(bytesOf(text(run))), { first: 110, last: 119, home: '100', template: undefined });
const rss = (item: string): string =>
  `<rss version="2.0"><channel><title>a</title><item>${item}</item></channel></rss>`;

const PLACES: Record<string, (run: string) => unknown> = {
  'of no declared format': page(undefined, (run) => `${run}x`),
  'of no declared format, after a word': page(undefined, (run) => `x${run}x`),
  'of no declared format, before JSON': page(undefined, (run) => `${run}x{"frames":`),
  'not in UTF-8': (run) => readPages(Buffer.from(`PN,100\nOL,1,\xff${run}x\n`, 'latin1')),
  ...Object.fromEntries(
    ['txt', 'markdown', 'ol', 'edittf', 'packed', 'rawv', 'raw', 't42', 'ts', 'ep1', 'json', 'ndjson'].map((format) => [
      `as ${format}`,
      page(format, (run) => `x${run}x`),
    ]),
  ),
  'at the start of Markdown': page('markdown', (run) => `${run}x`),
  'in a Markdown heading': page('markdown', (run) => `# a${run}x`),
  'in a Markdown list': page('markdown', (run) => `- a${run}x`),
  'in a Markdown link': page('markdown', (run) => `[a](${run}x`),
  'in a Markdown table': page('markdown', (run) => `a|b\n-|-\n${run}x`),
  'in HTML in Markdown': page('markdown', (run) => `<div ${run}x`),
  ...Object.fromEntries(
    ['', 'PN,', 'OL,', 'OL,1,', 'OL,1,†', 'OL,26,', 'FL,', 'DE,', 'PS,', 'CT,', 'PF,'].map((start) => [
      `in .tti, after "${start}"`,
      page('tti', (run) => `PN,100\n${start}${run}x\n`),
    ]),
  ),
  'in an editor URL': page('edittf', (run) => `#0:${PACKED}${run}x`),
  'in an editor URL’s field': page('edittf', (run) => `#0:${PACKED}:X26=${run}x`),
  'in JSON': page('json', (run) => `{"frames":[${run}x]}`),
  'in an output line of cast': page('cast', (run) => `{"outputLines":[${quoted(`OL,${run}x`)}, ${quoted(`${run}x`)}]}`),
  'in a magazine': page(
    'magazine',
    (run) => `{"pages":{"100":{"subpages":[{"outputLines":${quoted(`OL,1,${run}x`)}}]}}}`,
  ),
  'between the archive’s lines': page('ndjson', (run) => `${ARCHIVE}${run}x`),
  'in the archive’s row': page('ndjson', (run) => `${ARCHIVE}[${run}["wb","x"]]`),
  'in the archive’s text': page('ndjson', (run) => `${ARCHIVE}[["wb",${quoted(`x${run}x`)}]]`),
  ...Object.fromEntries(
    ['markup', 'rawV', 'rawT', 'edit.tf'].map((type) => [
      `in Telstar’s ${type}`,
      page('telstar', (run) => `${PID}"content":{"type":"${type}","data":${quoted(run.slice(run.length * 0.7))}}}`),
    ]),
  ),
  'in vbit.conf': (run) => readVbitConf(bytesOf(`x${run}x`), 'vbit.conf'),
  'in a value of vbit.conf': (run) => readVbitConf(bytesOf(`header_template=x${run}x`), 'vbit.conf'),
  'in a feed': feed((run) => rss(`<title>a</title>${run}x`)),
  'in a feed’s story': feed((run) => rss(`<title>a</title><description><![CDATA[x${run}x]]></description>`)),
  'in a JSON feed': feed(
    (run) =>
      `{"version":"https://jsonfeed.org/version/1","title":"a","items":[{"id":"a","content_text":${quoted(`x${run}x`)}}]}`,
  ),
};

function millisecondsFor(read: (run: string) => unknown, run: string): number {
  const start = process.cpuUsage();
  try {
    read(run);
  } catch (error) {
    if (!(error instanceof FormatError))
      console.error(`${JSON.stringify(run.slice(0, 12))}… was not refused clearly: ${error}`);
  }
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1000;
}

export async function longRuns(): Promise<Figure[]> {
  const cases = Object.entries(PLACES).flatMap(([place, read]) =>
    [...CHARACTERS, ...PHRASES].map((unit) => {
      const time = (size: number): number => millisecondsFor(read, unit.repeat(size / unit.length));
      let [small, large] = SIZES.map(time);
      // A slow one is timed again, in case it was only the collector or the compiler.
      for (let again = 0; again < 4 && large > NOTICEABLE_MS; again++)
        [small, large] = [Math.min(small, time(SIZES[0])), Math.min(large, time(SIZES[1]))];
      const isSteep = large > NOTICEABLE_MS && large > MOST_RATIO * small;
      const name = `${JSON.stringify(unit)} ${place}`;
      if (isSteep) console.error(`${name}: ${small.toFixed(1)} ms, then ${large.toFixed(0)} ms`);
      return { name, small, large, isSteep };
    }),
  );
  const [slowest] = cases.toSorted((a, b) => b.large - a.large);
  const steep = cases.filter(({ isSteep }) => isSteep).length;
  return [
    {
      name: `The slowest of ${cases.length.toLocaleString('en')} long runs, at 50 KB`,
      ours: `${slowest.large.toFixed(0)} ms, for ${slowest.name.replaceAll('|', '\\|')}`,
      beside: `at 5 KB: ${slowest.small.toFixed(0)} ms`,
    },
    {
      name: `Of those, over ${NOTICEABLE_MS} ms and ${MOST_RATIO}× the time at a tenth of the size`,
      ours: String(steep),
      target: '0',
      met: steep === 0,
    },
  ];
}

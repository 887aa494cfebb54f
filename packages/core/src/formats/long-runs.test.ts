// Each of these once took time with the square of its length, and at this size would outlast a test's time limit.
import { expect, test } from 'vitest';
import { readPages } from '../import/read.ts';
import { readVbitConf } from './vbit-conf.ts';

const read = (format, text) => readPages(text, { format, page: '100' });

test.each(['txt', 'markdown'])('runs of spaces in %s are trimmed, or refused as too long', (format) => {
  const spaces = ' \t'.repeat(350_000);
  expect(read(format, `Word${spaces}\n`).pages[0].frames).toHaveLength(1);
  expect(() => read(format, `Word${spaces}more`)).toThrow(/too long for one page/);
});

test('a run of spaces in vbit.conf is refused', () => {
  expect(readVbitConf(`header_template=a${' '.repeat(2_000_000)}b`)).toMatchObject({
    settings: {},
    warnings: [{ line: 1 }],
  });
});

test.each(
  [
    ['markdown', `- a\n${'a\n'.repeat(90_000)}`, /runs on for over 200 lines/],
    ['markdown', `a${'<!--'.repeat(45_000)}`, /have no -->/],
    ['txt', 'a\n\n'.repeat(60_000), /runs to frame \d+; the most is 999/],
    ['ndjson', `{"page":100}\n${'>\n'.repeat(4_000_000)}`, /5000 of its lines are broken/],
  ].map(([format, text, cause]) => ({ format, text, cause })),
)('$format that would be too much work is refused: $cause', ({ format, text, cause }) => {
  expect(() => read(format, text)).toThrow(cause);
});

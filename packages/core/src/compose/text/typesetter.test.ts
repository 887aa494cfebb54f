import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { linesOf, rowsOf } from '../../../../../test/support/layouts.ts';
import { CODE, createFrame, decodeFrame, hotspotsOf, readPages, typeset, wrap } from '../../index.ts';
import { shorten } from './shorten.ts';

const read = (text) => readPages(text, { file: 'P100.md' });
const framesOf = (text) => read(text).pages[0].frames;
const rows = (text, count) => rowsOf(framesOf(text)[0]).slice(1, count + 1);
const tableOf = (head, ...body) => [head, head.map(() => '-'), ...body].map((row) => `|${row.join('|')}|`).join('\n');

describe('a table', () => {
  test('has its numbers to the right, and its names shortened only as far as they must be', () => {
    const row = (place, team) => [place, team, 17, 13, 10, 12, '+21', 41];
    const teams = ['Brighton & Hove Albion', 'Manchester United FC', 'Nottingham Forest', 'Leeds United'];
    expect(
      rows(tableOf(['', 'Team', 'P', 'W', 'D', 'L', 'GD', 'Pts'], ...teams.map((team, at) => row(9 + at, team))), 5),
    ).toEqual([
      '    Team              P  W  D  L  GD Pts',
      '  9 Brighton & Hove  17 13 10 12 +21  41',
      ' 10 Manchester Utd   17 13 10 12 +21  41',
      ' 11 Nottingham F.    17 13 10 12 +21  41',
      ' 12 Leeds United     17 13 10 12 +21  41',
    ]);
  });

  test('wraps names that would become the same', () => {
    const figures = [123456, 123456, 123456];
    const [frame] = framesOf(
      tableOf(['', 'a', 'b', 'c'], ['Christopher Robinson', ...figures], ['Christopher Richards', ...figures]),
    );
    expect(linesOf([frame]).filter((line) => /^R/.test(line))).toEqual(['Robinson', 'Richards']);
  });

  test('repeats its headings on each subpage, and leaves no row alone on the last', () => {
    const frames = framesOf(
      `## Scores\n${tableOf(['Name', 'Runs'], ...Array.from({ length: 21 }, (_, at) => ['x', at]))}`,
    );
    expect(frames.map((frame) => linesOf([frame]).slice(0, 3))).toEqual([
      ['Scores', 'Name Runs', 'x 0'],
      ['Scores', 'Name Runs', 'x 10'],
    ]);
  });

  test('of any shape loses no word and no figure', async () => {
    const cell = fc.oneof(
      fc.nat(1e9).map(String),
      fc.array(fc.stringMatching(/^[a-z]{1,10}$/), { maxLength: 8 }).map((words) => words.join(' ')),
    );
    const table = fc
      .integer({ min: 1, max: 12 })
      .chain((width) =>
        fc.array(fc.array(cell, { minLength: width, maxLength: width }), { minLength: 2, maxLength: 25 }),
      );
    await fc.assert(
      fc.property(table, ([head, ...body]) => {
        const { pages, warnings } = read(`Top\n\n${tableOf(head, ...body)}`);
        const shown = linesOf(pages[0].frames).join(' ').split(' ');
        const lost = [head, ...body]
          .flat()
          .join(' ')
          .split(' ')
          .filter((word) => word && !shown.includes(word));
        expect([lost, warnings]).toEqual([[], []]);
      }),
    );
  });
});

test('colours take the place of spaces, and carry on over a wrapped line', () => {
  const [frame] = framesOf(`A (**bold**), <red>${'word '.repeat(7)}*in* out</red> end`);
  const colours = decodeFrame(frame)
    .slice(1, 3)
    .map((row) =>
      row
        .map(({ char, fg }) => (char === ' ' ? ' ' : fg))
        .join('')
        .trimEnd(),
    );
  expect([rowsOf(frame).slice(1, 3), colours]).toEqual([
    [' A (bold), word word word word word word', ' word in out end'],
    [' 7 3333333 1111 1111 1111 1111 1111 1111', ' 1111 66 111 777'],
  ]);
});

test('a link that stands alone has dots to its number, which is live', () => {
  const [frame] = framesOf('- [News](101)\n- See [sport](300)\n\n<center>Middle</center>');
  expect(rowsOf(frame).slice(1, 5)).toEqual([
    ` News${'.'.repeat(31)} 101`,
    ' - See sport 300',
    '',
    `${' '.repeat(17)}Middle`,
  ]);
  expect(hotspotsOf(decodeFrame(frame), frame, false).map(({ page }) => page)).toEqual(['101', '300']);
});

describe('front matter', () => {
  const MATTER =
    '---\nmasthead: Hi\nicon: sun\ncolours: white on red\nsubtitle: Today\nfooter: The end\nred: News 101\ncyan: A to Z 1A0\nseconds: 9\n---\n';

  test('puts a masthead, a footer and Fastext on every subpage', () => {
    const frames = framesOf(`${MATTER}One\n<subpage>\nTwo`);
    expect(frames.map((frame) => linesOf([frame]))).toEqual([
      ['Today 1/2', 'One', 'The end', 'News A to Z'],
      ['Today 2/2', 'Two', 'The end', 'News A to Z'],
    ]);
    expect(
      rowsOf(frames[1])
        .slice(1, 4)
        .map((row) => [...row].slice(22, 27).join('')),
    ).toEqual(['🬹🬦🬓🬹', '█🬫▌█', '🬎🬉🬄🬎']);
    expect(frames[1]).toMatchObject({
      links: ['101', null, null, '1A0', null, null],
      cycle: { length: 9 },
      description: 'Hi: Today',
    });
    const cells = decodeFrame(frames[0], '1');
    expect([cells[2][4], cells[2][22], cells[23][20]]).toMatchObject([
      { fg: 3, bg: 0 },
      { fg: 7, bg: 1 },
      { fg: 7, bg: 1 },
    ]);
  });

  test.each(['Привет', 'A masthead that is far too long'])('sets "%s" in ordinary letters', (words) => {
    expect(linesOf(framesOf(`---\nmasthead: ${words}\n---\n1`))).toEqual([words, '1']);
  });

  test('has its slips named by line, and that of other programs is passed over', () => {
    expect(read('---\nmasthead: a\ncolours: pink\nred: News\nfoter: x\n---\nx').warnings).toMatchObject([
      { line: 3, cause: expect.stringMatching(/^colours is "pink"/) },
      { line: 4, cause: expect.stringMatching(/a prompt and a page/) },
      { line: 5, cause: expect.stringMatching(/^"foter" is not one of/) },
    ]);
    expect(read('---\ntitle: a\ndate: 2020\n---\nx').warnings).toEqual([]);
  });
});

test.each([
  ['Borussia Mönchengladbach', 17, "B. M'gladbach"],
  ['Wolverhampton Wanderers', 17, 'Wolverhampton'],
  ['The council will pay £1,250,000 for it', 31, 'The council will pay...'],
  ['Up 1,250,000,000,000 today', 16, 'Up...'],
])('%s in %i cells', (text, width, short) => expect(shorten(text, width)).toBe(short));

test('a word in angle brackets, or a misspelt icon, is shown', () => {
  expect(linesOf(framesOf('Press <Enter> <kbd>now</kbd> ![](sunn) ![](a.png)'))).toEqual(['Press <Enter> now sunn']);
});

test('an emoji takes one cell, and an invisible character none', () => {
  expect(linesOf(framesOf('Hi 👨‍👩‍👧 🇬🇧 Stra\u00adße\u200b ©\ufe0f'))).toEqual(['Hi ? ? Straße ©']);
  expect(wrap('a\u00ad\u00adb c', 4)).toEqual(['ab c']);
  expect(linesOf(readPages('a\u200bb', { file: 'P100.txt' }).pages[0].frames)).toEqual(['ab']);
});

test('typeset takes codes and sextants, and says what a row had no room for', () => {
  const frame = createFrame();
  const unshown = typeset(frame, [
    [1, `${CODE.doubleHeight}Title${CODE.mosaicRed}▌`],
    [3, `${'x'.repeat(40)}y `],
  ]);
  expect([rowsOf(frame)[1], decodeFrame(frame)[1][1].height]).toEqual([' Title ▌', 'top']);
  expect(unshown).toEqual([{ row: 3, column: 40, char: 'y', isCut: true }]);
});

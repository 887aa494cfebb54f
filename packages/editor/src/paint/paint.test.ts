import { blocksOf, pictureOf } from '@edgefax/core';
import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  anyBrush,
  anyFrame,
  anyPoint,
  cellsOf,
  codesIn,
  draw,
  editorOf,
  pressAt,
  textIn,
} from '../../../../test/support/editing.ts';
import { recolourSelection } from '../index.ts';

/** The colours of some mosaic blocks as a screen has them, a line for each row. */
function blocksIn(frame, [left, top], [right, bottom]) {
  const { colours } = pictureOf(cellsOf(frame, '1.5'));
  return Array.from({ length: bottom - top + 1 }, (_, y) =>
    colours
      .subarray(80 * (top + y) + left, 80 * (top + y) + right + 1)
      .join('')
      .replaceAll('0', '.'),
  );
}

/** Every letter, with all that can be seen of it, but those in some cells. */
const lettersOf = (frame, isLeftOut = () => false) =>
  cellsOf(frame).flatMap((cells, row) =>
    cells.flatMap((cell, column) =>
      blocksOf(cell.char) !== undefined || isLeftOut(row, column, cell)
        ? []
        : [`${row} ${column} ${JSON.stringify(cell)}`],
    ),
  );

describe('tools', () => {
  const drawn = (brush, ...points) =>
    blocksIn(draw(editorOf(), { colour: 1, ...brush }, ...points).frame, [10, 6], [16, 10]);
  test.each([
    [
      { tool: 'pencil' },
      [
        [10, 6],
        [12, 6],
        [12, 8],
      ],
      '111.... ..1.... ..1.... ....... .......',
    ],
    [
      { tool: 'line' },
      [
        [10, 6],
        [30, 30],
        [14, 10],
      ],
      '1...... .1..... ..1.... ...1... ....1..',
    ],
    [{ tool: 'brush', size: 5 }, [[13, 8]], '..111.. .11111. .11111. .11111. ..111..'],
    [
      { tool: 'rectangle' },
      [
        [16, 10],
        [11, 7],
      ],
      '....... .111111 .1....1 .1....1 .111111',
    ],
    [
      { tool: 'ellipse' },
      [
        [10, 6],
        [16, 10],
      ],
      '.11111. 1.....1 1.....1 1.....1 .11111.',
    ],
    [
      { tool: 'ellipse', isFilled: true },
      [
        [10, 6],
        [16, 10],
      ],
      '.11111. 1111111 1111111 1111111 .11111.',
    ],
  ])('%j', (brush, points, picture) => expect(drawn(brush, ...points).join(' ')).toBe(picture));

  test('a fill stops at a line across the page, and goes behind text', () => {
    const editor = draw(editorOf({ 20: '    Words' }), { tool: 'line', colour: 2 }, [0, 44], [79, 44]);
    draw(editor, { tool: 'fill', colour: 4 }, [40, 60]);
    expect(blocksIn(editor.frame, [40, 43], [40, 72]).join('')).toBe(`.2${'4'.repeat(27)}.`);
    expect(cellsOf(editor.frame)[20][4]).toMatchObject({ char: 'W', fg: 7, bg: 4 });
  });

  test('a stroke in a second colour crosses a solid shape and leaves no gap', () => {
    const editor = draw(editorOf(), { tool: 'rectangle', colour: 2, isFilled: true }, [4, 6], [40, 8]);
    draw(editor, { tool: 'line', colour: 1 }, [20, 6], [20, 8]);
    expect([blocksIn(editor.frame, [4, 7], [41, 7])[0], editor.unmet]).toEqual([
      `${'2'.repeat(16)}1${'2'.repeat(20)}.`,
      [],
    ]);
  });

  test('on double height, the block under the pointer is the one that is painted', () => {
    const editor = draw(editorOf({ 2: '\x0d' }), { tool: 'pencil', colour: 3 }, [20, 10]);
    expect(blocksIn(editor.frame, [20, 6], [20, 11]).join('')).toBe('....33');
  });

  test('the eraser takes letters and blocks, and leaves no codes behind', () => {
    const editor = draw(editorOf({ 2: '\x01ab\x12\x7f\x7f' }), { tool: 'rubber', size: 5 }, [0, 7], [20, 7]);
    expect(codesIn(editor.frame, 2)).toBe('');
  });

  test('among codes, the first block of a drag says whether it sets or clears', () => {
    const editor = draw(editorOf({ 1: '\x11!  A' }), { tool: 'codes' }, [3, 3], [9, 3]);
    expect(codesIn(editor.frame, 1)).toBe('\x11###A');
    expect(codesIn(draw(editor, {}, [2, 3], [5, 3]).frame, 1)).toBe('\x11  #A');
  });
});

describe('text', () => {
  const typing = (colour, rows) => Object.assign(editorOf(rows), { brush: { tool: 'text', colour } });

  test('it moves along to make room for its colour, and what follows keeps its own', () => {
    const editor = pressAt(typing(1, { 1: '          white' }), 1, 0, 'Red qw');
    expect(codesIn(editor.frame, 1)).toBe('\x01Red qw  \x07white');
  });

  test('on a painted shape it has that for its background', () => {
    const editor = draw(editorOf(), { tool: 'rectangle', colour: 4, isFilled: true }, [10, 3], [41, 5]);
    editor.setBrush({ tool: 'text', colour: 3 });
    pressAt(editor, 1, 9, 'Hi');
    expect(cellsOf(editor.frame)[1][9]).toMatchObject({ char: 'H', fg: 3, bg: 4 });
    expect(blocksIn(editor.frame, [9, 3], [42, 3])).toEqual([`.${'4'.repeat(32)}.`]);
  });

  test('where the next word needs the cell, it is refused and the cell is marked', () => {
    const editor = pressAt(typing(1, { 1: '\x01ab\x02cd' }), 1, 3, 'x');
    expect([textIn(editor.frame, 1), editor.unmet, editor.note]).toEqual([
      ' ab cd',
      [43],
      expect.stringMatching(/no room/),
    ]);
  });

  test('double height finds a cell of its own, on a banner or before a word', () => {
    const editor = pressAt(typing(3, { 1: '\x04\x1d', 5: '\x02  Word' }), 1, 0, '{Escape}DBig');
    pressAt(editor, 5, 5, '{Escape}D');
    const cells = cellsOf(editor.frame);
    expect([cells[2].find(({ char }) => char === 'B'), cells[2][39].bg, cells[6][3]]).toMatchObject([
      { fg: 3, bg: 4 },
      4,
      { char: 'W', fg: 2 },
    ]);
  });

  test('Shift+Enter makes a column, and words do not run on over a picture', () => {
    const editor = pressAt(typing(7, { 3: '\x12\x7f\x7f' }), 1, 37, 'ab{Shift+Enter}cdef');
    expect([textIn(editor.frame, 2).indexOf('c'), codesIn(editor.frame, 3)]).toEqual([37, '\x12\x7f\x7f']);
  });

  test('a selection takes a new colour', () => {
    const editor = pressAt(typing(7, { 1: ' one two three' }), 1, 5, '{Shift+ArrowRight}{Shift+ArrowRight}');
    recolourSelection(editor, 6);
    expect(codesIn(editor.frame, 1)).toBe(' one\x06two\x07three');
  });

  test('a concealed answer stays hidden, and what is painted after it shows', () => {
    const editor = draw(editorOf({ 1: '\x12\x18\x7f\x7f' }), { tool: 'line', colour: 2 }, [30, 3], [40, 3]);
    expect([blocksIn(editor.frame, [4, 3], [40, 3])[0], editor.unmet]).toEqual(['.'.repeat(26) + '2'.repeat(11), []]);
  });
});

describe('whatever is in the row', () => {
  test('no stroke changes a letter', async () => {
    const anyStroke = fc.tuple(anyBrush('pencil', 'brush', 'line', 'rectangle', 'ellipse'), anyPoint, anyPoint);
    await fc.assert(
      fc.property(anyFrame, fc.array(anyStroke, { minLength: 1, maxLength: 3 }), (frame, strokes) => {
        const editor = editorOf(frame);
        for (const [brush, ...points] of strokes) draw(editor, { ...brush, isFilled: false }, ...points);
        expect(lettersOf(editor.frame)).toEqual(lettersOf(frame));
      }),
    );
  });

  test('a filled shape changes no letter outside it, and only the background of those inside', async () => {
    await fc.assert(
      fc.property(anyFrame, anyBrush('rectangle'), anyPoint, anyPoint, (frame, brush, a, b) => {
        const { frame: after } = draw(editorOf(frame), { ...brush, isFilled: true }, a, b);
        const spans = (from, to, first, last) => Math.min(from, to) <= last && Math.max(from, to) >= first;
        // A large letter is inside if any of it is.
        const isInside = (row, column) =>
          spans(a[0], b[0], 2 * column - 2, 2 * column + 3) && spans(a[1], b[1], 3 * row - 3, 3 * row + 5);
        expect(lettersOf(after, isInside)).toEqual(lettersOf(frame, isInside));
        const plain = (each) => lettersOf(each).map((letter) => letter.replace(/"bg":\d/, ''));
        expect(plain(after)).toEqual(plain(frame));
      }),
    );
  });

  test('typing changes no other letter', async () => {
    await fc.assert(
      fc.property(anyFrame, anyPoint, fc.nat(7), fc.constantFrom('Z', 'z', 'é', 'Ж'), (frame, [x, y], colour, char) => {
        const editor = editorOf(frame);
        editor.setBrush({ tool: 'text', colour });
        const [row, column] = [Math.floor(y / 3), x >> 1];
        pressAt(editor, row, column, char);
        const isTyped = (down, across, cell) =>
          cell.char === char || ([row, row + 1].includes(down) && [column, column + 1].includes(across));
        expect(lettersOf(editor.frame, isTyped)).toEqual(lettersOf(frame, isTyped));
      }),
    );
  });

  test('every block that is not as it was asked for is in a marked cell', async () => {
    await fc.assert(
      fc.property(anyFrame, anyPoint, fc.nat(30), fc.integer({ min: 1, max: 7 }), (rich, [x, y], length, colour) => {
        // Size, concealment and separation would each need a measure of their own here.
        const frame = { ...rich, codes: rich.codes.map((code) => ([13, 14, 15, 24, 26].includes(code) ? 32 : code)) };
        const end = Math.min(79, x + length);
        const editor = draw(editorOf(frame), { tool: 'line', colour }, [x, y], [end, y]);
        const wanted = pictureOf(cellsOf(frame)).colours.fill(colour, 80 * y + x, 80 * y + end + 1);
        const wrong = [...pictureOf(cellsOf(editor.frame)).colours.entries()].flatMap(([block, shown]) =>
          shown === wanted[block] ? [] : [40 * Math.floor(block / 240) + ((block % 80) >> 1)],
        );
        expect(editor.unmet).toEqual(expect.arrayContaining(wrong));
      }),
    );
  });
});

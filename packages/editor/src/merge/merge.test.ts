import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { anyFrame, cellsOf, editorOf, jsonOf, press, pressAt, textIn } from '../../../../test/support/editing.ts';
import {
  extensionOf,
  tryMerge,
  withBlankAfter,
  withCopyAfter,
  withExtension,
  withSubpageDeleted,
  withSubpageMoved,
} from '../index.ts';

/** Two people each do something to one page. */
function merging(frames, mine, theirs, side) {
  const [base, ...edited] = [() => undefined, mine, theirs].map((work) => {
    const editor = editorOf(...frames);
    work(editor);
    return editor.frames;
  });
  const versions = { base, mine: edited[0], theirs: edited[1] };
  const { clashes } = tryMerge('100', versions);
  const merged = tryMerge('100', versions, new Map(clashes.map(({ name }) => [name, side]))).frames;
  return {
    frames: merged,
    clashes: clashes.map(({ name }) => name),
    rows: (...rows) => rows.map((row) => textIn(merged[0], row)),
  };
}

const types = (row, column, keys) => (editor) => pressAt(editor, row, column, keys);
const paints =
  (colour, ...place) =>
  (editor) => {
    editor.setBrush({ tool: 'text', colour });
    pressAt(editor, ...place);
  };
const sets = (fields) => (editor) => editor.edit((frame) => ({ ...frame, ...fields }));

describe('in one subpage', () => {
  test('different words of a row, with their accents', () => {
    const { rows, clashes } = merging([{ 1: 'one two three' }], types(1, 0, 'ünö'), types(1, 8, 'trés!'));
    expect([rows(1), clashes]).toEqual([['ünö two trés!'], []]);
  });

  test('the same change on both sides is none', () => {
    expect(merging([{}], types(1, 0, 'same'), types(1, 0, 'same again')).clashes).toEqual([]);
  });

  test.each([
    ['mine', 'HELLO     b'],
    ['theirs', 'HI THERE  b'],
  ])('overlapping words clash whole, and %s stands', (side, text) => {
    const { rows, clashes } = merging(
      [{}],
      types(1, 0, 'HELLO{Enter}a'),
      types(1, 0, `HI THERE{End}{Home}${'{ArrowRight}'.repeat(12)}b`),
      side,
    );
    expect([rows(1, 2), clashes]).toEqual([[text.replace(' b', '   b'), 'a'], ['Subpage 1, row 1']]);
  });

  test('a change follows its row when the other inserts one', () => {
    const { rows, clashes } = merging(
      [{ 1: 'first', 2: 'second', 3: 'third' }],
      types(2, 6, '!{Enter}{Enter}more'),
      types(2, 0, '{Escape}inew'),
    );
    expect([rows(1, 2, 3, 4, 5), clashes]).toEqual([['first', 'new', 'second!', 'third', 'more'], []]);
  });

  const SIX = [Object.fromEntries([...'ABCDEF'].map((letter, row) => [row + 1, letter]))];
  test.each([
    ['{Escape}i', '{Escape}inew', 'A  B C new D E F'],
    ['{Escape}I', '{Escape}I', 'A C E F    '],
    ['{Escape}I', '{Escape}inew', 'A C new D E F  '],
    ['{ArrowDown}{ArrowDown}{Escape}imine', '{Escape}inew', 'A B C mine new D E F'],
  ])('both move rows: %s at row 2, and %s at row 4', (mine, theirs, result) => {
    const { rows, clashes } = merging(SIX, types(2, 0, mine), types(4, 0, theirs));
    expect([rows(1, 2, 3, 4, 5, 6, 7, 8).join(' '), clashes]).toEqual([result, []]);
  });

  test('a change to a row that the other deleted is a clash', () => {
    expect(
      merging([{ 1: 'first', 2: 'second', 3: 'third' }], types(2, 20, 'x'), types(2, 0, '{Escape}I')).clashes,
    ).toEqual(['Subpage 1']);
  });

  test('each keeps the colour that they painted in', () => {
    const { frames, clashes } = merging([{}], paints(1, 1, 2, 'red'), paints(7, 1, 20, 'white'));
    expect([[2, 20].map((column) => cellsOf(frames[0])[1][column].fg), clashes]).toEqual([[1, 7], []]);
  });

  test('double height that would hide the other’s words is a clash', () => {
    const { rows, clashes } = merging([{}], types(2, 0, 'below'), types(1, 0, '{Escape}Dtall'), 'mine');
    expect([rows(2), clashes]).toEqual([['below'], ['Subpage 1, row 2']]);
  });

  test('a change of alphabet that would garble the other’s words is a clash', () => {
    expect(merging([{}], types(1, 0, 'words'), types(5, 0, 'слова')).clashes).toEqual(['Subpage 1']);
  });

  test('links, flags and colours go one by one', () => {
    const coloured = (entry, colour) => (editor) =>
      editor.edit((frame) => withExtension(frame, { palette: extensionOf(frame).palette.with(entry, colour) }));
    const both =
      (...works) =>
      (editor) =>
        works.map((work) => work(editor));
    const {
      frames: [frame],
      clashes,
    } = merging(
      [{}],
      both(
        sets({ links: ['200', null, null, null, null, null], flags: ['erase'], description: 'Mine' }),
        coloured(0, 0x123),
      ),
      both(
        sets({ links: [null, '300', null, null, null, null], flags: ['update'], description: 'Theirs' }),
        coloured(1, 0x456),
      ),
      'theirs',
    );
    expect(frame).toMatchObject({
      links: ['200', '300', null, null, null, null],
      flags: ['erase', 'update'],
      description: 'Theirs',
    });
    expect([extensionOf(frame).palette.slice(0, 2), clashes]).toEqual([[0x123, 0x456], ['Subpage 1, description']]);
  });
});

describe('among subpages', () => {
  const THREE = [{ 1: 'Apples' }, { 1: 'Bananas' }, { 1: 'Cherries' }];
  const onSecond = (editor) => press(editor, '{PageUp}{End}!');
  const changes = (change) => (editor) => editor.editPage(change);
  const titles = ({ frames, clashes }) => [
    frames.map((frame) => frame.number + textIn(frame, 1).replaceAll(' ', '')).join(' '),
    ...clashes,
  ];

  test.each([
    ['added', (page) => withBlankAfter(page, 0), '1Apples 2 3Bananas! 4Cherries'],
    ['deleted', (page) => withSubpageDeleted(page, 0), '1Bananas! 2Cherries'],
    ['moved', (page) => withSubpageMoved(page, 1, 2), '1Apples 2Cherries 3Bananas!'],
  ])('an edit follows its subpage when one is %s', (_, change, result) => {
    expect(titles(merging(THREE, onSecond, changes(change)))).toEqual([result]);
    expect(titles(merging(THREE, changes(change), onSecond))).toEqual([result]);
  });

  test('one that is edited and deleted is a clash', () => {
    const deleting = changes((page) => withSubpageDeleted(page, 1));
    const clash = 'Subpage 2, which one of you deleted';
    expect(titles(merging(THREE, onSecond, deleting, 'mine'))).toEqual(['1Apples 2Bananas! 3Cherries', clash]);
    expect(titles(merging(THREE, onSecond, deleting, 'theirs'))).toEqual(['1Apples 2Cherries', clash]);
  });

  test('an edit stays with a subpage that the other has copied and changed', () => {
    const copying = (editor) => {
      editor.editPage((page) => withCopyAfter(page, 0));
      press(editor, 'a');
    };
    expect(titles(merging([THREE[0]], copying, types(1, 9, '!')))).toEqual(['1apples! 2Apples']);
  });

  test('a page that is deleted is one clash, and comes back whole', () => {
    const editor = editorOf(...THREE);
    const base = editor.frames;
    const { frames, clashes } = tryMerge('100', { base, mine: press(editor, 'x').frames, theirs: [] });
    expect([frames.length, clashes.length]).toEqual([3, 1]);
  });

  test('both may add one', () => {
    const adds = (text) => (editor) => {
      editor.editPage((page) => withBlankAfter(page, 0), 1);
      press(editor, text);
    };
    expect(titles(merging([THREE[0]], adds('Mine'), adds('Theirs')))).toEqual(['1Apples 2Mine 3Theirs']);
  });
});

test('undo takes back one’s own change, and leaves the other’s', () => {
  const editor = press(editorOf(), 'a');
  editor.receive(pressAt(editorOf(editor.frame), 5, 0, 'theirs').frames);
  editor.undo();
  expect([1, 5].map((row) => textIn(editor.frame, row))).toEqual(['', 'theirs']);
});

test('a subpage that someone has written on stays through undo, and redo makes no second', () => {
  const editor = editorOf();
  editor.editPage((page) => withBlankAfter(page, 0), 1);
  editor.receive(press(editorOf(...editor.frames), '{PageUp}theirs').frames);
  editor.undo();
  editor.redo();
  expect(editor.frames.map((frame) => textIn(frame, 1))).toEqual(['', 'theirs']);
});

test('changes to different rows always merge, in either order', async () => {
  await fc.assert(
    fc.property(anyFrame, anyFrame, anyFrame, (base, a, b) => {
      const from = (other, start) => ({
        ...base,
        codes: base.codes.map((code, cell) =>
          cell >= start && cell < start + 160 ? other.codes[cell - start + 40] : code,
        ),
      });
      const [mine, theirs] = [[from(a, 280)], [from(b, 560)]];
      const both = [
        { ...base, codes: mine[0].codes.map((code, cell) => (cell >= 560 ? theirs[0].codes[cell] : code)) },
      ];
      for (const versions of [
        { mine, theirs },
        { mine: theirs, theirs: mine },
      ]) {
        const { frames, clashes } = tryMerge('100', { base: [base], ...versions });
        expect([jsonOf(frames), clashes]).toEqual([jsonOf(both), []]);
      }
    }),
  );
});

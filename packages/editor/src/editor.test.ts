import { decodeDisplay, readPages } from '@edgefax/core';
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
  jsonOf,
  press,
  pressAt,
  textIn,
} from '../../../test/support/editing.ts';
import { ACTIVE, at, ink, letters, triplet, withObjects, x26, x28 } from '../../../test/support/enhanced.ts';
import { formOf, frameOf, telstarOf } from '../../../test/support/pages.ts';
import {
  copySelection,
  Editor,
  explainCell,
  inPlaceOf,
  pasteClip,
  pasteText,
  pasteTypeset,
  replaceSubpage,
  TOOLS,
  warningsFor,
  withBlankAfter,
  withCopyAfter,
  withSubpageDeleted,
  withSubpageMoved,
} from './index.ts';

describe('keys', () => {
  test.each([
    ['r g y b m c w k', '\x01\x02\x03\x04\x05\x06\x07\x00'],
    ['1 2 3 4 5 6 7 0', '\x01\x02\x03\x04\x05\x06\x07\x00'],
    ['R G Y B M C W K', '\x11\x12\x13\x14\x15\x16\x17\x10'],
    ['N n D d F f S s H h o O j', '\x1d\x1c\x0d\x0c\x08\x09\x1a\x19\x1e\x1f\x18\x18\x7f'],
    ['X [ ] {Ctrl+d} {Ctrl+Shift+D} {Ctrl+s}', '\x0b\x0b\x0a\x0e\x0f\x1b'],
  ])('Esc then %s', (keys, codes) => {
    const editor = press(editorOf(), keys.replace(/(\S+) ?/g, '{Escape}$1'));
    expect([...editor.frame.codes.subarray(40, 40 + codes.length)]).toEqual(
      [...codes].map((char) => char.charCodeAt(0)),
    );
  });

  test.each([
    ['q', 0x21],
    ['w', 0x22],
    ['a', 0x24],
    ['s', 0x28],
    ['z', 0x30],
    ['x', 0x60],
    ['784512', 0x7f],
    ['qq', 0x20],
    ['qr', 0x7e],
    ['f', 0x7f],
    ['fc', 0x20],
    ['6', 0x7f],
    ['69', 0x20],
  ])('among mosaics, %s leaves the cursor on its cell', (keys, code) => {
    const editor = press(editorOf(), `{Escape}G${keys}`);
    expect([editor.frame.codes[41], editor.cursor]).toEqual([code, { row: 1, column: 1 }]);
  });

  test('typing overwrites, wraps at the end of a row, and Enter starts the next', () => {
    const editor = pressAt(editorOf({ 1: 'old words' }), 1, 0, 'new{Enter}{End}ab');
    expect([1, 2, 3].map((row) => textIn(editor.frame, row).trim())).toEqual(['new words', 'a', 'b']);
  });

  test('Tab, Backspace and Insert move the rest of the row, with its accents', () => {
    const editor = press(editorOf(), 'né!{Home}{Tab}{Insert}a{Insert}');
    expect(textIn(editor.frame, 1)).toBe(' ané!');
    expect(textIn(press(editor, '{Backspace}{Delete}').frame, 1)).toBe(' é!');
  });

  test('rows move with their accents, and the Fastext prompts stay', () => {
    const editor = press(editorOf({ 24: 'Prompts' }), 'é{Enter}two{ArrowUp}{Escape}i{ArrowDown}{Escape}u');
    expect([1, 2, 3, 4, 24].map((row) => textIn(editor.frame, row))).toEqual(['', 'é', 'é', 'two', 'Prompts']);
    press(editor, '{Escape}I{Escape}I');
    expect([2, 3, 23, 24].map((row) => textIn(editor.frame, row))).toEqual(['two', '', '', 'Prompts']);
  });

  test('a selection is shifted by a block, and its codes stay', () => {
    const editor = pressAt(editorOf({ 1: '\x12!', 2: '\x11' }), 1, 0, '{Escape}{ArrowRight}{ArrowRight}{ArrowDown}');
    press(editor, '{Shift+ArrowRight}{Shift+ArrowRight}{Escape}');
    expect(codesIn(editor.frame, 1)).toBe('\x12 !');
    pressAt(editor, 1, 0, '{Shift+End}{Shift+ArrowDown}{Ctrl+ArrowDown}{Ctrl+ArrowDown}{Ctrl+ArrowDown}');
    expect([codesIn(editor.frame, 1), codesIn(editor.frame, 2)]).toEqual(['\x12', '\x11 !']);
  });
});

describe('letters', () => {
  const WORDS = [
    'Café crème, £5 €6 #1 @',
    'Żółć über Straße',
    'Καλημέρα κόσμε',
    'Привет, мир',
    'Їжак і єнот',
    'Tea Чай tea',
    'Sun ήλιος sun',
    'Ήλιος',
  ];
  test.each(
    WORDS.flatMap((words) => [
      [words, 'codes'],
      [words, 'text'],
    ]),
  )('%s is simply typed with %s, and shows at Level 1.5', (words, tool) => {
    const editor = editorOf();
    editor.setBrush({ tool });
    expect(textIn(press(editor, words).frame, 1, '1.5').trim()).toBe(words);
  });

  test('a second alphabet leaves the first alone, and a third needs Level 2.5', () => {
    const editor = press(editorOf({ 5: 'English words #_' }), 'Привет{Enter}Γειά{Enter}é');
    expect([1, 2, 3, 5].map((row) => textIn(editor.frame, row).trim())).toEqual([
      'Привет',
      'Γειά',
      'é',
      'English words £#',
    ]);
    expect([1, 3].map((row) => textIn(editor.frame, row, '1.5').trim())).toEqual(['Привет', 'é']);
    expect(pressAt(editor, 7, 0, 'Ξ').note).toMatch(/only from Level 2.5/);
  });

  test.each([
    ['ґ', 'г'],
    ['a Ή', 'a Η'],
    ['„', '"'],
  ])('for %s, %s stands in', (typed, shown) => {
    const editor = press(editorOf(), typed);
    expect([textIn(editor.frame, 1, '1.5'), editor.note]).toEqual([shown, expect.stringMatching(/stands in/)]);
  });

  test('one that teletext lacks is refused by name', () => {
    const editor = press(editorOf(), '漢');
    expect([editor.note, editor.history.canUndo]).toEqual([expect.stringContaining('no 漢'), false]);
  });

  test('typing over an accent takes it away, and one too many is refused', () => {
    const editor = press(editorOf(), 'é{Home}x');
    expect([textIn(editor.frame, 1), editor.frame.packets]).toEqual(['x', []]);
    expect(press(editor, 'é'.repeat(210)).note).toMatch(/X\/26 packets are full/);
  });
});

describe('what is not edited', () => {
  test('an object stays where it is, whatever PDC triplet comes before it', () => {
    const packets = withObjects((call) => [at(5, 3), triplet(20, 0x06, 1), call], [ACTIVE, letters(0, 'Here')]);
    const frame = frameOf({}, { packets });
    const before = textIn(frame, 5);
    expect([before, textIn(press(editorOf(frame), 'é').frame, 5)]).toEqual(['   Here', before]);
  });

  const object = [ACTIVE, [ink(0, 20), letters(0, 'Object')]];
  const enhanced = () =>
    frameOf(
      { 9: 'Text' },
      {
        packets: [
          ...withObjects((call) => [at(5, 3), call, triplet(49, 1, 17), ink(2, 18)], object),
          x28({ remapping: 2 }),
        ],
      },
    );

  test('typing leaves every packet as it is', () => {
    const editor = press(editorOf(enhanced()), 'Plain');
    expect(editor.frame.packets).toEqual(enhanced().packets);
  });

  test('accents go in among triplets and local objects, which still draw the same', () => {
    const editor = press(editorOf(enhanced()), 'àéîõüçñàéîõüçñ');
    expect(textIn(enhanced(), 5)).toBe('   Object');
    expect(textIn(editor.frame, 1)).toBe('àéîõüçñàéîõüçñ');
    expect(cellsOf(editor.frame).slice(2)).toEqual(cellsOf(enhanced()).slice(2));
  });

  test('an inserted row takes objects and row colours down with it', () => {
    const editor = press(editorOf(enhanced()), '{Escape}i');
    expect(cellsOf(editor.frame).slice(2, 23)).toEqual(cellsOf(enhanced()).slice(1, 22));
  });

  test('a viewdata frame keeps its routes, fields and title, and is drawn from what was typed', () => {
    const fields = {
      'routing-table': [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11],
      title: { type: 'markup', data: 'Title\r\n' },
    };
    const [page] = readPages(JSON.stringify({ ...formOf('100a', [{}], { exec: 'store' }), ...fields })).pages;
    const editor = pressAt(new Editor(page), 9, 0, '{Escape}yTyped');
    const { content, ...kept } = editor.frame.viewdata;
    expect(page.frames[0].viewdata).toMatchObject(kept);
    const [again] = readPages(JSON.stringify({ ...telstarOf('100a'), ...editor.frame.viewdata })).pages[0].frames;
    expect([1, 2, 9].map((row) => codesIn(again, row))).toEqual(['Title', 'Form 100a', '\x03Typed']);
    expect(codesIn(pressAt(editor, 1, 0, 'X').frame, 1)).toBe('Xitle');
    expect(pressAt(editor, 23, 0, 'X').note).toMatch(/rows 1 to 22/);
    const { frame } = pressAt(editor, 3, 0, '{Escape}I');
    expect([codesIn(frame, 22), frame.viewdata['response-data']['response-fields'][0].vpos]).toEqual(['', 4]);
    expect(inPlaceOf(frame, frameOf({ 1: 'From a file' }), '100').viewdata['routing-table']).toEqual(
      fields['routing-table'],
    );
  });
});

describe('pasting', () => {
  test('text in double width gives each letter two cells, as typing does', () => {
    const editor = editorOf(frameOf({ 1: '\x0e' }));
    editor.setBrush({ tool: 'text' });
    editor.moveTo({ row: 1, column: 1 });
    pasteText(editor, 'Big');
    expect([codesIn(editor.frame, 1), editor.cursor.column]).toEqual(['\x0eB i g', 7]);
  });

  test('a frame over a subpage keeps what is not its picture, and says what has gone with that', () => {
    const [x27, m29] = [27, 29].map((row) => ({ row, data: new Uint8Array(40).fill(0x44) }));
    const old = press(editorOf(frameOf({}, { transmit: false, description: 'Kept', packets: [x27, m29] })), 'é');
    const note = replaceSubpage(old, frameOf({ 2: 'New' }));
    expect(old.frame).toMatchObject({ transmit: false, description: 'Kept', packets: [x27, m29] });
    expect([textIn(old.frame, 1), textIn(old.frame, 2), note]).toEqual(['', 'New', expect.stringMatching(/accents/)]);
  });

  test('text keeps its column, wraps, and says what did not fit', () => {
    const editor = editorOf();
    editor.moveTo({ row: 21, column: 30 });
    pasteText(editor, 'a  b\r\nthese words must wrap\n');
    expect([21, 22, 23].map((row) => textIn(editor.frame, row).slice(30))).toEqual(['a  b', 'these', 'words must']);
    expect(editor.note).toBe('The last line did not fit.');
  });

  test('a spreadsheet’s cells are typeset at the cursor, and run on under the same heading', () => {
    const editor = editorOf({ 1: '\x03Club', 24: '\x01Home' });
    editor.moveTo({ row: 3, column: 5 });
    const cells = Array.from({ length: 25 }, (_, at) => `*${at}*\t${at}`);
    expect(pasteTypeset(editor, ['Name\tRuns', ...cells].join('\r\n'))).toBe(true);
    expect(editor.frames.map((frame) => [1, 3, 4, 24].map((row) => textIn(frame, row).replace(/ +/g, ' ')))).toEqual([
      [' Club', ' Name Runs', ' *0* 0', ' Home'],
      [' Club', ' Name Runs', ' *15* 15', ' Home'],
    ]);
    expect(editor.note).toBe('It runs to 2 subpages.');
    editor.undo();
    expect([editor.frames.length, textIn(editor.frame, 3)]).toEqual([1, '']);
  });

  test('Markdown writes over nothing, and plain words are not typeset', () => {
    const editor = editorOf({ 2: 'Keep' });
    expect([pasteTypeset(editor, 'Two\nlines'), pasteTypeset(editor, '## Hello')]).toEqual([false, true]);
    expect([editor.index, textIn(editor.frames[0], 2), textIn(editor.frame, 1)]).toEqual([1, 'Keep', ' Hello']);
    expect(editor.note).toMatch('starts on a new subpage');
  });

  test('a rectangle brings its codes, or in paint mode its colours', () => {
    const editor = pressAt(
      editorOf({ 1: '\x01Red', 3: '\x02          green' }),
      1,
      1,
      '{Shift+ArrowRight}{Shift+ArrowRight}',
    );
    const clip = copySelection(editor);
    const pasted = (tool) => {
      editor.setBrush({ tool });
      editor.moveTo({ row: 3, column: 3 });
      pasteClip(editor, clip);
      return [3, 11].map((column) => cellsOf(editor.frame)[3][column]).map(({ char, fg }) => char + fg);
    };
    expect([pasted('codes'), pasted('select')]).toEqual([
      ['R2', 'g2'],
      ['R1', 'g2'],
    ]);
  });
});

test('subpages are added, copied, moved and deleted, and gaps in their numbers stay', () => {
  const editor = new Editor({ id: '100', frames: [1, 2, 5].map((number) => frameOf({ 1: `${number}` }, { number })) });
  const after = (change) => {
    editor.editPage(change);
    return editor.frames.map((frame) => `${frame.number}:${textIn(frame, 1)}`).join(' ');
  };
  expect(after((page) => withCopyAfter(page, 0))).toBe('1:1 2:1 3:2 5:5');
  expect(after((page) => withSubpageMoved(page, 3, 0))).toBe('1:5 2:1 3:1 5:2');
  expect(after((page) => withSubpageDeleted(page, 1))).toBe('1:5 3:1 5:2');
  expect(after((page) => withBlankAfter(page, 2))).toBe('1:5 3:1 5:2 6:');
});

test('the status line explains a cell, and warnings name what a television may not show', () => {
  const frame = frameOf(
    { 0: '\x12\x7f', 1: '\x04\x1d\x00\x08a', 2: 'News 300, sport 400' },
    { links: ['200', '400', null, null, null, null] },
  );
  const explain = (column) => explainCell(frame, cellsOf(frame), { row: 1, column });
  expect([explain(1), explain(4)]).toEqual([
    expect.stringMatching(/^New background \(1D\)/),
    '“a” (61), black on blue, flashing',
  ]);
  expect(warningsFor('100', frame, cellsOf(frame), { pages: new Set(['400']) })).toEqual([
    expect.stringMatching(/row 0/),
    expect.stringMatching(/^Black .* row 1:/),
    expect.stringMatching(/red link leads to page 200/),
    expect.stringMatching(/names page 300,/),
  ]);
  expect(warningsFor('100', frameOf({ 1: 'Fine' }), cellsOf(frameOf({})), {})).toEqual([]);
});

test('the status line says that double height hides only the cells that it does hide', () => {
  const explain = (frame, column) => explainCell(frame, decodeDisplay(frame).rows, { row: 2, column });
  const oneTallLetter = frameOf({ 1: 'T', 2: 'under' }, { packets: x26(at(1), triplet(0, 12, 1), triplet(1, 12, 0)) });
  const hidden = expect.stringMatching(/^Hidden/);
  expect([explain(oneTallLetter, 0), explain(oneTallLetter, 1)]).toEqual([hidden, '“n” (6E), white on black']);
  expect(explain(frameOf({ 1: '\x0dT\x0c', 2: 'under' }), 4)).toEqual(hidden);
});

const anyAction = fc.oneof(
  fc
    .tuple(
      anyPoint,
      fc.constantFrom(
        'ab',
        'é',
        'Жλ',
        'qw',
        '{Escape}R',
        '{Escape}D',
        '{Escape}i',
        '{Escape}I',
        '{Escape}u',
        '{Escape}Z',
        '{Tab}',
        '{Backspace}',
        '{Shift+End}{Delete}',
        '{Ctrl+a}{Ctrl+ArrowUp}',
        '{PageUp}',
      ),
    )
    .map(
      ([[x, y], keys]) =>
        (editor) =>
          pressAt(editor, Math.floor(y / 3), x >> 1, keys),
    ),
  fc.tuple(anyBrush(...TOOLS), anyPoint, anyPoint).map((stroke) => (editor) => draw(editor, ...stroke)),
  fc
    .constantFrom(withBlankAfter, withCopyAfter, withSubpageDeleted, (page, index) => withSubpageMoved(page, index, 0))
    .map((change) => (editor) => editor.editPage((page) => change(page, editor.index))),
);

test('undo goes back through every state exactly, and redo forward again', async () => {
  await fc.assert(
    fc.property(anyFrame, fc.array(anyAction, { minLength: 3, maxLength: 10 }), (frame, actions) => {
      const editor = editorOf({ ...frame, packets: x26(at(2), ink(3, 19), ...letters(5, 'x')) }, { 1: 'Second' });
      const states = [JSON.stringify(jsonOf(editor.frames))];
      const state = () => JSON.stringify(jsonOf(editor.frames));
      editor.listen(() => state() !== states.at(-1) && states.push(state()));
      for (const action of actions) action(editor);
      const made = [...states];
      while (editor.history.canUndo) editor.undo();
      while (editor.history.canRedo) editor.redo();
      expect(states).toEqual([...made, ...made.toReversed().slice(1), ...made.slice(1)]);
    }),
  );
});

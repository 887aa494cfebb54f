// The editor's model, driven as a person would drive it.
import { createFrame, decodeDisplay, pageToJson, textOfCells } from '@edgefax/core';
import { beginStroke, Editor, pressKey } from '@edgefax/editor';
import * as fc from 'fast-check';
import { pageOf } from './pages.ts';

export const editorOf = (...frames) => new Editor(pageOf('100', ...(frames.length > 0 ? frames : [{}])));

/** Each character is a key. Others are named in braces, as in `{Escape}r` and `{Ctrl+z}`. */
export function press(editor, keys) {
  for (const [char, name] of keys.matchAll(/\{([^}]+)\}|./gu)) {
    const parts = name?.split('+') ?? [char];
    pressKey(editor, { key: parts.at(-1), isShift: parts.includes('Shift'), isControl: parts.includes('Ctrl') });
  }
  return editor;
}

export function pressAt(editor, row, column, keys) {
  editor.moveTo({ row, column });
  return press(editor, keys);
}

/** Points are `[x, y]`, in mosaic blocks. */
export function draw(editor, brush, ...points) {
  editor.setBrush(brush);
  const [first, ...rest] = points.map(([x, y]) => ({ x, y }));
  const stroke = beginStroke(editor, first);
  for (const point of rest) stroke.move(point);
  stroke.end();
  return editor;
}

export const cellsOf = (frame, level = '2.5') => decodeDisplay(frame, { level }).rows;
export const textIn = (frame, row, level) =>
  textOfCells(cellsOf(frame, level), { reveal: true, mosaics: true })[row].trimEnd();
export const codesIn = ({ codes }, row) => String.fromCharCode(...codes.subarray(40 * row, 40 * row + 40)).trimEnd();
export const jsonOf = (frames) => pageToJson({ id: '100', frames });

const anyRow = fc.array(
  fc.oneof(
    { weight: 3, arbitrary: fc.constantFrom('Word', 'a b', '12', 'UP', '  ', '    ', '\x7f\x7f', '5j') },
    { weight: 2, arbitrary: fc.constantFrom(...'\x01\x02\x03\x06\x07\x11\x14\x16\x1c\x1d\x1e') },
    { weight: 1, arbitrary: fc.integer({ min: 0, max: 31 }).map((code) => String.fromCharCode(code)) },
  ),
  { maxLength: 24, size: 'max' },
);

/** Rows 1 to 4 have words, mosaics and every kind of code. */
export const anyFrame = fc.array(anyRow, { minLength: 4, maxLength: 4 }).map((rows) => {
  const frame = createFrame();
  for (const [row, parts] of rows.entries())
    frame.codes.set(
      [...parts.join('').slice(0, 40)].map((char) => char.charCodeAt(0)),
      40 * (row + 1),
    );
  return frame;
});

export const anyPoint = fc.tuple(fc.nat(79), fc.integer({ min: 3, max: 17 }));
export const anyBrush = (...tools) =>
  fc.record({
    tool: fc.constantFrom(...tools),
    colour: fc.nat(7),
    size: fc.integer({ min: 2, max: 6 }),
    isFilled: fc.boolean(),
    isSeparated: fc.boolean(),
  });

/** As much of `localStorage` as drafts need. */
export function memoryStorage() {
  const items = new Map();
  return {
    get length() {
      return items.size;
    },
    key: (index) => [...items.keys()][index],
    getItem: (key) => items.get(key) ?? null,
    setItem: (key, text) => items.set(key, text),
    removeItem: (key) => items.delete(key),
  };
}

// The keyboard. The letters after Esc and the sixel keys are edit.tf's; the digits and Ctrl keys are QTeletextMaker's.
import { COLUMNS, ROWS } from '@edgefax/core/pages';
import { CODES } from '../codes.ts';
import type { Editor } from '../editor.ts';
import { cellAt, positionOf, positionsIn } from '../frame/area.ts';
import { blocksAt, isInMosaics, withRowDeleted, withRowDoubled, withRowInserted } from '../frame/codes.ts';
import { clearSelection, clearSubpage, shiftSelection } from './blocks.ts';
import { changeBlocks, deleteBack, deleteForward, insertSpace, newLine, putCode, typeText } from './typing.ts';

/** As a browser's `KeyboardEvent` has it. `isControl` is Ctrl or Command. */
export interface Key {
  key: string;
  code?: string;
  isShift?: boolean;
  isControl?: boolean;
}

/** What a key may ask of the window around the editor. */
export type Request = 'publish' | 'save' | 'help' | 'codes' | 'grid' | 'reveal' | 'cut' | 'copy' | 'paste';

type Action = Request | ((editor: Editor) => void);

export const insertRow = (editor: Editor): void => editor.edit((frame) => withRowInserted(frame, editor.cursor.row));
export const deleteRow = (editor: Editor): void => editor.edit((frame) => withRowDeleted(frame, editor.cursor.row));
export const doubleRow = (editor: Editor): void => editor.edit((frame) => withRowDoubled(frame, editor.cursor.row));

const ARROWS: Record<string, [across: number, down: number] | undefined> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

const AFTER_ESC: Record<string, Action | undefined> = {
  q: 'codes',
  Q: 'codes',
  x: 'grid',
  '-': 'reveal',
  v: 'paste',
  e: 'save',
  E: 'save',
  '?': 'help',
  i: insertRow,
  I: deleteRow,
  u: doubleRow,
  U: doubleRow,
  Z: clearSubpage,
};

const WITH_CONTROL: Record<string, Action | undefined> = {
  s: 'publish',
  e: 'save',
  g: 'grid',
  z: (editor) => editor.undo(),
  Z: (editor) => editor.redo(),
  y: (editor) => editor.redo(),
  i: insertRow,
  d: deleteRow,
  a(editor) {
    editor.moveTo({ row: ROWS - 1, column: COLUMNS - 1 });
    editor.moveTo({ row: 1, column: 0 }, true);
  },
};

const NAMED: Record<string, Action | undefined> = {
  Enter: newLine,
  Backspace: deleteBack,
  Delete: deleteForward,
  Tab: insertSpace,
  F1: 'help',
  PageUp: (editor) => editor.turnTo(editor.index + 1),
  PageDown: (editor) => editor.turnTo(editor.index - 1),
  Insert(editor) {
    editor.isInserting = !editor.isInserting && !editor.isPainting;
    editor.say(editor.isPainting ? 'Paint mode never moves text. Choose Codes to insert.' : '');
  },
};

const toggle = (block: number) => (blocks: number) => blocks ^ (1 << block);
const SIXEL_KEYS: Record<string, ((blocks: number) => number) | undefined> = {
  ...Object.fromEntries([...'qwaszx784512'].map((key, index) => [key, toggle(index % 6)])),
  r: (blocks) => blocks ^ 63,
  3: (blocks) => blocks ^ 63,
  f: () => 63,
  6: () => 63,
  c: () => 0,
  9: () => 0,
  d: () => 0b011001,
};

function escaped(editor: Editor, { key, code = '', isShift, isControl }: Key): Action | undefined {
  const arrow = ARROWS[key];
  if (arrow) {
    editor.isEscaped = true;
    return () => (isShift && editor.selection ? shiftSelection(editor, ...arrow) : step(editor, arrow, true));
  }
  if (editor.selection && (key === 'x' || key === 'c')) return key === 'x' ? 'cut' : 'copy';
  // What Shift makes of a digit differs from one keyboard to the next, so those keys go by their place.
  const digit = /^Digit([0-7])$/.exec(code)?.[1];
  const plain = digit ? `${isShift ? 'Shift+' : ''}${digit}` : key;
  const typed = isControl ? `Ctrl+${isShift ? 'Shift+' : ''}${key.toUpperCase()}` : plain;
  const found = CODES.find(({ keys }) => keys.includes(typed));
  if (found) return () => putCode(editor, found.code);
  if (key === 'Tab' || isControl) return isControl ? WITH_CONTROL[key] : undefined;
  return (
    AFTER_ESC[key] ?? (() => editor.say(key === 'Escape' ? '' : `Esc then ${key} does nothing. Esc ? lists the keys.`))
  );
}

function step(editor: Editor, [across, down]: [number, number], isSelecting: boolean): void {
  const { row, column } = editor.cursor;
  const cell = cellAt(editor.cursor) + across;
  const isWrapped = across !== 0 && !isSelecting && cell >= 0 && cell < ROWS * COLUMNS;
  editor.moveTo(isWrapped ? positionOf(cell) : { row: row + down, column: column + across }, isSelecting);
}

function printable(editor: Editor, { key, code = '' }: Key): Action {
  if (editor.isPainting || !(editor.selection || isInMosaics(editor.frame, editor.cursor)))
    return () => typeText(editor, key);
  // By where the key is, so that the six make a block on any layout.
  const isSmall = key !== key.toUpperCase();
  const change = SIXEL_KEYS[(isSmall && /^Key(\w)$/.exec(code)?.[1].toLowerCase()) || key];
  if (change && (isInMosaics(editor.frame, editor.cursor) || hasMosaics(editor)))
    return () => changeBlocks(editor, change);
  return () => (editor.selection && key === ' ' ? clearSelection(editor) : typeText(editor, key));
}

function hasMosaics({ frame, area }: Editor): boolean {
  return positionsIn(area).some((place) => blocksAt(frame, place) !== undefined);
}

function unescaped(editor: Editor, press: Key): Action | undefined {
  const { key, isShift = false, isControl } = press;
  const arrow = ARROWS[key];
  if (arrow) return () => (isControl ? shiftSelection(editor, ...arrow) : step(editor, arrow, isShift));
  if (isControl) return WITH_CONTROL[isShift ? key.toUpperCase() : key.toLowerCase()];
  if (key === 'Home' || key === 'End')
    return () => editor.moveTo({ row: editor.cursor.row, column: key === 'Home' ? 0 : COLUMNS - 1 }, isShift);
  if (key === 'Escape') {
    editor.isEscaped = true;
    return () => editor.changed();
  }
  if (key === 'Enter' && isShift) return () => newLine(editor, editor.margin);
  if (key === 'Tab' && isShift) return undefined;
  return [...key].length === 1 ? printable(editor, press) : NAMED[key];
}

/** Returns false if the key is not the editor's, and what the window must do if that is anything. */
export function pressKey(editor: Editor, press: Key): Request | boolean {
  if (['Shift', 'Control', 'Alt', 'AltGraph', 'Meta', 'CapsLock', 'Dead'].includes(press.key)) return false;
  const wasEscaped = editor.isEscaped;
  editor.isEscaped = false;
  if (wasEscaped && press.key === 'Escape') editor.anchor = undefined;
  const action = wasEscaped ? escaped(editor, press) : unescaped(editor, press);
  if (typeof action === 'function') action(editor);
  else if (wasEscaped) editor.changed();
  return typeof action === 'string' ? action : action !== undefined;
}

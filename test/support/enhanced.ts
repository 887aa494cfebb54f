// Level 2.5 pages, put together from the standard's layouts and not with the product's own writers.
import { decodeDisplay, writePage } from '@edgefax/core';
import { frameOf, pageOf } from './pages.ts';

export const triplet = (address, mode, data = 0) => address | (mode << 6) | (data << 11);
export const END = triplet(63, 31, 127);
export const [ACTIVE, ADAPTIVE, PASSIVE] = [0, 1, 2];
export const [LOCAL, POP, GPOP] = [1, 2, 3];

export const at = (row, column = 0) => triplet(40 + (row % 24), 4, column);
export const ink = (column, colour) => triplet(column, 0, colour);
export const paper = (column, colour) => triplet(column, 3, colour);
export const letters = (column, text) => [...text].map((char, index) => triplet(column + index, 9, char.charCodeAt(0)));
export const origin = (rows, columns) => triplet(40 + rows, 16, columns);
export const invoke = (source, type, number) => triplet(32 + 8 * source + (number >> 7), 17 + type, number & 127);
/** `levels` is 1 for 2.5, 2 for 3.5, or 3. */
export const define = (type, number, levels = 3) => triplet(32 + 8 * levels + (number >> 7), 21 + type, number & 127);

const codesOf = (first, triplets) =>
  Uint8Array.of(
    64 + first,
    ...Array.from(
      { length: 39 },
      (_, byte) => 64 + (((triplets[Math.floor(byte / 3)] ?? END) >> (6 * (byte % 3))) & 63),
    ),
  );
const inThirteens = (triplets) =>
  Array.from({ length: Math.floor(triplets.length / 13) + 1 }, (_, part) => triplets.slice(13 * part, 13 * part + 13));

export const x26 = (...triplets) =>
  inThirteens(triplets.flat())
    .slice(0, 16)
    .map((some, designation) => ({ row: 26, data: codesOf(designation, some) }));

/** A page's own list, then local objects. Each is `[type, triplets, levels]`, and `own` is given their invocations. */
export function withObjects(own, ...objects) {
  const numberAt = (index) => 16 * Math.floor(index / 13) + (index % 13);
  const list = [...own(...objects.map(() => 0)).flat(), END];
  const calls = objects.map(([type, body, levels]) => {
    const number = numberAt(list.length);
    list.push(define(type, number, levels), ...body.flat());
    return invoke(LOCAL, type, number);
  });
  const called = own(...calls).flat();
  return x26(called, list.slice(called.length));
}

/** A packet from `[value, bits]` fields. */
export function packetOf(row, designation, fields) {
  const bits = fields.flatMap(([value, count]) => Array.from({ length: count }, (_, bit) => (value >> bit) & 1));
  const tripletAt = (_, index) =>
    bits.slice(18 * index, 18 * index + 18).reduce((sum, bit, place) => sum | (bit << place), 0);
  return { row, data: codesOf(designation, Array.from({ length: 13 }, tripletAt)) };
}

/** X/28/0, or with `row` and `designation` one of its kin. Colours that are not given are black. */
export function x28(fields = {}, row = 28, designation = 0) {
  const { charset = 0, left = 0, right = 0, at25 = 1, columns = 0, colours = [] } = fields;
  const { screen = 0, rows = 0, substitutes = 0, remap = 0 } = fields;
  const palette = Array.from({ length: 16 }, (_, entry) =>
    [8, 4, 0].map((shift) => [(colours[entry] ?? 0) >> shift, 4]),
  );
  return packetOf(row, designation, [
    ...[
      [0, 7],
      [charset, 7],
      [127, 7],
      [left, 1],
      [right, 1],
      [at25, 1],
      [columns, 4],
    ],
    ...palette.flat(),
    ...[
      [screen, 5],
      [rows, 5],
      [substitutes, 1],
      [remap, 3],
    ],
  ]);
}

/** X/27/4 for a page of magazine 1. Each link is a page, or `[page, function, levels, subpage flags]`. */
export function x27(links, designation = 4) {
  const fields = [0, 1, 2, 3, 4, 5].flatMap((index) => {
    const [page, kind = index & 3, levels = 3, subpages = 0xffff] = [links[index] ?? '1FF'].flat();
    const [magazine, tens, units] = [...page].map((digit) => Number.parseInt(digit, 16));
    return [
      [kind, 2],
      [levels, 4],
      [units, 4],
      [1, 1],
      [magazine ^ 1, 3],
      [tens, 4],
      [0, 2],
      [subpages, 16],
    ];
  });
  return packetOf(27, designation, fields);
}

/** A subpage of a POP or GPOP. Each object is `[type, number, triplets, levels]`; `start` is where the first goes. */
export function objectFrame(objects, { start = 26, pageFunction = 3 } = {}) {
  const pointers = [1, 2, 3, 4].map(() => new Array(13).fill(0x3ffff));
  const list = new Array(start).fill(END);
  for (const [type, number, body, levels] of objects) {
    const [row, place, shift] = [pointers[number >> 7], 1 + 3 * ((number >> 5) & 3) + type, number & 16 ? 9 : 0];
    row[place] = (row[place] & ~(511 << shift)) | (list.length << shift);
    list.push(define(type, number, levels), ...body.flat());
  }
  const frame = frameOf({}, { function: pageFunction, coding: 2 });
  for (const [index, some] of inThirteens(list).entries()) {
    if (index < 22) frame.codes.set(codesOf(0, some), 40 * (3 + index));
    else frame.packets.push({ row: index === 22 ? 25 : 26, data: codesOf(Math.max(0, index - 23), some) });
  }
  for (const [index, row] of pointers.entries()) frame.codes.set(codesOf(1, row), 40 * (1 + index));
  return frame;
}

/** A DRCS subpage from units of 20 six-bit numbers. `modes` are those of the units. */
export function drcsFrame(units, modes) {
  const packets = modes ? [packetOf(28, 3, [[5, 18], ...modes.map((mode) => [mode, 4])])] : [];
  const frame = frameOf({}, { function: 5, packets });
  frame.codes.set(
    units.flat().map((dots) => 64 + dots),
    40,
  );
  return frame;
}

/** A unit whose ten lines are the same twelve dots. */
export const unitOf = (dots) => Array.from({ length: 20 }, (_, byte) => (byte & 1 ? dots : dots >> 6) & 63);

/** A MOT from rows of hex digits, by row number. */
export function motFrame(rows) {
  const nibbles = (text) =>
    String.fromCharCode(
      ...[...text.replaceAll(' ', '').padEnd(40, '0')].map((digit) => 64 + Number.parseInt(digit, 16)),
    );
  return frameOf(Object.fromEntries(Object.entries(rows).map(([row, text]) => [row, nibbles(text)])), {
    function: 6,
    coding: 3,
  });
}

/** How page 100 looks among some others. */
export function displayOf(rows, packets, { others = [], level = '2.5', page = '100', ...fields } = {}) {
  const findPage = (id) => others.find((other) => other.id === id);
  return decodeDisplay(frameOf(rows, { packets: packets.flat(), ...fields }), { level, page, findPage });
}

export const textOf = (cells) =>
  cells
    .map(({ char }) => char)
    .join('')
    .trimEnd();

/**
 * A small service. Page 100 has one of everything, with the word of its object page 1A1 and the dots of its DRCS page 1B0.
 * Page 101 has no packets, but a default object from the MOT. Page 200 is plain.
 */
export function levelPages({ word = 'Object', dots = 0xfc0 } = {}) {
  const own = [
    [triplet(42, 1, 18), ink(1, 17), triplet(1, 13, 64)],
    [at(3), invoke(POP, ACTIVE, 0)],
    [at(4), origin(0, 40), invoke(POP, PASSIVE, 0)],
  ];
  const palette = x28({ colours: [0x000, 0xf80, 0x135, 0x8c4], right: 1, columns: 8, substitutes: 1, screen: 19 });
  const objects = [
    [ACTIVE, 0, letters(0, word)],
    [PASSIVE, 0, [ink(0, 19), triplet(0, 1, 0x7f), letters(1, 'Panel')]],
    [ACTIVE, 16, [at(2), letters(0, 'Default')]],
  ];
  return [
    pageOf(
      '100',
      frameOf({ 1: 'Level 1 words 200', 2: ' x' }, { packets: [...x26(...own), x27({ 1: '1A1', 3: '1B0' }), palette] }),
    ),
    pageOf('101', { 1: 'Bare' }),
    pageOf('1A1', objectFrame(objects)),
    pageOf('1B0', drcsFrame([unitOf(dots)])),
    pageOf('1FE', motFrame({ 1: '0010', 19: '0FF0100000 1A10110100' })),
    pageOf('200', { 1: 'Plain' }),
  ];
}

export const ttiOfPages = (pages) => pages.map((page) => writePage(page, 'tti')).join('');

// Derives the teletext typeface from Bedstead and, for Arabic, Unscii (both CC0).

import { readFileSync } from 'node:fs';
import opentype, { type Font } from 'opentype.js';
import { SEXTANTS } from '../../packages/core/src/charsets/sextants.ts';
import { DIACRITICS, G0, G2, G3 } from '../../packages/core/src/charsets/tables.ts';
import { Coverage } from '../../packages/core/src/drawing/coverage.ts';
import { BASE64URL } from '../../packages/core/src/model/packing.ts';
import { saveGenerated } from './generated.ts';
import { toWoff } from './woff.ts';

const GLYPHS = 'packages/core/src/drawing/glyphs';

function load(name: string): Font {
  return opentype.parse(new Uint8Array(readFileSync(`node_modules/@techandsoftware/teletext-fonts/${name}`)).buffer);
}

/** Both fonts were made from dots, so the dots can be had back: one is set where the outline mostly covers it. */
function dotsOf(font: Font, char: string, width: number, height: number): string {
  const glyph = font.charToGlyph(char);
  const dot = font.unitsPerEm / height;
  const coverage = new Coverage();
  coverage.begin(width, height);
  let start = [0, 0];
  let last = [0, 0];
  for (const command of [...glyph.path.commands, { type: 'Z' as const }]) {
    const point =
      command.type === 'Z' ? start : [Math.min(width, Math.max(0, command.x / dot)), (font.ascender - command.y) / dot];
    const end = command.type === 'M' ? start : point;
    coverage.line(last[0], last[1], end[0], end[1]);
    if (command.type === 'M') start = point;
    last = point;
  }
  coverage.finish();
  const rowOf = (y: number): number =>
    [...coverage.values.subarray(y * (width + 2), y * (width + 2) + width)].reduce(
      (bits, cover) => 2 * bits + Number(cover > 0.7),
      0,
    );
  const digitsOf = (bits: number): string => (width > 6 ? BASE64URL[bits >> 6] : '') + BASE64URL[bits & 63];
  return Array.from({ length: height }, (_, y) => digitsOf(rowOf(y))).join('');
}

function repertoire(): string[] {
  const plain = new Set([...Object.values(G0), ...Object.values(G2), '@'].join(''));
  const accented = [...G0.g0_latin].flatMap((letter) => DIACRITICS.map((mark) => (letter + mark).normalize('NFC')));
  return [...new Set([...plain, ...accented.filter((char) => char.length === 1)])].sort();
}

/** Runs of code points compress better than the characters themselves. */
function runsOf(chars: string[]): [first: number, count: number][] {
  const runs: [number, number][] = [];
  for (const code of chars.map((char) => char.charCodeAt(0))) {
    const last = runs.at(-1);
    if (last && last[0] + last[1] === code) last[1]++;
    else runs.push([code, 1]);
  }
  return runs;
}

const save = (name: string, source: string): void => saveGenerated(`${GLYPHS}/${name}`, 'font', source);

function saveBitmaps(): void {
  const bedstead = load('bedstead.otf');
  const unscii = load('unscii-16.otf');
  const isArabic = (char: string): boolean => /[\u0600-\u06ff\ufb50-\ufeff]/.test(char);
  const sources = [
    { font: bedstead, width: 6, height: 10, wants: (char: string) => !isArabic(char) },
    { font: unscii, width: 8, height: 16, wants: isArabic },
  ];
  const tables = sources.map(({ font, width, height, wants }) => {
    // A presentation form that the font lacks falls back on its plain letter.
    const plain = (char: string): string[] =>
      isArabic(char) && char.normalize('NFKC').length === 1 ? [char.normalize('NFKC')] : [];
    const spelling = (char: string): string | undefined =>
      [char, ...plain(char)].find((each) => font.charToGlyphIndex(each) > 0);
    const chars = repertoire().filter((char) => wants(char) && spelling(char));
    return {
      width,
      height,
      runs: runsOf(chars),
      dots: chars.map((char) => dotsOf(font, spelling(char) ?? char, width, height)).join(''),
    };
  });
  save('font', `export const FONT = ${JSON.stringify(tables)};`);
}

/** The same outlines as a web font, with cells three quarters of an em wide. */
async function webFont(): Promise<Buffer> {
  const { outlineOf } = await import('../../packages/core/src/drawing/glyphs/outline.ts');
  const advanceWidth = 900;
  const unitsPerEm = 1200;
  const ascender = 1000;
  const chars = [...new Set([...repertoire(), ...SEXTANTS, ...G3])];
  const glyphs = chars.map((char) => {
    const path = new opentype.Path();
    for (const polygon of outlineOf(char)) {
      for (let index = 0; index < polygon.length; index += 2) {
        path[index === 0 ? 'moveTo' : 'lineTo'](
          Math.round(polygon[index] * advanceWidth),
          Math.round(ascender - polygon[index + 1] * unitsPerEm),
        );
      }
      path.close();
    }
    const unicode = char.codePointAt(0) ?? 0;
    return new opentype.Glyph({ name: `u${unicode.toString(16)}`, unicode, advanceWidth, path });
  });
  const missing = new opentype.Glyph({ name: '.notdef', advanceWidth, path: new opentype.Path() });
  const font = new opentype.Font({
    familyName: 'Edgefax',
    styleName: 'Regular',
    unitsPerEm,
    ascender,
    descender: ascender - unitsPerEm,
    createdTimestamp: 1,
    glyphs: [missing, ...glyphs],
  });
  return toWoff(Buffer.from(font.toArrayBuffer()));
}

/** Writes the generated sources, and returns the web font. */
export async function buildFont(): Promise<Buffer> {
  saveBitmaps();
  const woff = await webFont();
  save('woff', `export const WOFF: string = '${woff.toString('base64')}';`);
  return woff;
}

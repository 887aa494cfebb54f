// Which codes paint mode looks after, and clearing away those that it no longer needs.
import { isColourCode, Pen, SPACE } from '@edgefax/core/internal';
import { ATTRIBUTE } from '@edgefax/core/pages';

const SOLVED_CODES: number[] = [
  ATTRIBUTE.contiguous,
  ATTRIBUTE.separated,
  ATTRIBUTE.blackBackground,
  ATTRIBUTE.newBackground,
  ATTRIBUTE.hold,
  ATTRIBUTE.release,
];

/** Flash, size, box, conceal and the switch of sets. The solver knows nothing of them, and must leave them be. */
export const isFixedCode = (code: number): boolean =>
  code < SPACE && !isColourCode(code) && !SOLVED_CODES.includes(code);

/** Any letter will do, so long as it is no mosaic and no space. */
const LETTERS = ['x'.repeat(96), 'x'.repeat(96)] as const;

/** Two rows that give the same text here look the same. */
function appearanceOf(codes: Uint8Array): string {
  const pen = new Pen();
  let appearance = '';
  for (const code of codes) {
    if (code < SPACE) pen.setAt(code);
    const written = pen.write(code, LETTERS);
    const char = code === SPACE ? ' ' : written;
    const isSeparated = pen.heldSeparated && pen.showsMosaic(code);
    appearance += char === ' ' ? `${pen.bg} ` : `${pen.bg}${pen.fg}${char}${Number(pen.conceal)}${Number(isSeparated)}`;
    if (code < SPACE) pen.setAfter(code, undefined, true);
  }
  return appearance;
}

const isIdle = (codes: Uint8Array, column: number): boolean =>
  appearanceOf(codes.with(column, SPACE)) === appearanceOf(codes);

/** A code that did nothing before was put there by hand, perhaps for text to come, and stays. */
export function withoutIdleCodes(solved: Uint8Array, before: Uint8Array): Uint8Array {
  const codes = solved.slice();
  for (let column = codes.length - 1; column >= 0; column--) {
    const code = codes[column];
    if (code >= SPACE || isFixedCode(code) || !isIdle(codes, column)) continue;
    if (code !== before[column] || !isIdle(before, column)) codes[column] = SPACE;
  }
  return codes;
}

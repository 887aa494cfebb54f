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

/** Gives `each` a number for how each cell looks, until it returns false. Returns whether it never did. */
function everyCell(codes: Uint8Array, each: (look: number, column: number) => boolean): boolean {
  const pen = new Pen();
  for (let column = 0; column < codes.length; column++) {
    const code = codes[column];
    if (code < SPACE) pen.setAt(code);
    const written = pen.write(code, LETTERS);
    const char = code === SPACE ? SPACE : (written.codePointAt(0) as number);
    const isSeparated = pen.heldSeparated && pen.showsMosaic(code);
    const ink = (char << 5) | (pen.fg << 2) | (Number(pen.conceal) << 1) | Number(isSeparated);
    if (!each(char === SPACE ? pen.bg : (ink << 3) | pen.bg, column)) return false;
    if (code < SPACE) pen.setAfter(code, undefined, true);
  }
  return true;
}

function appearanceOf(codes: Uint8Array): number[] {
  const looks: number[] = [];
  everyCell(codes, (look, column) => {
    looks[column] = look;
    return true;
  });
  return looks;
}

const appearsAs = (codes: Uint8Array, looks: number[]): boolean =>
  everyCell(codes, (look, column) => look === looks[column]);

/** A code that did nothing before was put there by hand, perhaps for text to come, and stays. */
export function withoutIdleCodes(solved: Uint8Array, before: Uint8Array): Uint8Array {
  const codes = solved.slice();
  // Taking out an idle code leaves the appearance as it is.
  const [now, then] = [appearanceOf(solved), appearanceOf(before)];
  for (let column = codes.length - 1; column >= 0; column--) {
    const code = codes[column];
    if (code >= SPACE || isFixedCode(code) || !appearsAs(codes.with(column, SPACE), now)) continue;
    if (code !== before[column] || !appearsAs(before.with(column, SPACE), then)) codes[column] = SPACE;
  }
  return codes;
}

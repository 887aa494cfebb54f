// Bold, italic and underlined letters, made from the plain ones. The standard gives no shapes for them.
import type { Cell } from '../../display/cell.ts';
import type { Glyph } from '../picture.ts';
import type { Outline } from './rounding.ts';

/** Half a dot. A letter's first column of dots is empty, so it has room to spread to the left. */
const BOLD_SHIFT = 1 / 12;
/** As much as that room allows, between the top of a capital and the foot of a descender. */
const SLANT = 0.24;
const UNDERLINE = [0, 0.9, 1, 0.9, 1, 1, 0, 1];

function moved(outline: Outline, shiftAt: (y: number) => number): Outline {
  return outline.map((polygon) =>
    polygon.map((value, index) => (index & 1 ? value : Math.min(1, Math.max(0, value - shiftAt(polygon[index + 1]))))),
  );
}

export function styleOf({ bold, italic, underline }: Cell): NonNullable<Glyph['style']> {
  return {
    key: (bold ? 1 : 0) | (italic ? 2 : 0) | (underline ? 4 : 0),
    apply(plain) {
      const thick = bold ? [...plain, ...moved(plain, () => BOLD_SHIFT)] : plain;
      const slanted = italic ? moved(thick, (y) => SLANT * (y - 0.15)) : thick;
      return underline ? [...slanted, UNDERLINE] : slanted;
    },
  };
}

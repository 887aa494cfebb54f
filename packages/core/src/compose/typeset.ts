import { blocksOf, codeOfBlocks } from '../charsets/sextants.ts';
import { isInvariant } from '../charsets/tables.ts';
import { mosaicModeAfter } from '../model/attributes.ts';
import { COLUMNS, type Frame, SPACE } from '../model/frame.ts';
import { type LooseCharacter, writeCharacters } from './from-unicode.ts';

type Rows = Iterable<readonly [row: number, text: string]>;

/** A character that does not show as it was given. */
export interface Unshown extends LooseCharacter {
  /** It came after the end of its row. Otherwise a look-alike stands for it. */
  isCut?: true;
}

/**
 * Writes rows of Unicode text into a frame. Attributes are bare codes, as in `${CODE.doubleHeight}Title`, and after a
 * mosaic colour, sextants are mosaics. Unlike in an output line, `#` means # and not whatever code 23 shows. Returns the
 * characters that had to be replaced by look-alikes, and those for which a row had no room.
 */
export const typeset = (frame: Frame, rows: Rows): Unshown[] => typesetOver(frame, rows, []);

/** The same, with further characters that go over their cells by X/26. */
export function typesetOver(frame: Frame, rows: Rows, overlaid: LooseCharacter[]): Unshown[] {
  const loose: LooseCharacter[] = [];
  const cut: Unshown[] = [];
  for (const [row, text] of rows) {
    let isMosaic = false;
    for (const [column, char] of Array.from(text).entries()) {
      if (column >= COLUMNS) {
        if (char > ' ') cut.push({ row, column, char, isCut: true });
        continue;
      }
      const blocks: number | undefined = isMosaic ? blocksOf(char) : undefined;
      const plain = isInvariant(char) ? char.charCodeAt(0) : undefined;
      const code: number | undefined = blocks === undefined ? plain : codeOfBlocks(blocks);
      frame.codes[row * COLUMNS + column] = code ?? SPACE;
      if (code === undefined) loose.push({ row, column, char });
      else isMosaic = mosaicModeAfter(code, isMosaic);
    }
  }
  return [...writeCharacters(frame, loose, overlaid), ...cut];
}

// A drawn page with gaps in it for data. `<name....>` is a gap as wide as all of that; dots before the name push its
// value to the right, and dots on both sides centre it. These signs are the same in every character set.
import { g0Of } from '../charsets/designation.ts';
import type { LooseCharacter } from '../compose/from-unicode.ts';
import { enhancementFor, plainCode } from '../compose/from-unicode.ts';
import { describeReplaced, withoutClocks } from '../compose/text/flow.ts';
import { type Alignment, aligned } from '../compose/text/lines.ts';
import { literal, shownAs } from '../compose/text/literal.ts';
import { shorten } from '../compose/text/shorten.ts';
import { lengthOf } from '../compose/visible.ts';
import { wrap } from '../compose/wrap.ts';
import { decodeFrame } from '../display/decode.ts';
import { COLUMNS, type Frame } from '../model/frame.ts';
import type { Page } from '../model/page.ts';
import { FormatError, printable } from '../model/warnings.ts';
import { replacePlacements } from '../packets/enhancements.ts';

interface Gap {
  name: string;
  row: number;
  column: number;
  width: number;
  alignment: Alignment;
}

/** In the English set, `_` shows as # and may be typed as a long dash. */
const GAP = /<(\.*)(\p{L}[\p{L}\d#_—-]*(?:\.[\p{L}\d#_—-]+)*)(\.*)>/gu;

function alignmentOf(before: string, after: string): Alignment {
  if (!before) return 'left';
  return after ? 'centre' : 'right';
}

/** Gaps of one name that stand under each other are one field, of several lines. */
function fieldsOf(frame: Frame): Gap[][] {
  const fields: Gap[][] = [];
  for (const [row, cells] of decodeFrame(frame).entries()) {
    const text = cells.map(({ char, height }) => (char.length === 1 && height !== 'bottom' ? char : ' ')).join('');
    for (const { 0: whole, 1: before, 2: name, 3: after, index: column } of text.matchAll(GAP)) {
      const gap = {
        name: name.replace(/[#—]/g, '_'),
        row,
        column,
        width: whole.length,
        alignment: alignmentOf(before, after),
      };
      const isAbove = (other?: Gap): boolean =>
        other?.name === gap.name && other.column === column && other.row >= row - 2;
      if (!fields.find((field) => isAbove(field.at(-1)))?.push(gap)) fields.push([gap]);
    }
  }
  return fields;
}

function linesFor(field: Gap[], value: string, warn: (cause: string) => void): string[] {
  const width = Math.min(...field.map((gap) => gap.width));
  const lines = wrap(value, width);
  if (lines.length <= field.length && !(field.length === 1 && lengthOf(value) > width)) return lines;
  warn(`"${printable(shownAs(value))}" is too long for <${field[0].name}>`);
  const rest = field.length === 1 ? value.replace(/\s+/g, ' ') : lines.slice(field.length - 1).join(' ');
  // Part of a number would be a wrong number.
  return [...lines.slice(0, field.length - 1), /\p{L}{2}/u.test(rest) ? shorten(rest, width) : '*'.repeat(width)];
}

/** Nothing outside the gaps changes, the character set included. */
function filled(drawn: Frame, textFor: (name: string) => string, warn: (cause: string) => void): Frame {
  const frame = { ...drawn, codes: drawn.codes.slice() };
  const cells = new Set<number>();
  const lacking: LooseCharacter[] = [];
  for (const field of fieldsOf(drawn)) {
    const lines = linesFor(field, literal(textFor(field[0].name)), warn);
    for (const [at, { row, column: left, width, alignment }] of field.entries()) {
      const line = ' '.repeat(left) + aligned(` ${lines[at] ?? ''}`, width, alignment).slice(1);
      for (const [column, char] of [...[...withoutClocks(row, line, lacking)].entries()].slice(left)) {
        const code = plainCode(char, frame.charset);
        frame.codes[row * COLUMNS + column] = code;
        cells.add(row * COLUMNS + column);
        if (g0Of(frame.charset)[code - 0x20] !== char) lacking.push({ row, column, char });
      }
    }
  }
  const placements = lacking.flatMap((each) => {
    const triplet = enhancementFor(each.char, frame.charset);
    return triplet ? [{ ...each, ...triplet }] : [];
  });
  const isAllPlaced = replacePlacements(frame, cells, placements).length === 0;
  const replaced = lacking.filter(({ char }) => !isAllPlaced || !enhancementFor(char, frame.charset));
  if (replaced.length > 0) warn(describeReplaced(replaced.map(({ char }) => char)));
  return frame;
}

export const fieldNamesOf = ({ frames }: Page): string[] =>
  frames.flatMap((frame) => fieldsOf(frame).map(([{ name }]) => name));

export function fillFields(page: Page, textFor: (name: string) => string, warn: (cause: string) => void): Frame[] {
  if (fieldNamesOf(page).length === 0)
    throw new FormatError('the page has no fields; mark a gap for one as <name....>');
  return page.frames.map((frame) => filled(frame, textFor, warn));
}

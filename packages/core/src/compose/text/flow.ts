// Paragraphs, wrapped and poured into as many frames as they need.
import { ATTRIBUTE } from '../../model/attributes.ts';
import { COLUMNS, createFrame, type Frame } from '../../model/frame.ts';
import { typeset } from '../typeset.ts';
import { wrap } from '../wrap.ts';

export interface Paragraph {
  text: string;
  colour: number;
  /** A bullet or number. Later lines hang under the text. */
  marker?: string;
  /** Set against the right margin of the last line, in white: a page number. */
  tail?: string;
  isTall?: boolean;
  /** Keeps its own spaces, as code does. */
  isVerbatim?: boolean;
  /** No blank row before it. */
  isClose?: boolean;
  /** Never left at the foot of a frame without what follows. */
  isHeading?: boolean;
}

/** The frame to copy, and the rows of it to fill. The row after `bottom` takes the subpage counter. */
export interface TextArea {
  frame: Frame;
  top: number;
  bottom: number;
  /** Codes that start each row, such as a background. */
  margin: string;
  /** Further rows, the same on every frame. */
  fixed?: (readonly [row: number, text: string])[];
}

export const PLAIN_AREA: TextArea = { frame: createFrame(), top: 1, bottom: 22, margin: '' };

const code = String.fromCharCode;
const lengthOf = (text: string): number => Array.from(text).length;

function linesOf({ text, colour, marker = '', tail, isTall, isVerbatim }: Paragraph, margin: string): string[] {
  const start = margin + code(colour) + (isTall ? code(ATTRIBUTE.doubleHeight) : '');
  const width = Math.max(8, COLUMNS - start.length - lengthOf(marker) - (tail ? tail.length + 1 : 0));
  const lines = isVerbatim
    ? text
        .split('\n')
        .flatMap((line) => line.replace(/[\x00-\x1f]/g, ' ').match(new RegExp(`.{1,${width}}`, 'gu')) ?? [''])
    : wrap(text, width);
  return lines.map((line, index) => {
    const end = tail && index === lines.length - 1 ? `${'.'.repeat(width - lengthOf(line))}\x07${tail}` : '';
    return start + (index === 0 ? marker : ' '.repeat(lengthOf(marker))) + line + end;
  });
}

function paginate(paragraphs: readonly Paragraph[], { top, bottom, margin }: TextArea): [number, string][][] {
  const frames: [number, string][][] = [[]];
  let row = top;
  const makeRoom = (rows: number): void => {
    if (row === top || row + rows <= bottom + 1) return;
    frames.push([]);
    row = top;
  };
  for (const paragraph of paragraphs) {
    const lines = linesOf(paragraph, margin);
    const height = paragraph.isTall ? 2 : 1;
    if (row > top && !paragraph.isClose) row++;
    // A short paragraph moves whole, and a long one leaves at least two lines.
    makeRoom(height * (lines.length > 4 ? 2 : lines.length) + (paragraph.isHeading ? 3 : 0));
    for (const line of lines) {
      makeRoom(height);
      frames[frames.length - 1].push([row, line]);
      row += height;
    }
  }
  return frames;
}

/** How many frames `flow` would make, for a small part of its work. */
export function framesFor(paragraphs: readonly Paragraph[]): number {
  return paginate(paragraphs, PLAIN_AREA).length;
}

/** `replaced` lists the characters that teletext lacks, which were given look-alikes. */
export function flow(paragraphs: readonly Paragraph[], area = PLAIN_AREA): { frames: Frame[]; replaced: string[] } {
  const replaced = new Set<string>();
  const frames = paginate(paragraphs, area).map((rows, index, { length }) => {
    const frame = {
      ...area.frame,
      number: index + 1,
      codes: area.frame.codes.slice(),
      packets: [...area.frame.packets],
    };
    if (length > 1) {
      frame.cycle = { length: 20, unit: 'seconds' };
      rows.push([area.bottom + 1, area.margin + `\x07${index + 1}/${length}`.padStart(COLUMNS - area.margin.length)]);
    }
    for (const { char } of typeset(frame, [...(area.fixed ?? []), ...rows])) replaced.add(char);
    return frame;
  });
  return { frames, replaced: [...replaced] };
}

export function describeReplaced(replaced: readonly string[]): string {
  return `teletext has no place for ${[...new Set(replaced)].slice(0, 12).join(' ')}; look-alikes are used, or failing that, question marks`;
}

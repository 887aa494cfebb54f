// The typesetter: paragraphs, tables and pictures, poured into as many frames as they need.
import { CODE } from '../../model/attributes.ts';
import { findRowTemplates } from '../../model/clock/templates.ts';
import { COLUMNS, createFrame, type Frame } from '../../model/frame.ts';
import { LIMITS } from '../../model/limits.ts';
import { FormatError } from '../../model/warnings.ts';
import type { LooseCharacter } from '../from-unicode.ts';
import { typesetOver } from '../typeset.ts';
import { lengthOf } from '../visible.ts';
import { PERCENT, shownAs } from './literal.ts';
import { type Block, paginate } from './paginate.ts';

/** The frame to copy, and the rows of it to fill. */
export interface TextArea {
  frame: Frame;
  top: number;
  bottom: number;
  /** Codes that start each row, such as a background. */
  margin: string;
  /** Further rows, the same on every frame. */
  fixed?: (readonly [row: number, text: string])[];
  /** The row that ends with the subpage's number: the one after `bottom`, unless given. */
  counter?: number;
  /** How long each of several frames stays. */
  seconds?: number | undefined;
}

/** Part of a page, with a look of its own. It starts a subpage. */
export interface Section {
  blocks: readonly Block[];
  area: TextArea;
}

export const PLAIN_AREA: TextArea = { frame: createFrame(), top: 1, bottom: 22, margin: '' };

/** Teletext has no way to escape a clock template. So one that came from data gets a capital T, and X/26 puts the small one over it. */
export function withoutClocks(row: number, line: string, overlaid: LooseCharacter[]): string {
  if (!line.includes(PERCENT)) return shownAs(line);
  const [given, shown] = [line, shownAs(line)].map((text) => [...text]);
  for (const { column, template } of findRowTemplates(shown.map((char) => char[0]).join(''))) {
    if (!given.slice(column, column + template.length).includes(PERCENT)) continue;
    shown[column + template.indexOf('t')] = 'T';
    overlaid.push({ row, column: column + template.indexOf('t'), char: 't' });
  }
  return shown.join('');
}

/** `replaced` lists the characters that teletext lacks, which were given look-alikes. */
export function flow(sections: readonly Section[]): { frames: Frame[]; replaced: string[] } {
  const subpages = sections.flatMap(({ blocks, area }) =>
    paginate(blocks, COLUMNS - area.margin.length, area.bottom - area.top + 1).map((lines) => ({ area, lines })),
  );
  if (subpages.length > LIMITS.framesPerPage)
    throw new FormatError(`it runs to frame ${subpages.length}; the most is ${LIMITS.framesPerPage}`, { limit: true });
  const replaced = new Set<string>();
  const frames = subpages.map(({ area, lines }, index) => {
    const { codes, packets, links } = area.frame;
    const frame = { ...area.frame, number: index + 1, codes: codes.slice(), packets: [...packets], links: [...links] };
    const rows = new Map(area.fixed);
    for (const [at, line] of lines.entries()) if (line) rows.set(area.top + at, area.margin + line);
    if (subpages.length > 1) {
      frame.cycle = { length: area.seconds ?? 20, unit: 'seconds' };
      const row = area.counter ?? area.bottom + 1;
      const start = rows.get(row) ?? area.margin;
      rows.set(row, start + `${CODE.white}${index + 1}/${subpages.length}`.padStart(COLUMNS - lengthOf(start)));
    }
    const overlaid: LooseCharacter[] = [];
    const written = [...rows].map(([row, line]) => [row, withoutClocks(row, line, overlaid)] as const);
    for (const { char } of typesetOver(frame, written, overlaid)) replaced.add(char);
    return frame;
  });
  return { frames, replaced: [...replaced] };
}

export function describeReplaced(replaced: readonly string[]): string {
  return `teletext has no place for ${[...new Set(replaced)].slice(0, 12).join(' ')}; look-alikes are used, or failing that, question marks`;
}

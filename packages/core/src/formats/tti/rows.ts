import { parseOutputLine } from '../../charsets/output-line.ts';
import { type LooseCharacter, writeCharacters } from '../../compose/from-unicode.ts';
import { COLUMNS, type Frame, isBlank, rowOf, setPacket } from '../../model/frame.ts';
import { printable } from '../../model/warnings.ts';
import type { Source } from '../format.ts';
import type { Command } from './commands.ts';

type RowSource = Pick<Source, 'warn' | 'cutShort'>;

function packetName(row: number): string {
  return row === 29 ? 'M/29' : `X/${row}`;
}

/** Fills one frame from `OL` lines. */
export class RowReader {
  private readonly frame: Frame;
  private readonly source: RowSource;
  private readonly seen = new Map<number, { line: number; loose: LooseCharacter[] }>();

  constructor(frame: Frame, source: RowSource) {
    this.frame = frame;
    this.source = source;
  }

  /** Returns how many cells the line has. */
  read({ value, line, ended }: Command): number {
    const warn = (cause: string): void => this.source.warn(cause, line);
    const match = /^\s*(\d+)[ \t]*(?:,|$)/.exec(value);
    const row = Number(match?.[1]);
    if (!match || row > 29) {
      warn(`OL needs a row from 0 to 29, not "${printable(value.split(',')[0], 10)}"; the line is left out`);
      return 0;
    }
    const parsed = parseOutputLine(value.slice(match[0].length));
    if (row > 25 && (parsed.length < COLUMNS || parsed.loose.length > 0)) {
      warn(
        `${packetName(row)} needs 40 plain characters but has ${parsed.length - parsed.loose.length}; the packet is left out`,
      );
      return 0;
    }
    if (!ended && parsed.length < COLUMNS)
      this.source.cutShort(`the file stops in the middle of row ${row}, so it may have been cut short`, line);
    // Editors often overrun the header, which is replaced on air anyway.
    if (parsed.overflows && row > 0)
      warn(`row ${row} is ${parsed.length} cells wide; what follows the 40th is left out`);
    if (row > 24) {
      if (row > 25 || !isBlank(parsed.codes)) setPacket(this.frame, row, parsed.codes);
      return parsed.length;
    }
    const target = rowOf(this.frame.codes, row);
    const earlier = this.seen.get(row);
    if (earlier && row > 0 && target.join() !== parsed.codes.join())
      warn(`row ${row} is also on line ${earlier.line}; this one is kept`);
    target.set(parsed.codes);
    this.seen.set(row, { line, loose: parsed.loose.map((character) => ({ ...character, row })) });
    return parsed.length;
  }

  /** Places the Unicode characters, once the frame's declared set and all its rows are known. */
  finish(): void {
    const replaced = writeCharacters(
      this.frame,
      [...this.seen.values()].flatMap(({ loose }) => loose),
    );
    for (const [row, { line }] of this.seen) {
      const chars = new Set(replaced.filter((character) => character.row === row).map(({ char }) => char));
      if (chars.size > 0)
        this.source.warn(
          `teletext cannot show ${[...chars].join(' ')} in row ${row}; a look-alike or ? stands in`,
          line,
        );
    }
  }
}

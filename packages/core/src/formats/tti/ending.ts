// Whether a .tti file ends where it should. Nothing marks its end, so that is told from its last line.
import { COLUMNS, type Frame, isBlank } from '../../model/frame.ts';
import type { Source } from '../format.ts';
import type { Command } from './commands.ts';

/** Undefined if there is none. */
export type Truncation = 'cut' | 'unended' | undefined;

/** The subpage that is being read. */
interface OpenSubpage {
  frame: Frame;
  hasContent: boolean;
}

const SIX_LINKS = /^([^,]*,){5}\s*(\w{3}|0)\s*$/;

export class Ending {
  /** How many cells each `OL` line has had. */
  readonly widths: number[] = [];
  private readonly source: Source;
  /** Commands that come above the first `PN`, and so at the end of the file begin another subpage. */
  private readonly openers = new Set<string>();
  private last: Command | undefined;
  private isLastDropped = false;

  constructor(source: Source) {
    this.source = source;
  }

  /** Takes each command in turn. Returns false for a last one of which too little is left to be obeyed. */
  admits(command: Command, open: OpenSubpage | undefined): boolean {
    const { name, ended } = command;
    this.last = command;
    if (!open) this.openers.add(name);
    else this.isLastDropped = !ended && (name === '' || name === 'PN' || (!open.hasContent && !/OL|FL/.test(name)));
    return !this.isLastDropped;
  }

  truncationOf({ frame, hasContent }: OpenSubpage): Truncation {
    const { last } = this;
    const { text } = this.source.decoded;
    const isHalfEnded = text.endsWith('\r') && text.includes('\r\n');
    if (!last || (last.ended && !isHalfEnded)) return hasContent ? undefined : 'unended';
    if (last.name === 'OL') return !last.ended && this.stopsInRow(last) ? 'cut' : 'unended';
    if (last.name === 'FL') return this.truncationInLinks(last, frame);
    if (!this.isLastDropped && !this.openers.has(last.name)) return 'unended';
    this.source.cutShort('the file stops before the rows of a subpage, so it may have been cut short', last.line);
    return 'cut';
  }

  private truncationInLinks({ value, ended, line }: Command, frame: Frame): Truncation {
    // Some files put the links ahead of the rows.
    if (SIX_LINKS.test(value)) return isBlank(frame.codes) ? 'unended' : undefined;
    if (!ended) this.source.cutShort('the file stops before its sixth link, so it may have been cut short', line);
    return value.endsWith(',') ? 'cut' : 'unended';
  }

  /** Rows may be of any length, so a short one is plainly cut only if it is empty, ends in ESC, or has no like. */
  private stopsInRow({ value }: Command): boolean {
    const [last, ...others] = [...this.widths].reverse();
    if (!(last < COLUMNS)) return false;
    return last === 0 || value.endsWith('\x1b') || (others.length > 1 && others.every((width) => width >= COLUMNS));
  }
}

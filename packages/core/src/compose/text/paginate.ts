// Which lines go on which subpage.
import { type Paragraph, paragraphLines } from './paragraph.ts';
import { type Table, tableParts } from './table.ts';

export interface Placing {
  /** No blank row before it. */
  isClose?: boolean;
  /** Never left at the foot of a subpage without what follows. Close above a table, it is repeated with that. */
  isHeading?: boolean;
  startsSubpage?: boolean;
}

/** `lines` are ready to be written, and stay together. */
export type Block = Placing & (Paragraph | Table | { lines: string[] });

/** A block's lines, in groups that are parted only if they are taller than a subpage. */
interface Run extends Placing {
  /** Goes above the groups, on each subpage that has any. */
  head: string[];
  groups: string[][];
  /** The rows that it needs in order to start. */
  least: number;
}

/** The last subpage of a table with headings is given this share of a full one, so that no row is left by itself. */
const LEAST_SHARE = 0.5;

function runsOf(block: Block, room: number): Run[] {
  const { isClose = false, isHeading = false, startsSubpage = false } = block;
  const placing = { isClose, isHeading, startsSubpage };
  if ('lines' in block) return [{ ...placing, head: [], groups: [block.lines], least: block.lines.length }];
  if ('body' in block)
    return tableParts(block, room).map(({ head, rows }, at) => ({
      ...(at === 0 && placing),
      head,
      groups: rows,
      least: head.length + rows.slice(0, 2).flat().length,
    }));
  // Double height hides the row beneath.
  const groups = paragraphLines(block, room).map((line) => (block.isTall ? [line, ''] : [line]));
  // A short paragraph moves whole, and a long one leaves at least two lines.
  return [{ ...placing, head: [], groups, least: groups.slice(0, groups.length > 4 ? 2 : 4).flat().length }];
}

function withHeadingsJoined(blocks: readonly Block[], room: number): Run[] {
  const runs: Run[] = [];
  for (const block of blocks) {
    const own = runsOf(block, room);
    const heading = 'body' in block && own.length > 0 && block.isClose && runs.at(-1)?.isHeading && runs.pop();
    const lines = heading ? heading.groups.flat() : [];
    for (const [at, run] of own.entries()) {
      const placing = heading && at === 0 && { isClose: heading.isClose, startsSubpage: heading.startsSubpage };
      runs.push({ ...run, ...placing, head: [...lines, ...run.head], least: lines.length + run.least });
    }
  }
  for (let at = runs.length - 2; at >= 0; at--)
    if (runs[at].isHeading) runs[at].least += Number(!runs[at + 1].isClose) + runs[at + 1].least;
  return runs;
}

/** The lines of each subpage. Lines are at most `room` cells long, and a subpage has at most `height`. */
export function paginate(blocks: readonly Block[], room: number, height: number): string[][] {
  const subpages: string[][] = [[]];
  let lines = subpages[0];
  function turn(): void {
    if (lines.length > 0) subpages.push([]);
    lines = subpages[subpages.length - 1];
  }
  const runs = withHeadingsJoined(blocks, room);
  for (const [at, run] of runs.entries()) {
    const gap = Number(lines.length > 0 && !run.isClose);
    if (run.startsSubpage || lines.length + gap + Math.min(run.least, height >> 1) > height) turn();
    else if (gap) lines.push('');
    const isRepeated = run.head.length <= height >> 1;
    const head = isRepeated ? run.head : [];
    const groups = isRepeated ? run.groups : [run.head, ...run.groups];
    const isLast = runs[at + 1]?.startsSubpage ?? at === runs.length - 1;
    let left = groups.flat().length;
    lines.push(...head);
    for (const group of groups) {
      const isFull = lines.length + group.length > height && head.length + group.length <= height;
      const wouldStrand =
        isLast &&
        head.length > 0 &&
        left <= height * LEAST_SHARE &&
        lines.length + left > height &&
        lines.length > height >> 1;
      for (const [line, text] of group.entries()) {
        if (lines.length === height || (line === 0 && (isFull || wouldStrand))) {
          turn();
          lines.push(...head);
        }
        lines.push(text);
      }
      left -= group.length;
    }
  }
  return subpages;
}

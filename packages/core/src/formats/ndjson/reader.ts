import { composeColoured } from '../../compose/coloured.ts';
import { parseTime } from '../../model/clock/parse.ts';
import { createFrame, type Frame, ROWS } from '../../model/frame.ts';
import { LIMITS } from '../../model/limits.ts';
import { type Page, parsePageId } from '../../model/page.ts';
import { FormatError } from '../../model/warnings.ts';
import { parseJson } from '../syntax/json.ts';
import { anchorsOf, cellsOfBlocks, type LinkedCell, narrow } from './blocks.ts';

const isEmpty = (cells: LinkedCell[]): boolean => cells.every(({ char }) => char === ' ');

function parseOrUndefined(line: string): unknown {
  try {
    return parseJson({ text: line.replace(/,$/, ''), unicode: true });
  } catch {
    return undefined;
  }
}

/** The page that a line begins a subpage of, found without parsing it. */
export function pageBegunBy(line: string): string | undefined {
  return parsePageId(/^\s*\{.{0,200}?"page"\s*:\s*"?(\w+)/i.exec(line)?.[1] ?? '');
}

/**
 * Reads the teletext archive's NDJSON a line at a time. It holds one page at most, apart from those whose subpages are
 * not together: give every line to `survey` first, so that it knows which they are.
 */
export class ArchiveReader {
  readonly counts = { brokenLines: 0, errorPages: 0, recoloured: 0, replaced: 0 };
  private readonly surveyed = { seen: new Set<string>(), last: '', scattered: new Set<string>() };
  private firstBroken: number | undefined;
  private isLastRowBroken = false;
  /** A station's subpages all have as many rows, so a last one with fewer than any before it has been cut. */
  private fewestRows = Number.POSITIVE_INFINITY;
  private lines = 0;
  /** Whether the snapshot is one of our own, of a page as it stands. Sent back, that is an edit, and has no time. */
  private isCurrent = false;
  private hasBegun = false;
  private snapshotTime: number | undefined;
  private readonly open = new Map<string, Page>();
  private page: Page | undefined;
  private subpage: { number: number; rows: LinkedCell[][] } | undefined;

  survey(line: string): void {
    const { surveyed } = this;
    const id = pageBegunBy(line);
    if (id === undefined && /^\s*\{.{0,200}"scraper"/i.test(line)) surveyed.seen.clear();
    if (id === undefined) return;
    if (id !== surveyed.last && surveyed.seen.has(id)) surveyed.scattered.add(id);
    surveyed.seen.add(id);
    surveyed.last = id;
  }

  /** Returns the pages that this line shows to be complete. A page's time is that of its latest subpage. */
  add(line: string): Page[] {
    this.lines++;
    const text = line.trim();
    if (text === '' || (!this.hasBegun && !/^[[{]/.test(text))) return [];
    this.hasBegun = true;
    const value = parseOrUndefined(text);
    if (value !== null && typeof value === 'object' && !Array.isArray(value))
      return this.begin(value as Record<string, unknown>);
    const cells = Array.isArray(value) ? cellsOfBlocks(value) : undefined;
    if (text[0] === '{') this.loseSubpage();
    if (!cells || !this.subpage) this.skip();
    this.isLastRowBroken = !cells;
    // A broken row keeps its place, so that those under it keep theirs.
    if (this.subpage && (cells || text.startsWith('[[')) && this.subpage.rows.push(cells ?? []) > 4 * ROWS)
      this.closeSubpage();
    return [];
  }

  /** The last pages. */
  end(): Page[] {
    const rows = this.subpage?.rows.length ?? Number.POSITIVE_INFINITY;
    const isShort = rows === 0 || (rows < this.fewestRows && Number.isFinite(this.fewestRows));
    if (isShort && !this.isLastRowBroken) this.skip();
    if (isShort || this.isLastRowBroken) this.loseSubpage();
    return this.finish(() => true);
  }

  /** False if a page may be missing only because its lines were. */
  get isWhole(): boolean {
    return this.counts.brokenLines + this.counts.errorPages === 0;
  }

  /** What was skipped or gave way. */
  get notes(): { cause: string; line?: number | undefined }[] {
    const { brokenLines, errorPages, recoloured, replaced } = this.counts;
    const notes = [
      [brokenLines, 'broken lines skipped, from this one on', this.firstBroken],
      [errorPages, 'pages that the archive could not fetch, skipped'],
      [recoloured, 'cells whose colour gave way, for want of room for an attribute'],
      [replaced, 'characters that teletext has no code or no room for'],
    ] as const;
    return notes.filter(([count]) => count > 0).map(([count, what, line]) => ({ cause: `${what}: ${count}`, line }));
  }

  private skip(): void {
    this.counts.brokenLines++;
    this.firstBroken ??= this.lines;
  }

  /** A subpage of the page in hand may be missing, so those that are here must not replace the whole. */
  private loseSubpage(): void {
    this.closeSubpage();
    if (this.page) this.page.partial = true;
  }

  private finish(isDone: (id: string) => boolean): Page[] {
    this.closeSubpage();
    const pages = [...this.open.values()].filter(({ id }) => isDone(id) && this.open.delete(id));
    for (const { frames } of pages) frames.sort((a, b) => a.number - b.number);
    return pages.filter(({ frames }) => frames.length > 0);
  }

  private begin(fields: Record<string, unknown>): Page[] {
    this.closeSubpage();
    const get = (name: string): unknown => Object.entries(fields).find(([key]) => key.toLowerCase() === name)?.[1];
    const stamp = get('timestamp');
    const time = typeof stamp === 'string' ? parseTime(stamp) : undefined;
    if (get('scraper') !== undefined) {
      this.snapshotTime = time;
      this.isCurrent = get('current') === true;
      return this.finish(() => true);
    }
    const [named, subpage] = [get('page'), get('sub_page') ?? 1].map((value) =>
      typeof value === 'object' ? '' : String(value),
    );
    const id = parsePageId(named);
    // A page with no subpages sometimes calls itself 0.
    const number = Math.max(1, Number(subpage));
    const at = this.isCurrent ? undefined : (time ?? this.snapshotTime);
    if (id === undefined || !Number.isInteger(number) || number > LIMITS.framesPerPage) {
      this.skip();
      return [];
    }
    const numbersOf = (): number[] => this.open.get(id)?.frames.map((frame) => frame.number) ?? [];
    // The same subpage, a minute or more apart, is another version of it.
    const isAgain = numbersOf().includes(number) && Math.abs((at ?? 0) - (this.open.get(id)?.at ?? 0)) >= 60_000;
    const done = this.finish((other) => (other === id ? isAgain : !this.surveyed.scattered.has(other)));
    this.page = this.open.get(id) ?? { id, frames: [] };
    this.open.set(id, this.page);
    if (get('error')) {
      this.counts.errorPages++;
      this.loseSubpage();
      return done;
    }
    if (at !== undefined) this.page.at = Math.max(at, this.page.at ?? at);
    // Where subpages count from 0, or a number is repeated, each still gets a frame.
    const free = numbersOf().includes(number) ? Math.max(...numbersOf()) + 1 : number;
    if (free > LIMITS.framesPerPage) this.skip();
    else this.subpage = { number: free, rows: [] };
    return done;
  }

  private closeSubpage(): void {
    if (this.subpage?.rows.length) {
      this.fewestRows = Math.min(this.fewestRows, this.subpage.rows.length);
      this.page?.frames.push(this.frameOf(this.subpage.number, this.subpage.rows));
    }
    this.subpage = undefined;
  }

  private frameOf(number: number, rows: LinkedCell[][]): Frame {
    for (let row = rows.length - 1; row >= 0 && rows.length > ROWS; row--) if (isEmpty(rows[row])) rows.splice(row, 1);
    const lost = [...rows.splice(ROWS), ...rows.map(narrow)].flat().filter(({ char }) => char !== ' ');
    const anchors = rows.flatMap(anchorsOf);
    const frame = createFrame({ number, ...(anchors.length > 0 && { anchors }) });
    const { recoloured, replaced } = composeColoured(frame, rows);
    this.counts.recoloured += recoloured;
    this.counts.replaced += replaced.length + lost.length;
    return frame;
  }
}

/** A broken line takes far longer to read than a sound one, and can be far shorter. */
const MAX_BROKEN_LINES = 5000;

/** For text that is all in memory. */
export function readArchive(text: string): { pages: Page[]; reader: ArchiveReader } {
  const reader = new ArchiveReader();
  const lines = text.split(/\r\n|\r|\n/);
  for (const line of lines) reader.survey(line);
  const pages = lines.flatMap((line, index) => {
    if (reader.counts.brokenLines > MAX_BROKEN_LINES)
      throw new FormatError(`over ${MAX_BROKEN_LINES} of its lines are broken; "edgefax import" would take the rest`, {
        line: index,
        limit: true,
      });
    return reader.add(line);
  });
  return { pages: [...pages, ...reader.end()], reader };
}

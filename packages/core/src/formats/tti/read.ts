import { createFrame, type Frame, findPacket, LINK_NAMES } from '../../model/frame.ts';
import { LIMITS } from '../../model/limits.ts';
import { isNineHundreds, isTeletextPage, type Page } from '../../model/page.ts';
import { FormatError, printable } from '../../model/warnings.ts';
import { linkedPages, readLinkPacket } from '../../packets/links.ts';
import type { Source } from '../format.ts';
import { type Command, commandsOf } from './commands.ts';
import { Ending } from './ending.ts';
import { RowReader } from './rows.ts';
import { SETTINGS, type Setter } from './settings.ts';
import { keepSubcode } from './subcodes.ts';

interface OpenSubpage {
  page: Page;
  frame: Frame;
  rows: RowReader;
  hasContent: boolean;
  hasLinks: boolean;
}

class TtiReader {
  private readonly source: Source;
  private readonly pages = new Map<string, Page>();
  private open: OpenSubpage | undefined;
  private frames = 0;
  private readonly ending: Ending;
  /** Settings that carry over to later subpages. */
  private readonly carried = new Map<string, Setter>();
  /** Settings met after a subpage's rows, or before the first `PN`: whose they are depends on what comes next. */
  private readonly waiting = new Map<string, Setter>();
  /** Commands that this file is known to put ahead of the rows that they describe. */
  private readonly leading = new Set<string>();
  /** By page, its last `SC`. */
  private readonly subcodes = new Map<Page, Command>();
  private nextSubcode: Command | undefined;
  /** By page, the subpage that its first `PN` gives. */
  private readonly subpages = new Map<string, number>();
  /** Rows above the first `PN`. */
  private readonly early: Command[] = [];

  constructor(source: Source) {
    this.source = source;
    this.ending = new Ending(source);
  }

  read(): Page[] {
    for (const command of commandsOf(this.source)) if (this.ending.admits(command, this.open)) this.obey(command);
    if (!this.open && this.early.length > 0) this.start(this.source.pageId(), undefined);
    this.settle(() => true);
    this.close();
    for (const [page, command] of this.subcodes)
      keepSubcode(page, this.subpages.get(page.id) ?? 0, command, this.source.warn);
    const pages = [...this.pages.values()];
    const truncation = this.open && this.ending.truncationOf(this.open);
    if (truncation && this.open) this.source.declareMode(truncation === 'cut' ? pages : [this.open.page], truncation);
    return pages;
  }

  private obey(command: Command): void {
    if (command.name === 'PN') this.startNamed(command);
    else if (command.name === 'FN') this.renumber(command);
    else if (command.name === 'SC') this.noteSubcode(command);
    else if (command.name !== 'OL' && command.name !== 'FL') this.set(command);
    else if (!this.open) this.early.push(command);
    else {
      this.settle(() => true);
      this.open.hasContent = true;
      if (command.name === 'OL') this.ending.widths.push(this.open.rows.read(command));
      else this.link(this.open, command);
    }
  }

  /** One that follows a page's rows, in a file that puts it ahead of `PN`, is the next page's. */
  private noteSubcode(command: Command): void {
    const { open } = this;
    if (!open) this.leading.add('SC');
    if (open && !(open.hasContent && this.leading.has('SC'))) this.subcodes.set(open.page, command);
    else this.nextSubcode = command;
  }

  private set({ name, value, line }: Command): void {
    const setting = SETTINGS[name];
    if (!setting) return;
    const setter = setting.parse(value);
    if (!setter) {
      this.source.warn(`${name} needs ${setting.expects}, not "${printable(value, 20)}"; the line is left out`, line);
      return;
    }
    if (this.open?.hasContent) this.settle((other) => other === name);
    else this.leading.add(name);
    this.waiting.set(name, setter);
    if (!this.open?.hasContent) this.settle(() => true);
  }

  /** Gives the open subpage those of the waiting settings that are its own. */
  private settle(isOwn: (name: string) => boolean): void {
    if (!this.open) return;
    for (const [name, setter] of this.waiting) {
      if (!isOwn(name)) continue;
      setter(this.open.frame);
      if (SETTINGS[name]?.lasts !== 'frame') this.carried.set(name, setter);
      this.waiting.delete(name);
    }
  }

  private startNamed({ value, line }: Command): void {
    const [, id, subpage] = /^\s*([1-8][0-9a-f]{2}|9\d\d)([0-9a-z]{0,3})\s*$/i.exec(value) ?? [];
    if (!id) {
      throw new FormatError(
        `PN needs a page from 100 to 8FE or 900 to 999, then an optional subpage, not "${printable(value, 20)}"`,
        { line },
      );
    }
    this.start(id.toUpperCase(), line);
    if (this.open?.frame.number !== 1) return;
    const number = Number.parseInt(subpage, 10) || 0;
    this.subpages.set(this.open.page.id, number);
    this.source.declareOrder(this.open.page.id, number);
  }

  private start(id: string, line: number | undefined): void {
    if (++this.frames > 10 * LIMITS.framesPerRequest)
      throw new FormatError('it holds too many subpages: split it', { line, limit: true });
    // The next subpage's own settings start with the first that this file puts ahead of rows.
    const names = [...this.waiting.keys()];
    this.settle((name) => !names.slice(0, names.indexOf(name) + 1).some((each) => this.leading.has(each)));
    if (id !== this.open?.page.id)
      for (const name of this.carried.keys()) if (SETTINGS[name]?.lasts === 'page') this.carried.delete(name);
    this.close();
    const page = this.pages.get(id) ?? { id, frames: [] };
    this.pages.set(id, page);
    const frame = createFrame({ number: (page.frames[page.frames.length - 1]?.number ?? 0) + 1 });
    page.frames.push(frame);
    for (const setter of this.carried.values()) setter(frame);
    this.open = { page, frame, rows: new RowReader(frame, this.source), hasContent: false, hasLinks: false };
    this.settle(() => true);
    if (this.nextSubcode) this.subcodes.set(page, this.nextSubcode);
    this.nextSubcode = undefined;
    for (const command of this.early.splice(0)) this.obey(command);
  }

  /** `FN` is Edgefax's own: subpages count by position, so it is the only way to keep a gap. Other tools skip it. */
  private renumber({ value, line }: Command): void {
    const number = Number(value);
    if (this.open && Number.isInteger(number) && number >= this.open.frame.number) this.open.frame.number = number;
    else
      this.source.warn(
        `FN needs a frame number above the one before, not "${printable(value, 20)}"; the line is left out`,
        line,
      );
  }

  private link(open: OpenSubpage, { value, line }: Command): void {
    const targets = value.toUpperCase().split(',');
    open.hasLinks = true;
    open.frame.links = LINK_NAMES.map((name, index) => {
      const target = targets[index]?.trim() ?? '';
      if (isTeletextPage(target) || isNineHundreds(target)) return target;
      if (!/^(0*|[0-8]FF)$/.test(target))
        this.source.warn(`the ${name} link, "${printable(target, 10)}", is not a page; it is left out`, line);
      return null;
    });
  }

  private close(): void {
    if (!this.open) return;
    const { page, frame, rows, hasLinks } = this.open;
    rows.finish();
    const packet = hasLinks ? undefined : findPacket(frame, 27, 0);
    if (packet) frame.links = linkedPages(readLinkPacket(packet.data, Number(page.id[0])).links);
  }
}

export function readTti(source: Source): Page[] {
  return new TtiReader(source).read();
}

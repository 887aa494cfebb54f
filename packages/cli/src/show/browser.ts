import { ansiDisplay, decodeDisplay, LEVELS, type Level } from '@edgefax/core/display';
import { printable } from '@edgefax/core/internal';
import { comparePageIds, createFrame, type Frame, parsePageId } from '@edgefax/core/pages';
import type { Library, LoadedPage, Version } from './library.ts';

const FASTEXT = 'rgyb';

/** A place in a library: a page, a subpage and a time. */
export class Browser {
  reveal = false;
  level: Level = '2.5';
  page: LoadedPage | undefined;
  private readonly library: Library;
  private id = '';
  private versions: Version[] = [];
  private version = -1;
  private index = 0;
  /** Undefined for the latest. It is kept from page to page, so that a whole day can be browsed. */
  private time: number | undefined;
  private entry = '';

  constructor(library: Library, time: number | undefined) {
    this.library = library;
    this.time = time;
  }

  get frame(): Frame | undefined {
    return this.page?.frames[this.index];
  }

  async open(id: string, frame?: number): Promise<void> {
    this.versions = await this.library.versions(id);
    this.id = id;
    await this.load(
      this.versions.findLastIndex(({ at }) => (at ?? 0) <= (this.time ?? Infinity)),
      frame,
    );
  }

  async press(key: string): Promise<void> {
    const { ids } = this.library;
    const entry = this.entry;
    this.entry = '';
    if (/^\d$/.test(key) && !(entry.length === 2 && ids.every((id) => id.length <= 3)))
      this.entry = (entry + key).slice(0, 9);
    else if (/^\d$/.test(key) || key === 'return')
      await this.open(parsePageId(entry + key.replace(/\D/g, '')) ?? this.id);
    else if (key === 'up') await this.open(ids.find((id) => comparePageIds(id, this.id) > 0) ?? ids[0]);
    else if (key === 'down')
      await this.open(ids.findLast((id) => comparePageIds(id, this.id) < 0) ?? ids[ids.length - 1]);
    else if (key === 'left' || key === 'right') this.turn(key === 'left' ? -1 : 1);
    else if (key === '[' || key === ']') await this.travel(key === '[' ? -1 : 1);
    else if (key === '?') this.reveal = !this.reveal;
    else if (key === 'l') this.level = LEVELS[(LEVELS.indexOf(this.level) + 1) % LEVELS.length];
    else if (key.length === 1 && FASTEXT.includes(key))
      await this.open(this.frame?.links[FASTEXT.indexOf(key)] ?? this.id);
  }

  picture(): string[] {
    const { frame = createFrame(), level, page } = this;
    return ansiDisplay(decodeDisplay(frame, { level, page: page?.id, findPage: page?.findPage }), this.reveal);
  }

  /** Goes beside the picture, since a terminal often has too few rows for anything under it. */
  notes(): string[] {
    const at = this.versions[this.version]?.at;
    const absence = this.versions.length > 0 ? 'Not there at this time' : 'No such page';
    return [
      printable(this.library.name, 30),
      `Page ${this.entry ? `${this.entry}_` : this.id}, at Level ${this.level}`,
      this.page ? `Subpage ${this.index + 1} of ${this.page.frames.length}` : absence,
      this.versions.length > 1 ? `Version ${this.version + 1} of ${this.versions.length}` : '',
      at === undefined ? '' : `${new Date(at).toISOString().slice(0, 19).replace('T', ' ')} UTC`,
    ];
  }

  private turn(step: number): void {
    const count = this.page?.frames.length ?? 1;
    this.index = (this.index + step + count) % count;
  }

  private async travel(step: number): Promise<void> {
    const version = Math.max(0, Math.min(this.versions.length - 1, this.version + step));
    this.time = version === this.versions.length - 1 ? undefined : this.versions[version]?.at;
    await this.load(version, this.frame?.number);
  }

  private async load(version: number, frame: number | undefined): Promise<void> {
    this.page = await this.versions[version]?.load();
    this.version = version;
    this.index = Math.max(0, this.page?.frames.findIndex(({ number }) => number === frame) ?? 0);
  }
}

import type { ExtraPacket, Frame } from '../../model/frame.ts';
import { isTeletextPage, type Page } from '../../model/page.ts';
import { type CompositionLink, compositionLinksOf, type LinkKind } from '../../packets/composition.ts';
import { type MotEntry, readMotEntry } from '../../packets/mot.ts';
import type { LevelBit } from '../../packets/triplet-list.ts';

/** Looks up another page of the same service. */
export type FindPage = (id: string) => Page | undefined;

export const motPageOf = (page: string): string => `${page[0]}FE`;
export const magazinePageOf = (page: string): string => `${page[0]}FF`;

/** The way from a frame to the other pages that bear on how it looks. */
export class FrameLinks {
  readonly mot: MotEntry | undefined;
  /** The magazine's M/29. */
  readonly magazinePackets: ExtraPacket[];
  private readonly own: CompositionLink[];
  private readonly level: LevelBit;
  private readonly findPage: FindPage;

  constructor(frame: Frame, page: string, level: LevelBit, findPage: FindPage) {
    this.level = level;
    this.findPage = isTeletextPage(page) ? findPage : () => undefined;
    this.own = compositionLinksOf(frame, Number(page[0])).filter(({ levels }) => levels & level);
    const table = this.findPage(motPageOf(page))?.frames[0];
    this.mot = table && readMotEntry(table, page, level);
    this.magazinePackets =
      this.findPage(magazinePageOf(page))?.frames[0]?.packets.filter(({ row }) => row === 29) ?? [];
  }

  /** A subpage of a linked page, counted from 0, and the level whose objects are to be taken from it. */
  subpage(kind: LinkKind, subpage: number): { frame: Frame; level: LevelBit } | undefined {
    const links = this.own.filter((link) => link.kind === kind);
    const link: CompositionLink | undefined = links.find(({ subpages }) => (subpages >> subpage) & 1) ?? links[0];
    const id = link?.page ?? this.mot?.pages[kind];
    const frame = id && this.findPage(id)?.frames.find(({ number }) => number === subpage + 1);
    return frame ? { frame, level: link || !this.mot ? this.level : this.mot.objectLevel } : undefined;
  }
}

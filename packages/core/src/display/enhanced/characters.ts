// The characters that triplets place.
import { type DrcsPattern, drcsColours, readDrcs } from '../../packets/drcs.ts';
import { MODE } from '../../packets/enhancements.ts';
import { ATTRIBUTE_MODE, type Mark } from '../../packets/triplet-list.ts';
import type { Level } from '../cell.ts';
import { overlayOf } from '../decode.ts';
import type { FrameLinks } from './links.ts';
import type { Presentation } from './presentation.ts';

export interface Character {
  char: string;
  /** Only a letter is underlined or styled, and only a mosaic separated. */
  kind: 'letter' | 'mosaic' | 'shape';
  /** `colours` has a palette entry for each value of a dot, except in mode 0. */
  drcs?: DrcsPattern & { colours: number[] };
}

export const NO_CHARACTER: Character = { char: ' ', kind: 'shape' };

/** The linked page that a DRCS triplet draws on. */
export const drcsKindOf = ({ data }: Mark): 'drcs' | 'gdrcs' => (data >= 64 ? 'drcs' : 'gdrcs');

export class Characters {
  readonly defaultCharset: number;
  private readonly level: Level;
  private readonly links: FrameLinks;
  private readonly presentation: Presentation;
  private readonly drawn = new Map<number, Character | undefined>();
  private extraCharset: number | undefined;

  constructor(level: Level, links: FrameLinks, presentation: Presentation) {
    this.level = level;
    this.links = links;
    this.presentation = presentation;
    this.defaultCharset = presentation.charsets[0];
  }

  /** The set in force after a triplet. Level 2.5 allows a page one beside those that it has already. */
  charsetAfter({ mode, data }: Mark, before: number): number {
    if (mode !== ATTRIBUTE_MODE.charset) return before;
    if (this.level === '3.5' || this.presentation.charsets.includes(data)) return data;
    this.extraCharset ??= data;
    return data === this.extraCharset ? data : before;
  }

  /** Undefined if the triplet places none, or a DRCS character that is missing: what is beneath then stays. */
  placedBy(mark: Mark, charset: number): Character | undefined {
    if (mark.mode === ATTRIBUTE_MODE.drcs) {
      const key = 128 * mark.subpage + mark.data;
      if (!this.drawn.has(key)) this.drawn.set(key, this.readDrcs(mark));
      return this.drawn.get(key);
    }
    const overlay = overlayOf(mark, charset, this.level);
    if (!overlay) return undefined;
    if (overlay.mosaic) return { char: overlay.char, kind: 'mosaic' };
    return { char: overlay.char, kind: mark.mode === MODE.g3 || mark.mode === MODE.g3AtLevel15 ? 'shape' : 'letter' };
  }

  private readDrcs(mark: Mark): Character | undefined {
    const kind = drcsKindOf(mark);
    const subpage = this.links.subpage(kind, mark.subpage);
    const pattern = subpage && readDrcs(subpage.frame, mark.data & 63, this.level === '3.5');
    if (!pattern) return undefined;
    const colours = pattern.mode === 0 ? [] : drcsColours(this.presentation.drcsColours, pattern.mode, kind === 'drcs');
    return { ...NO_CHARACTER, drcs: { ...pattern, colours } };
  }
}

// The pages in a recording, which is read as a stream: memory follows the number of subpages, and not the length.
import { LIMITS } from '../../model/limits.ts';
import { comparePageIds, type Page } from '../../model/page.ts';
import { FormatError } from '../../model/warnings.ts';
import { hex } from '../../packets/packet.ts';
import { Assembler } from './assemble.ts';
import { type RecordedPages, settleDataPages } from './data-pages.ts';
import { frameOf, numberFrames, parsedCopiesOf } from './frames.ts';
import { MagazinePackets } from './magazine-packets.ts';
import { areAlike } from './readings.ts';
import { type Errors, Subpage } from './subpage.ts';
import type { Transmission } from './transmission.ts';

export interface Recovered extends Errors {
  pages: Page[];
  /** Not counting idle lines. */
  packets: number;
  /** How often rows were left out because their header was missing. */
  overruns: number;
  /** Subpages that were left out as damaged copies of others. */
  phantoms: number;
  /** Pages that are not as they were last sent, though no error was found in them. */
  overruled: string[];
}

const MAX_SUBPAGES = 10 * LIMITS.framesPerRequest;
/** The digits of a subpage's key: its magazine, page number and subcode. */
const KEY_DIGITS = 7;

const keyOf = (page: number, subcode: number): number => (page << 16) | subcode;

export class Recovery {
  private readonly subpages = new Map<number, Subpage>();
  private readonly magazinePackets = new MagazinePackets();
  private readonly errors: Errors = { corrected: 0, damaged: 0 };
  /** Takes the recording's packets. */
  readonly input = new Assembler({
    transmission: (transmission) => this.keep(transmission),
    magazinePacket: (magazine, data) => this.magazinePackets.add(magazine, data, this.errors),
  });

  end(): Recovered {
    const { input, errors } = this;
    input.interrupt();
    const real = [...this.subpages.values()].filter((subpage) => !this.isPhantom(subpage));
    // Lines that a recorder left out leave no mark. Only when many subpages lack some is it plain that they do.
    const dropsLines = real.filter(({ hasDropped }) => hasDropped).length >= Math.max(3, real.length / 50);
    const pages: RecordedPages = new Map();
    const overruled = new Set<string>();
    for (const subpage of real.sort((a, b) => a.lastSent - b.lastSent)) {
      const { frame, isOverruled } = frameOf(subpage, this.magazinePackets.of(subpage.page >> 8), dropsLines);
      if (isOverruled) overruled.add(hex(subpage.page, 3));
      const frames = pages.get(subpage.page) ?? [];
      frames.push([subpage.subcode, frame]);
      pages.set(subpage.page, frames);
    }
    settleDataPages(pages);
    return {
      pages: [...pages]
        .map(([page, frames]) => ({ id: hex(page, 3), frames: numberFrames(frames) }))
        .sort((a, b) => comparePageIds(a.id, b.id)),
      packets: input.packets,
      corrected: input.corrected + errors.corrected,
      damaged: input.lost + errors.damaged,
      overruns: input.overruns,
      phantoms: this.subpages.size - real.length,
      overruled: [...overruled].sort(),
    };
  }

  private keep(transmission: Transmission): void {
    const { page, subcode } = transmission.header;
    let subpage = this.subpages.get(keyOf(page, subcode));
    if (!subpage) {
      if (this.subpages.size === MAX_SUBPAGES)
        throw new FormatError(`it holds over ${MAX_SUBPAGES} subpages: split it`, { limit: true });
      subpage = new Subpage(page, subcode);
      this.subpages.set(keyOf(page, subcode), subpage);
    }
    subpage.add(transmission, this.errors);
    subpage.lastSent = this.input.packets;
    subpage.magazinePackets = this.magazinePackets.of(page >> 8);
  }

  /** Whether it is only another subpage, seen far more often, whose header had one digit wrongly corrected. */
  private isPhantom(subpage: Subpage): boolean {
    if (subpage.isCertain) return false;
    const key = keyOf(subpage.page, subpage.subcode);
    const copies = parsedCopiesOf(subpage);
    for (let shift = 0; shift < 4 * KEY_DIGITS; shift += 4) {
      for (let change = 1; change < 16; change++) {
        const other = this.subpages.get(key ^ (change << shift));
        if (!other || other.sendings < 3 * subpage.sendings) continue;
        const theirs = parsedCopiesOf(other);
        if (copies.every((copy) => theirs.some((each) => areAlike(copy, each)))) return true;
      }
    }
    return false;
  }
}

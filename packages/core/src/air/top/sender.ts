// Keeps TOP's tables and the MIPs current, and sends them in rounds of their own.
import { PACKET_SIZE } from '../../packets/packet.ts';
import type { AirPage } from '../page.ts';
import { FIELDS_PER_SECOND, type Scheduler } from '../scheduler.ts';
import { buildMip, mipOf } from './mip.ts';
import { FUNCTION, type Listing, listingOf } from './table-page.ts';
import { BTT, buildTop } from './tables.ts';

/** The share of the lines that the tables take, unless that would put their rounds outside these limits. */
const SHARE = 0.04;
const LEAST_SECONDS = 5;
/** The standard asks for a MIP every 20 seconds. */
const MOST_SECONDS = 18;

/**
 * The tables that the author has not supplied, in steps that go out one after another. libzvbi lets a MIP overwrite what
 * it has learnt of blocks and groups, so the MIPs go together and the BTT straight after. It knows an AIT only by the BTT.
 */
function stepsFor(onAir: Iterable<AirPage>, initialPage: string): AirPage[][] {
  const pages = new Map<string, Listing>();
  for (const page of onAir) if (page.frames.length > 0) pages.set(page.page, listingOf(page));
  const top = pages.has(BTT) ? [] : buildTop(pages, initialPage);
  for (const page of top) pages.set(page.page, listingOf(page));
  const mips = [1, 2, 3, 4, 5, 6, 7, 8].flatMap((magazine) => {
    const id = mipOf(magazine);
    const other = [...pages.values()].find((page) => page.id[0] === id[0]);
    if (!other || pages.has(id)) return [];
    return [buildMip(magazine, pages.set(id, { ...other, id, function: FUNCTION.mip }))];
  });
  return [mips, ...top.map((page) => [page])];
}

const packetsOf = (steps: AirPage[][]): Uint8Array[] => steps.flat().map(({ frames }) => frames[0].packets);

export class TopSender {
  private readonly scheduler: Scheduler;
  private readonly onAir: () => { pages: Iterable<AirPage>; initialPage: string };
  private steps: AirPage[][] = [];
  private waiting: AirPage[][] = [];
  private going: (() => boolean)[] = [];
  private isStale = true;
  private fieldsSinceRound = Number.POSITIVE_INFINITY;
  private fieldsSinceBuild = Number.POSITIVE_INFINITY;
  private packets = 0;

  constructor(scheduler: Scheduler, onAir: TopSender['onAir']) {
    this.scheduler = scheduler;
    this.onAir = onAir;
  }

  changed(): void {
    this.isStale = true;
  }

  /** Called ahead of each field. */
  tick(): void {
    this.fieldsSinceRound++;
    this.fieldsSinceBuild++;
    if (this.going.length > 0 && !this.going.every((hasGone) => hasGone())) return;
    const step = this.waiting.shift();
    if (step || this.going.length > 0) this.going = step?.map((page) => this.scheduler.sendOnce(page)) ?? [];
    else if (this.rebuild() || this.fieldsSinceRound >= this.period) {
      this.waiting = [...this.steps];
      this.fieldsSinceRound = 0;
    }
  }

  /** In fields. */
  private get period(): number {
    const [even, odd] = this.scheduler.lines;
    const fields = this.packets / (SHARE * ((even + odd) / 2));
    return Math.min(MOST_SECONDS * FIELDS_PER_SECOND, Math.max(LEAST_SECONDS * FIELDS_PER_SECOND, fields));
  }

  /** At most once a second. Returns whether any table has changed. */
  private rebuild(): boolean {
    if (!this.isStale || this.fieldsSinceBuild < FIELDS_PER_SECOND) return false;
    const { pages, initialPage } = this.onAir();
    const before = packetsOf(this.steps).join();
    this.steps = stepsFor(pages, initialPage);
    const packets = packetsOf(this.steps);
    this.packets = packets.reduce((sum, { length }) => sum + length / PACKET_SIZE, 0);
    this.isStale = false;
    this.fieldsSinceBuild = 0;
    return packets.join() !== before;
  }
}

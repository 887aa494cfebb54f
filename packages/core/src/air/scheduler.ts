import { utcOffset, type ZoneOffset } from '../model/clock/zone.ts';
import { isMagazinePage } from '../model/page.ts';
import { quietPacket } from '../packets/filler.ts';
import { C9_OUT_OF_SEQUENCE, type Header, writeHeader } from '../packets/header.ts';
import { ANY_SUBCODE, PACKET_SIZE } from '../packets/packet.ts';
import { labelPacket, NO_LABEL, type ProgrammeLabel, timePacket } from '../packets/service-data.ts';
import { AirClock } from './clock.ts';
import { Magazine } from './magazine.ts';
import type { AirPage, AirSettings } from './page.ts';
import { Slot } from './slot.ts';
import { assignWeights } from './weights.ts';

/** Of 625-line television. */
export const FIELDS_PER_SECOND = 50;
/** How long a field lasts. */
export const FIELD_MS = 1000 / FIELDS_PER_SECOND;
/** How long a television frame of two fields lasts. */
export const FRAME_MS = 2 * FIELD_MS;
/** More lines than the blanking interval has means that teletext fills the picture too. */
const MOST_VBI_LINES = 18;
/** A page that has been open this many fields goes ahead of the queue: a television is showing half of it. */
const PATIENCE_FIELDS = 8;
/** A finished page is closed with a filler header if its magazine sends nothing else for this many fields. */
const CLOSE_AFTER_FIELDS = 15;
/** M/29 goes out this often, as from vbit2. */
const DEFAULTS_FIELDS = 15 * FIELDS_PER_SECOND;

/** Teletext lines in even and in odd fields. The stream starts with an even field. */
export type Lines = readonly [even: number, odd: number];

/**
 * Turns pages into an endless packet stream, a field at a time. The same calls always give the same bytes, and
 * nothing is allocated for a packet. `docs/on-air.md` explains the rules that it keeps.
 */
export class Scheduler {
  /** Sent as the PDC label while set. */
  label: ProgrammeLabel | undefined;

  private settings: AirSettings;
  private chosenLines: Lines | undefined;
  private readonly magazines = [1, 2, 3, 4, 5, 6, 7, 8].map((number) => new Magazine(number));
  private readonly slots = new Map<string, Slot>();
  private readonly clock: AirClock;
  private readonly serviceData: Uint8Array[] = [];
  private readonly filler: Header = { page: 0, subcode: ANY_SUBCODE, flags: C9_OUT_OF_SEQUENCE, option: 0 };
  private readonly quiet = quietPacket();
  private held: Magazine | undefined;
  private isPlanned = false;
  private hasDueDefaults = false;
  private time = 0;
  private field = 0;
  private packet = 0;
  private nextFiller = 0;
  /** Packets between a header and its rows. A whole field's worth is 20 ms however the reader cuts up the stream. */
  private clearingGap = 0;

  constructor(settings: AirSettings, lines?: Lines, offsetAt: ZoneOffset = utcOffset) {
    this.clock = new AirClock(offsetAt);
    this.settings = settings;
    this.configure(settings, lines);
  }

  /** Without `lines`, both fields have the service's `linesPerField`. */
  configure(settings: AirSettings, lines: Lines | undefined): void {
    this.settings = settings;
    this.chosenLines = lines;
    this.clearingGap = Math.max(...this.lines);
    this.clock.configure(settings.header, settings.timeZone);
    this.isPlanned = false;
  }

  get lines(): Lines {
    return this.chosenLines ?? [this.settings.linesPerField, this.settings.linesPerField];
  }

  /** Adds, replaces or, if it has no frames, removes a page. With `atOnce`, a change goes out ahead of its turn. */
  put(page: AirPage, atOnce: boolean): void {
    const magazine = this.magazines[Number(page.page[0]) - 1];
    if (isMagazinePage(page.page)) {
      this.clock.setMagazineHeader(magazine.number, page.magazine?.header);
      magazine.defaults = page.magazine?.packets ?? [];
      magazine.queueDefaults();
      this.hasDueDefaults = true;
      return;
    }
    let slot = this.slots.get(page.page);
    if (slot?.frames.length !== page.frames.length) this.isPlanned = false;
    if (page.frames.length === 0) {
      if (slot) magazine.remove(slot);
      this.slots.delete(page.page);
      return;
    }
    if (!slot) {
      slot = new Slot(page.page);
      this.slots.set(page.page, slot);
      magazine.add(slot);
    }
    if (slot.load(page) && atOnce) magazine.markChanged(slot);
  }

  /** Sends a page's first frame once, ahead of the cycle. The function returned says whether it has gone. */
  sendOnce(page: AirPage): () => boolean {
    const magazine = this.magazines[Number(page.page[0]) - 1];
    const slot = new Slot(page.page);
    slot.load(page);
    magazine.markChanged(slot);
    return () => !magazine.isSending(slot);
  }

  /** A magazine that is held begins no page of its cycle, so that one sent out of turn need not wait. */
  hold(magazine: number, isHeld: boolean): void {
    this.magazines[magazine - 1].isHeld = isHeld;
    this.held = this.magazines.find((each) => each.isHeld);
  }

  /** Writes the next field, which goes out at `time`, from `offset` on. Returns the offset after it. */
  nextField(time: number, out: Uint8Array, offset = 0): number {
    if (!this.isPlanned) this.plan();
    this.time = time;
    if (this.clock.set(time)) this.queueServiceData();
    if (this.field % DEFAULTS_FIELDS === 0) {
      for (const magazine of this.magazines) magazine.queueDefaults();
      this.hasDueDefaults = true;
    }
    const lines = this.chosenLines ? this.chosenLines[this.field & 1] : this.settings.linesPerField;
    for (let line = 0; line < lines; line++, this.packet++) this.nextPacket(out, offset + line * PACKET_SIZE);
    this.field++;
    return offset + lines * PACKET_SIZE;
  }

  private plan(): void {
    const [even, odd] = this.lines;
    assignWeights([...this.slots.values()], this.settings, ((even + odd) * FIELDS_PER_SECOND) / 2 || 1);
    // Each magazine keeps its place in its own cycle, but forgets any whole cycles that it was ahead or behind.
    const { position } = this.magazines.reduce((most, magazine) =>
      magazine.slots.length > most.slots.length ? magazine : most,
    );
    for (const magazine of this.magazines) magazine.spread(Math.round(magazine.position - position));
    this.isPlanned = true;
  }

  private queueServiceData(): void {
    const fullField = this.clearingGap > MOST_VBI_LINES;
    this.serviceData.length = 0;
    this.serviceData.push(timePacket(this.settings, this.clock, fullField));
    if (this.label || this.settings.countryNetworkCode !== '0000') {
      this.serviceData.push(labelPacket(this.settings, this.label ?? NO_LABEL, fullField));
    }
  }

  private nextPacket(out: Uint8Array, offset: number): void {
    const serviceData = this.serviceData.shift() ?? (this.hasDueDefaults ? this.nextDefault() : undefined);
    if (serviceData) {
      out.set(serviceData, offset);
      return;
    }
    const closing = this.toClose();
    const starting = this.toStart();
    const sending = this.toContinue();
    // A header goes a little over a field before the rows ahead of it run out, so that no line waits on the 20 ms rule.
    if (starting && (!sending || this.rowsAhead(starting) <= this.clearingGap)) this.start(starting, out, offset);
    else if (closing) this.close(closing, out, offset);
    else if (sending) this.send(sending, out, offset);
    else this.idle(out, offset);
  }

  /** M/29 belongs to no page, so it goes between them. */
  private nextDefault(): number[] | undefined {
    this.hasDueDefaults = false;
    for (let index = 0; index < 8; index++) {
      const { dueDefaults, remaining } = this.magazines[index];
      this.hasDueDefaults ||= dueDefaults.length > 0;
      if (dueDefaults.length > 0 && remaining === 0) return dueDefaults.shift();
    }
    return undefined;
  }

  private rankToStart(magazine: Magazine): number {
    const slot = magazine.remaining === 0 ? magazine.next(this.field) : undefined;
    return slot ? this.givingWay(magazine, magazine.rankOf(slot)) : Number.POSITIVE_INFINITY;
  }

  private rankToContinue(magazine: Magazine): number {
    const isOverdue = this.packet - magazine.begunAt > PATIENCE_FIELDS * this.clearingGap + 32;
    return this.givingWay(magazine, isOverdue ? Math.min(-Number.MAX_VALUE, magazine.rank) : magazine.rank);
  }

  /** A magazine that is held goes ahead even of others' changes. */
  private givingWay(magazine: Magazine, rank: number): number {
    if (!this.held) return rank;
    return magazine === this.held ? Number.NEGATIVE_INFINITY : Math.max(-Number.MAX_VALUE, rank);
  }

  private toStart(): Magazine | undefined {
    let best: Magazine | undefined;
    let bestRank = Number.POSITIVE_INFINITY;
    for (let index = 0; index < 8; index++) {
      const rank = this.rankToStart(this.magazines[index]);
      if (rank >= bestRank) continue;
      best = this.magazines[index];
      bestRank = rank;
    }
    return best;
  }

  private toContinue(): Magazine | undefined {
    let best: Magazine | undefined;
    for (let index = 0; index < 8; index++) {
      const magazine = this.magazines[index];
      if (magazine.remaining === 0 || this.packet - magazine.begunAt < this.clearingGap) continue;
      if (!best || this.rankToContinue(magazine) < this.rankToContinue(best)) best = magazine;
    }
    return best;
  }

  private toClose(): Magazine | undefined {
    for (let index = 0; index < 8; index++) {
      const magazine = this.magazines[index];
      if (magazine.remaining > 0 || magazine.openPage === magazine.fillerPage) continue;
      const wasChange = magazine.rank === Number.NEGATIVE_INFINITY;
      if (wasChange || this.packet - magazine.endedAt > CLOSE_AFTER_FIELDS * this.clearingGap) return magazine;
    }
    return undefined;
  }

  /** How many rows of open pages would go before those of the page that a magazine wants to start. */
  private rowsAhead(starting: Magazine): number {
    const rank = this.rankToStart(starting);
    let rows = 0;
    for (let index = 0; index < 8; index++) {
      if (this.rankToContinue(this.magazines[index]) <= rank) rows += this.magazines[index].remaining;
    }
    return rows;
  }

  private start(magazine: Magazine, out: Uint8Array, offset: number): void {
    const slot = magazine.next(this.field);
    // A header for the page that is already open would not end it.
    if (!slot || slot.number === magazine.openPage) {
      this.close(magazine, out, offset);
      return;
    }
    magazine.begin(slot, this.field, this.clock, this.time);
    magazine.begunAt = this.packet;
    this.send(magazine, out, offset);
  }

  private send(magazine: Magazine, out: Uint8Array, offset: number): void {
    magazine.send(out, offset);
    magazine.endedAt = this.packet;
  }

  private close(magazine: Magazine, out: Uint8Array, offset: number): void {
    magazine.openPage = this.filler.page = magazine.fillerPage;
    writeHeader(out, offset, this.filler);
    this.clock.stampHeader(out, offset, this.filler.page);
  }

  /** Filler headers keep the television's clock running. If every magazine is mid-page, a blank 8/25 does no harm. */
  private idle(out: Uint8Array, offset: number): void {
    for (let tries = 0; tries < 8; tries++) {
      const magazine = this.magazines[this.nextFiller++ & 7];
      if (magazine.remaining > 0) continue;
      this.close(magazine, out, offset);
      return;
    }
    out.set(this.quiet, offset);
  }
}

import { textOfCodes } from '../../model/codes.ts';
import { hasOddParity, isExactNibble } from '../../packets/hamming.ts';
import { HEADER_TEXT_OFFSET, readHeader } from '../../packets/header.ts';
import { hex, isPadding, magazineOf, NO_PAGE, rowNumberOf } from '../../packets/packet.ts';
import { NO_LABEL, type ProgrammeLabel, readServiceData } from '../../packets/service-data.ts';
import { FIELDS_PER_SECOND } from '../scheduler.ts';
import { networkName } from './networks.ts';

/** What a `Monitor` has found in a stream so far. */
export interface MonitorReport {
  packets: number;
  /** Measured between the time packets of 8/30; without those, worked out from the lines given. */
  packetsPerFrame: number;
  /** Of stream, at that rate. */
  seconds: number;
  pages: number;
  lastHeader: { page: string; text: string } | null;
  statusText: string | null;
  initialPage: string | null;
  /** 8/30 format 1. `utcOffset` is in minutes. */
  networkCode: string | null;
  time: string | null;
  utcOffset: number | null;
  /** 8/30 format 2. `pil` is null while no programme is labelled. */
  pdc: { cni: string; pil: ProgrammeLabel | null } | null;
  networkName: string | null;
  epg: { page: string; pages: number; packets: number };
  /** Packets with a wrong bit that was put right, with an address beyond repair, and with bad parity in their text. */
  errors: { corrected: number; hamming: number; parity: number };
  /** By magazine, the median time between two sendings of a page. */
  cycleSeconds: Record<string, number>;
}

const median = (values: number[]): number | undefined => [...values].sort((a, b) => a - b)[values.length >> 1];
const rounded = (value: number): number => Math.round(value * 100) / 100;

/** What a stream of packets says of itself. Its memory does not grow with the stream. */
export class Monitor {
  private readonly epgPage: number;
  private readonly assumedLines: number;
  private packets = 0;
  private readonly errors = { corrected: 0, hamming: 0, parity: 0 };
  private readonly epg = { pages: 0, packets: 0 };
  private readonly open = new Map<number, number>();
  /** By page: the packet count at its last header, and how many packets that was after the one before. */
  private readonly sendings = new Map<number, { at: number; gap: number | undefined }>();
  private lastHeader: Uint8Array | undefined;
  private readonly said: Partial<
    Pick<MonitorReport, 'statusText' | 'initialPage' | 'networkCode' | 'utcOffset' | 'pdc'>
  > = {};
  private clock: { time: number; at: number; isWhole: boolean } | undefined;
  /** Packets in each of the last few seconds. */
  private readonly rates: number[] = [];

  constructor(epgPage = '1DF', assumedLines = 16) {
    this.epgPage = Number.parseInt(epgPage, 16);
    this.assumedLines = assumedLines;
  }

  add(packet: Uint8Array): void {
    this.packets++;
    const magazine = magazineOf(packet);
    if (magazine < 0) {
      if (!isPadding(packet)) this.errors.hamming++;
      return;
    }
    const row = rowNumberOf(packet);
    if (row === 0 && !this.header(magazine, packet)) return;
    if (!packet.subarray(0, row === 0 ? HEADER_TEXT_OFFSET : 2).every(isExactNibble)) this.errors.corrected++;
    const page = this.open.get(magazine) ?? NO_PAGE;
    // Hex pages may hold data, which has no parity.
    const isText = row === 0 || (row <= 24 && (page & 15) < 10 && (page & 0xf0) < 0xa0);
    if (isText && !packet.subarray(row === 0 ? HEADER_TEXT_OFFSET : 2).every(hasOddParity)) this.errors.parity++;
    if (row < 29 && page === this.epgPage) this.epg.packets++;
    if (row === 30 && magazine === 8) this.serviceData(packet);
  }

  report(): MonitorReport {
    const rate = median(this.rates) ?? this.assumedLines * FIELDS_PER_SECOND;
    const { statusText = null, initialPage = null, networkCode = null, utcOffset = null, pdc = null } = this.said;
    const cycles = [1, 2, 3, 4, 5, 6, 7, 8].flatMap((magazine) => {
      const gap = median([...this.sendings].flatMap(([page, { gap }]) => (page >> 8 === magazine && gap ? [gap] : [])));
      return gap === undefined ? [] : [[magazine, rounded(gap / rate)]];
    });
    const header = this.lastHeader;
    return {
      packets: this.packets,
      packetsPerFrame: rounded((2 * rate) / FIELDS_PER_SECOND),
      seconds: rounded(this.packets / rate),
      pages: this.sendings.size,
      lastHeader: header
        ? {
            page: hex(readHeader(header)?.page ?? 0, 3),
            text: textOfCodes(header.subarray(HEADER_TEXT_OFFSET)).replace(/[\x00-\x1f\x7f]/g, ' '),
          }
        : null,
      statusText,
      initialPage,
      networkCode,
      time: this.clock ? new Date(this.clock.time).toISOString() : null,
      utcOffset,
      pdc,
      networkName: networkName(2, pdc?.cni) ?? networkName(1, networkCode ?? undefined) ?? null,
      epg: { page: hex(this.epgPage, 3), ...this.epg },
      errors: { ...this.errors },
      cycleSeconds: Object.fromEntries(cycles),
    };
  }

  private header(magazine: number, packet: Uint8Array): boolean {
    const page = readHeader(packet)?.page;
    this.open.set(magazine, page ?? NO_PAGE);
    if (page === undefined) {
      this.errors.hamming++;
      return false;
    }
    const isFiller = (page & NO_PAGE) === NO_PAGE;
    if (!isFiller || this.sendings.size === 0) this.lastHeader = new Uint8Array(packet);
    if (isFiller) return true;
    const before = this.sendings.get(page);
    this.sendings.set(page, { at: this.packets, gap: before && this.packets - before.at });
    if (page === this.epgPage) this.epg.pages++;
    return true;
  }

  private serviceData(packet: Uint8Array): void {
    const data = readServiceData(packet);
    if (!data) return;
    Object.assign(this.said, { statusText: data.statusText, initialPage: data.initialPage });
    if (data.format === 2) {
      const isLabel = data.label.day !== NO_LABEL.day && data.label.month !== NO_LABEL.month;
      this.said.pdc = { cni: data.countryNetworkCode, pil: isLabel ? data.label : null };
      return;
    }
    Object.assign(this.said, { networkCode: data.networkCode, utcOffset: data.offset });
    if (data.time === undefined || data.time === this.clock?.time) return;
    // A stream may open with its clock in the middle of a second.
    if (
      this.clock?.isWhole &&
      this.clock.time === data.time - 1000 &&
      this.rates.push(this.packets - this.clock.at) > 9
    )
      this.rates.shift();
    this.clock = { time: data.time, at: this.packets, isWhole: this.clock !== undefined };
  }
}

// Packet 8/30, broadcast service data (EN 300 706 clause 9.8; format 2 is EN 300 231).
import type { ZonedTime } from '../model/clock/templates.ts';
import { codesOfText, textOfCodes } from '../model/codes.ts';
import { HAMMING, unham, withParity } from './hamming.ts';
import { linkNibbles, linkOfNibbles } from './links.ts';
import { ANY_SUBCODE, hex, PACKET_SIZE, writeAddress } from './packet.ts';

const STATUS_OFFSET = 22;
const MJD_OF_1970 = 40_587;
const DAY = 86_400_000;

/** A programme's announced start, in local time. */
export interface ProgrammeLabel {
  day: number;
  month: number;
  hour: number;
  minute: number;
}

/** The timer control code, which tells recorders that there is no label to go by. */
export const NO_LABEL: ProgrammeLabel = { day: 0, month: 15, hour: 31, minute: 63 };

export interface ServiceIdentity {
  initialPage: string;
  statusText: string;
  networkCode: string;
  countryNetworkCode: string;
}

export function reverseBits(value: number, bits: number): number {
  let reversed = 0;
  for (let bit = 0; bit < bits; bit++) reversed |= ((value >> bit) & 1) << (bits - 1 - bit);
  return reversed;
}

function begin(designation: number, { initialPage, statusText }: ServiceIdentity): Uint8Array {
  const packet = new Uint8Array(PACKET_SIZE).fill(HAMMING[0]);
  writeAddress(packet, 0, 8, 30);
  const initial = linkNibbles({ page: Number.parseInt(initialPage, 16), subcode: ANY_SUBCODE }, 8);
  packet.set(
    [designation, ...initial].map((nibble) => HAMMING[nibble]),
    2,
  );
  packet.set(codesOfText(statusText.padEnd(20)).map(withParity), STATUS_OFFSET);
  return packet;
}

/** Format 1: network, date and time. `fullField` tells decoders that every line may carry teletext. */
export function timePacket(identity: ServiceIdentity, { time, offset }: ZonedTime, fullField: boolean): Uint8Array {
  const packet = begin(fullField ? 1 : 0, identity);
  const network = Number.parseInt(identity.networkCode, 16);
  packet[9] = reverseBits(network >> 8, 8);
  packet[10] = reverseBits(network & 255, 8);
  packet[11] = 0x81 | (Math.round(Math.abs(offset) / 30) << 1) | (offset < 0 ? 0x40 : 0);
  const utc = new Date(time).toISOString().slice(11, 19).replace(/:/g, '');
  const digits = [...`${Math.floor(time / DAY) + MJD_OF_1970}${utc}`].map((digit) => Number(digit) + 1);
  digits.unshift(0);
  for (let index = 0; index < 6; index++) packet[12 + index] = (digits[2 * index] << 4) | digits[2 * index + 1];
  return packet;
}

const binary = (value: number, bits: number): string => value.toString(2).padStart(bits, '0');

/** Format 2: Programme Delivery Control. Its 52 bits go highest first, unlike the rest of teletext. */
export function labelPacket(identity: ServiceIdentity, label: ProgrammeLabel, fullField: boolean): Uint8Array {
  const packet = begin(fullField ? 3 : 2, identity);
  const cni = binary(Number.parseInt(identity.countryNetworkCode, 16), 16);
  const pil = binary(label.day, 5) + binary(label.month, 4) + binary(label.hour, 5) + binary(label.minute, 6);
  // Label channel 0, sound unknown, and the mode in which a label's end is the programme's end; no programme type.
  const bits = `00000010${cni.slice(0, 4)}${cni.slice(8, 10)}${pil}${cni.slice(4, 8)}${cni.slice(10)}00000000`;
  for (let index = 0; index < 13; index++) {
    packet[9 + index] = HAMMING[reverseBits(Number.parseInt(bits.slice(4 * index, 4 * index + 4), 2), 4)];
  }
  return packet;
}

export type ServiceData = { initialPage: string; statusText: string } & (
  | { format: 1; networkCode: string; time: number | undefined; offset: number }
  | { format: 2; countryNetworkCode: string; label: ProgrammeLabel }
);

function readTime(packet: Uint8Array): number | undefined {
  const digits = [...packet.subarray(12, 18)].flatMap((byte) => [(byte >> 4) - 1, (byte & 15) - 1]).slice(1);
  if (digits.some((digit) => digit < 0 || digit > 9)) return undefined;
  const [mjd, hour, minute, second] = [
    [0, 5],
    [5, 7],
    [7, 9],
    [9, 11],
  ].map(([start, end]) => Number(digits.slice(start, end).join('')));
  return hour > 23 || minute > 59 || second > 60
    ? undefined
    : (mjd - MJD_OF_1970) * DAY + ((hour * 60 + minute) * 60 + second) * 1000;
}

/** Undefined if the packet is of neither format, or beyond repair. */
export function readServiceData(packet: Uint8Array): ServiceData | undefined {
  const designation = unham(packet[2]);
  const nibbles = Array.from(packet.subarray(3, designation < 2 ? 9 : STATUS_OFFSET), unham);
  if (designation < 0 || designation > 3 || nibbles.includes(-1)) return undefined;
  const initialPage = hex(linkOfNibbles(nibbles.slice(0, 6), 8).page, 3);
  const statusText = textOfCodes(packet.subarray(STATUS_OFFSET))
    .replace(/[\x00-\x1f\x7f]/g, ' ')
    .trim();
  if (designation < 2) {
    const networkCode = hex((reverseBits(packet[9], 8) << 8) | reverseBits(packet[10], 8), 4);
    const offset = ((packet[11] >> 1) & 31) * (packet[11] & 0x40 ? -30 : 30);
    return { format: 1, initialPage, statusText, networkCode, time: readTime(packet), offset };
  }
  const bits = nibbles
    .slice(6)
    .map((nibble) => binary(reverseBits(nibble, 4), 4))
    .join('');
  const field = (start: number, end: number): number => Number.parseInt(bits.slice(start, end), 2);
  const cni = (field(8, 12) << 12) | (field(34, 38) << 8) | (field(12, 14) << 6) | field(38, 44);
  const label = { day: field(14, 19), month: field(19, 23), hour: field(23, 28), minute: field(28, 34) };
  return { format: 2, initialPage, statusText, countryNetworkCode: hex(cni, 4), label };
}

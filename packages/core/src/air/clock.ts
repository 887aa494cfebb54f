import { fillClock, fillRowTemplate, PAGE_PLACEHOLDER, type ZonedTime } from '../model/clock/templates.ts';
import type { ZoneOffset } from '../model/clock/zone.ts';
import { codesOfText } from '../model/codes.ts';
import { withParity } from '../packets/hamming.ts';
import { HEADER_TEXT_LENGTH, HEADER_TEXT_OFFSET } from '../packets/header.ts';

const HEX_DIGITS = codesOfText('0123456789ABCDEF').map(withParity);

/** A header's template, and its text for the current second. */
class HeaderText {
  private readonly template: string;
  private readonly pageColumn: number;
  private text: Uint8Array | undefined;

  constructor(template: string) {
    this.template = template.padEnd(HEADER_TEXT_LENGTH);
    this.pageColumn = template.indexOf(PAGE_PLACEHOLDER);
  }

  expire(): void {
    this.text = undefined;
  }

  stamp(out: Uint8Array, offset: number, page: number, time: ZonedTime): void {
    this.text ??= codesOfText(fillClock(this.template, time)).map(withParity);
    out.set(this.text, offset + HEADER_TEXT_OFFSET);
    if (this.pageColumn < 0) return;
    const at = offset + HEADER_TEXT_OFFSET + this.pageColumn;
    for (let digit = 0; digit < 3; digit++) out[at + digit] = HEX_DIGITS[(page >> (8 - 4 * digit)) & 15];
  }
}

/** The header text and row clocks for the current second, made once and copied into packets. */
export class AirClock implements ZonedTime {
  time = 0;
  offset = 0;
  private header = new HeaderText('');
  private readonly magazineHeaders = new Map<number, HeaderText>();
  private timeZone = 'UTC';
  private second = Number.NaN;
  private readonly rowClocks = new Map<string, Uint8Array>();

  private readonly offsetAt: ZoneOffset;

  constructor(offsetAt: ZoneOffset) {
    this.offsetAt = offsetAt;
  }

  configure(template: string, timeZone: string): void {
    this.header = new HeaderText(template);
    this.timeZone = timeZone;
    this.second = Number.NaN;
  }

  /** Gives a magazine a header of its own or, with no template, the service's again. */
  setMagazineHeader(magazine: number, template: string | undefined): void {
    if (template === undefined) this.magazineHeaders.delete(magazine);
    else this.magazineHeaders.set(magazine, new HeaderText(template));
  }

  /** Returns true when a new second has begun. */
  set(time: number): boolean {
    const second = Math.floor(time / 1000);
    if (second === this.second) return false;
    // Clocks change on the minute, and asking for a zone's offset is slow.
    if (Math.floor(second / 60) !== Math.floor(this.second / 60)) this.offset = this.offsetAt(this.timeZone, time);
    this.second = second;
    this.time = second * 1000;
    for (const header of [this.header, ...this.magazineHeaders.values()]) header.expire();
    this.rowClocks.clear();
    return true;
  }

  stampHeader(out: Uint8Array, offset: number, page: number): void {
    (this.magazineHeaders.get(page >> 8) ?? this.header).stamp(out, offset, page, this);
  }

  rowClock(template: string): Uint8Array {
    let text = this.rowClocks.get(template);
    if (!text) {
      text = codesOfText(fillRowTemplate(template, this)).map(withParity);
      this.rowClocks.set(template, text);
    }
    return text;
  }
}

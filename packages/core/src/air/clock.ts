import { fillClock, fillRowTemplate, PAGE_PLACEHOLDER, type ZonedTime } from '../model/clock/templates.ts';
import type { ZoneOffset } from '../model/clock/zone.ts';
import { codesOfText } from '../model/codes.ts';
import { withParity } from '../packets/hamming.ts';
import { HEADER_TEXT_LENGTH, HEADER_TEXT_OFFSET } from '../packets/header.ts';

const HEX_DIGITS = codesOfText('0123456789ABCDEF').map(withParity);

/** The header text and row clocks for the current second, made once and copied into packets. */
export class AirClock implements ZonedTime {
  time = 0;
  offset = 0;
  private template = '';
  private timeZone = 'UTC';
  private pageColumn = -1;
  private second = Number.NaN;
  private text: Uint8Array = new Uint8Array(HEADER_TEXT_LENGTH);
  private readonly rowClocks = new Map<string, Uint8Array>();

  private readonly offsetAt: ZoneOffset;

  constructor(offsetAt: ZoneOffset) {
    this.offsetAt = offsetAt;
  }

  configure(template: string, timeZone: string): void {
    this.template = template.padEnd(HEADER_TEXT_LENGTH);
    this.timeZone = timeZone;
    this.pageColumn = template.indexOf(PAGE_PLACEHOLDER);
    this.second = Number.NaN;
  }

  /** Returns true when a new second has begun. */
  set(time: number): boolean {
    const second = Math.floor(time / 1000);
    if (second === this.second) return false;
    // Clocks change on the minute, and asking for a zone's offset is slow.
    if (Math.floor(second / 60) !== Math.floor(this.second / 60)) this.offset = this.offsetAt(this.timeZone, time);
    this.second = second;
    this.time = second * 1000;
    this.text = codesOfText(fillClock(this.template, this)).map(withParity);
    this.rowClocks.clear();
    return true;
  }

  stampHeader(out: Uint8Array, offset: number, page: number): void {
    out.set(this.text, offset + HEADER_TEXT_OFFSET);
    if (this.pageColumn < 0) return;
    const at = offset + HEADER_TEXT_OFFSET + this.pageColumn;
    for (let digit = 0; digit < 3; digit++) out[at + digit] = HEX_DIGITS[(page >> (8 - 4 * digit)) & 15];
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

// Pop-on captions on CC1 (CTA-608), as the four bytes a frame that raspi-teletext's `cea608 -` reads.

import type { Caption } from '../../model/announcements.ts';
import { withParity } from '../../packets/hamming.ts';
import { CAPTION_COLUMNS, CAPTION_ROWS, captionLines } from '../announcements.ts';

/** How long a frame of NTSC lasts. */
export const CEA608_FRAME_MS = 1001 / 30;

const CONTROL = { resumeLoading: 0x1420, eraseDisplayed: 0x142c, eraseHidden: 0x142e, show: 0x142f, tab: 0x1720 };
/** The preamble address codes of rows 12 to 15, at indent 0. Each two further add four columns. */
const ROW_CODES = [0x1350, 0x1370, 0x1450, 0x1470];

/** Codes 20-7F: ASCII, but for ten places. */
const BASIC = ' !"#$%&\'()á+,-./0123456789:;<=>?@ABCDEFGHIJKLMNOPQRSTUVWXYZ[é]íóúabcdefghijklmnopqrstuvwxyzç÷Ññ█';
/** Two-byte characters by their first code. The extended ones replace the character before them. */
const SPECIAL = { first: 0x1130, chars: '®°½¿™¢£♪à\u00a0èâêîôû' };
const EXTENDED = [
  { first: 0x1220, chars: 'ÁÉÓÚÜü‘¡*’—©℠•“”ÀÂÇÈÊËëÎÏïÔÙùÛ«»' },
  { first: 0x1320, chars: 'ÃãÍÌìÒòÕõ{}\\^_|~ÄäÖöß¥¤¦ÅåØø┌┐└┘' },
];
const SAME_LOOK: Record<string, string> = { '’': "'", '–': '-' };

function basicCode(char: string): number | undefined {
  const index = BASIC.indexOf(SAME_LOOK[char] ?? char);
  return index < 0 ? undefined : index + 0x20;
}

/** Byte pairs, without parity. */
class Pairs {
  readonly list: number[] = [];
  private isHalfFull = false;

  /** Two-byte codes go twice in case one is lost, and decoders drop repeats; so two of a kind need another between. */
  control(code: number): void {
    if (this.list[this.list.length - 1] === code) this.control(CONTROL.resumeLoading);
    this.list.push(code, code);
    this.isHalfFull = false;
  }

  character(char: string): void {
    const basic = basicCode(char);
    if (basic === undefined && SPECIAL.chars.includes(char)) {
      this.control(SPECIAL.first + SPECIAL.chars.indexOf(char));
      return;
    }
    const code = basic ?? basicCode(char.normalize('NFD')[0]) ?? 0x3f;
    if (this.isHalfFull) this.list[this.list.length - 1] |= code;
    else this.list.push(code << 8);
    this.isHalfFull = !this.isHalfFull;
    const extended = basic === undefined ? EXTENDED.find(({ chars }) => chars.includes(char)) : undefined;
    if (extended) this.control(extended.first + extended.chars.indexOf(char));
  }
}

function captionPairs(text: string): number[] {
  const pairs = new Pairs();
  const lines = captionLines(text).slice(0, CAPTION_ROWS);
  if (lines.length === 0) return [CONTROL.eraseDisplayed, CONTROL.eraseDisplayed];
  pairs.control(CONTROL.resumeLoading);
  pairs.control(CONTROL.eraseHidden);
  for (const [index, line] of lines.entries()) {
    const chars = Array.from(line);
    const indent = (CAPTION_COLUMNS - chars.length) >> 1;
    pairs.control(ROW_CODES[CAPTION_ROWS - lines.length + index] + 2 * (indent >> 2));
    if (indent & 3) pairs.control(CONTROL.tab + (indent & 3));
    for (const char of chars) pairs.character(char);
  }
  pairs.control(CONTROL.show);
  return pairs.list;
}

/** Line 21 carries only 60 characters a second. Captions that come faster wait, and the oldest of too many is dropped. */
const MAX_WAITING = 3;

/** Turns captions into the byte pairs of line 21, a frame at a time. */
export class Cea608Encoder {
  private readonly waiting: Caption[] = [];
  private pairs: number[] = [];
  private framesToShow = Number.POSITIVE_INFINITY;

  show(caption: Caption): void {
    if (this.waiting.push(caption) > MAX_WAITING) this.waiting.shift();
  }

  /** Field 1's two bytes, then field 2's, which is empty. */
  nextFrame(): Uint8Array {
    if (this.pairs.length === 0) {
      const caption = this.waiting.shift() ?? (this.framesToShow-- <= 0 ? { text: '', seconds: 0 } : undefined);
      if (caption) {
        this.pairs = captionPairs(caption.text);
        this.framesToShow = caption.text ? (caption.seconds * 1000) / CEA608_FRAME_MS : Number.POSITIVE_INFINITY;
      }
    }
    const pair = this.pairs.shift() ?? 0;
    return Uint8Array.of(pair >> 8, pair & 255, 0, 0).map(withParity);
  }
}

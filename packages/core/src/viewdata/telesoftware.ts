// Files as frames, in the format that the Council for Educational Technology recommended for Prestel.

import type { Page } from '../model/page.ts';
import { blankViewdata, followOn, frameLetter, LAST_PAGE, type Place } from '../model/viewdata.ts';
import { FormatError } from '../model/warnings.ts';
import { viewdataFrame } from './draw.ts';

/** What each shift adds to a character to make its byte. */
const OFFSETS = [0, -64, 64, 96, 128, 160];
const MAX_PAYLOAD = 847;
const UNKNOWN_COUNT = 999;

const three = (value: number): string => String(value).padStart(3, '0');
const checksumOf = (text: string): string =>
  three([...text].reduce((sum, char) => sum ^ (char.charCodeAt(0) & 0x7f), 0));

/** The shift that each run of 32 byte values is sent in. */
const SHIFTS = [1, 0, 0, 0, 2, 3, 4, 5];

/** Pieces that must each stay within one block. */
function* piecesOf(bytes: Uint8Array): Generator<string> {
  let shift = 0;
  for (const byte of bytes) {
    const escaped = { 13: '|L', 124: '|E', 125: '|}' }[byte];
    const wanted = SHIFTS[byte >> 5];
    if (!escaped && wanted !== shift) {
      shift = wanted;
      yield `|${shift}`;
    }
    // Spaces at the end of a row would be lost, so a space is sent as a brace.
    yield escaped ?? (byte === 0x20 ? '}' : String.fromCharCode(byte - OFFSETS[shift]));
  }
  yield '|F';
}

/** A file as frames from `page`c on, with a redirect to there on frame a. */
export function encodeTelesoftware(name: string, bytes: Uint8Array, page: string): Page[] {
  if (!/^[!-{~]{1,40}$/.test(name))
    throw new FormatError('a telesoftware name is 1 to 40 plain characters, without spaces');
  const payloads = [''];
  for (const piece of piecesOf(bytes)) {
    if (payloads[payloads.length - 1].length + piece.length > MAX_PAYLOAD) payloads.push('');
    payloads[payloads.length - 1] += piece;
  }
  const redirect = { 'page-no': Number(page), 'frame-id': 'c' };
  const pages: Page[] = [{ id: page, frames: [viewdataFrame({ page, frame: 1 }, blankViewdata({ redirect }))] }];
  let place: Place = { page, frame: 3 };
  for (const payload of [`${name}|L${three(Math.min(UNKNOWN_COUNT, payloads.length))}`, ...payloads]) {
    if (place.frame === 1) pages.push({ id: place.page, frames: [] });
    if (Number(place.page) > LAST_PAGE || (pages.length > 1 && page === '0')) {
      throw new FormatError(`the file needs ${payloads.length + 1} frames, more than can follow on from page ${page}`, {
        limit: true,
      });
    }
    const body = `|G${frameLetter(place.frame)}|I${payload}`;
    const content = { data: `|A${body}|Z${checksumOf(body)}`, type: 'rawV' };
    pages[pages.length - 1].frames.push(viewdataFrame(place, blankViewdata({ 'frame-type': 'telesoftware', content })));
    place = followOn(place);
  }
  return pages;
}

/** The payload of the block in some text; undefined if there is none. Throws if its checksum is wrong. */
export function readBlock(text: string): string | undefined {
  const [, body, checksum] = /\|A((?:[^|]|\|[^AZ])*)\|Z(\d{3})/.exec(text) ?? [];
  if (body === undefined) return undefined;
  if (checksumOf(body) !== checksum)
    throw new FormatError(`a block's checksum is ${checksumOf(body)}, but it says ${checksum}`);
  return body.replace(/^\|G.\d{0,2}\|[IL]/, '');
}

/** Rebuilds a file from its telesoftware blocks, given in order. */
export class TelesoftwareDecoder {
  name: string | undefined;
  isFinished = false;
  private expected = UNKNOWN_COUNT;
  private blocks = 0;
  private shift = 0;
  private readonly bytes: number[] = [];

  /** Takes each block's payload in turn. */
  add(payload: string): void {
    if (this.name === undefined) {
      const [, name, count] = /^(?:\|T)?(.*?)\|L(\d{3})/s.exec(payload) ?? [];
      if (name === undefined) throw new FormatError('the first block does not name a file');
      [this.name, this.expected] = [name, Number(count)];
      return;
    }
    this.blocks++;
    // An escape that is not known runs to the next |I.
    for (const piece of payload.match(/\|[0-5LEFTDI}]|\|.*?(?:\|I|$)|[ -\x7f]/gs) ?? []) {
      if (this.isFinished) return;
      const escaped = { '|L': 13, '|E': 124, '|}': 125 }[piece];
      if (escaped) this.bytes.push(escaped);
      else if (piece.length === 1)
        this.bytes.push(((piece === '}' ? 0x20 : piece.charCodeAt(0)) + OFFSETS[this.shift]) & 255);
      else if (/^\|\d$/.test(piece)) this.shift = Number(piece[1]);
      else this.isFinished = piece === '|F';
    }
  }

  get file(): { name: string; bytes: Uint8Array } {
    if (this.name === undefined) throw new FormatError('there is no telesoftware here');
    if (!this.isFinished || (this.expected !== UNKNOWN_COUNT && this.expected !== this.blocks)) {
      throw new FormatError(
        `${this.name} should have ${this.expected === UNKNOWN_COUNT ? 'more' : this.expected} blocks, but ${this.blocks} were found`,
      );
    }
    return { name: this.name, bytes: Uint8Array.from(this.bytes) };
  }
}

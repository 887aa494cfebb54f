// Seven bits a code, top bit first, in base64url: the packing that edit.tf made common.
import { CELLS, SPACE } from './frame.ts';

export const BASE64URL = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_';
/** The digits that 1,000 codes take, and 960. */
export const PACKED_LENGTH = 1167;
const PACKED_24_ROWS = 1120;

const VALUES = Int8Array.from({ length: 128 }, (_, digit) => BASE64URL.indexOf(String.fromCharCode(digit)));

/** Codes in the `packed` format, as in an edit.tf URL. */
export function pack(codes: Uint8Array): string {
  const digits: number[] = [];
  let bits = 0;
  let held = 0;
  for (const code of codes) {
    bits = ((bits << 7) | (code & 0x7f)) & 0xffff;
    for (held += 7; held >= 6; held -= 6) digits.push(BASE64URL.charCodeAt((bits >> (held - 6)) & 63));
  }
  if (held > 0) digits.push(BASE64URL.charCodeAt((bits << (6 - held)) & 63));
  return String.fromCharCode(...digits);
}

/** Why some text is not a packed page; undefined if it is one. */
export function packingProblem(text: string): string | undefined {
  const stray = text.search(/[^\w-]/);
  if (stray >= 0) return `character ${stray + 1} of the packed page, ${JSON.stringify(text[stray])}, is not base64url`;
  if (text.length === PACKED_LENGTH || text.length === PACKED_24_ROWS) return undefined;
  return `a packed page is ${PACKED_LENGTH} characters, or ${PACKED_24_ROWS} for 24 rows, but this is ${text.length}`;
}

/** The codes of a packed page that has no `packingProblem`. */
export function unpack(text: string): Uint8Array {
  const codes = new Uint8Array(CELLS).fill(SPACE);
  let bits = 0;
  let held = 0;
  let cell = 0;
  for (let index = 0; index < text.length; index++) {
    bits = ((bits << 6) | VALUES[text.charCodeAt(index)]) & 0xffff;
    held += 6;
    if (held < 7) continue;
    held -= 7;
    codes[cell++] = (bits >> held) & 0x7f;
  }
  return codes;
}

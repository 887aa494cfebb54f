// Makes recordings with none of the product's code.
const CODEWORDS = [0x15, 0x02, 0x49, 0x5e, 0x64, 0x73, 0x38, 0x2f, 0xd0, 0xc7, 0x8c, 0x9b, 0xa1, 0xb6, 0xfd, 0xea];
const withParity = (code) => ([...code.toString(2)].filter((bit) => bit === '1').length % 2 ? code : code | 0x80);
const textOf = (text, length) => Array.from(text.padEnd(length), (char) => withParity(char.charCodeAt(0)));
const addressOf = (magazine, number) => [CODEWORDS[(magazine & 7) | ((number & 1) << 3)], CODEWORDS[number >> 1]];

/** `page` is a number such as 0x100, and `subcode` is below 8. */
export function header(page, { subcode = 0, erase = true, serial = false, option = 0 } = {}) {
  const language = ((option & 4) >> 1) | ((option & 2) << 1) | ((option & 1) << 3);
  const nibbles = [page & 15, (page >> 4) & 15, subcode, erase ? 8 : 0, 0, 0, 0, language | Number(serial)];
  return Buffer.from([
    ...addressOf(page >> 8, 0),
    ...nibbles.map((nibble) => CODEWORDS[nibble]),
    ...textOf('TEST', 32),
  ]);
}

export const row = (magazine, number, text) => Buffer.from([...addressOf(magazine, number), ...textOf(text, 40)]);
export const rows = (magazine, texts) =>
  Object.entries(texts).map(([number, text]) => row(magazine, Number(number), text));
export const filler = (magazine) => header((magazine << 8) | 0xff);

/** A header, rows by their number, and the filler header that ends them. */
export const sending = (page, texts, options) => [header(page, options), ...rows(page >> 8, texts), filler(page >> 8)];

export const recordingOf = (...packets) => Buffer.concat(packets.flat(Number.POSITIVE_INFINITY));

/** Each flip is an offset, and the bits to change there. */
export function flipped(bytes, ...flips) {
  const copy = Buffer.from(bytes);
  for (const [at, bits] of flips) copy[at] ^= bits;
  return copy;
}

/** Hamming 24/18, by EN 300 706 clause 8.3: a check bit at each power of two, and odd parity over all. */
function tripletOf(data) {
  const bits = [];
  for (let place = 1, next = 0; place < 24; place++) bits[place] = place & (place - 1) ? (data >> next++) & 1 : 0;
  const parityOf = (isCovered) => 1 ^ bits.reduce((sum, bit, place) => sum ^ (isCovered(place) ? bit : 0), 0);
  for (const check of [1, 2, 4, 8, 16]) bits[check] = parityOf((place) => place & check);
  bits[24] = parityOf(() => true);
  const word = bits.reduce((sum, bit, place) => sum | (bit << (place - 1)), 0);
  return [word & 255, (word >> 8) & 255, word >> 16];
}

/** An M/29 that names the first and second G0 sets. */
export function magazineSets(magazine, designation, first, second) {
  const triplets = [(first << 7) | ((second & 15) << 14), second >> 4, ...new Array(11).fill(0)];
  return Buffer.from([...addressOf(magazine, 29), CODEWORDS[designation], ...triplets.flatMap(tripletOf)]);
}

// A mosaic's six blocks are bits 0-5, left to right and top to bottom. Unicode's sextants follow the same order,
// but leave out the four patterns that it already had.
const OLDER: Record<number, string> = { 0: ' ', 21: '▌', 42: '▐', 63: '█' };

/** The Unicode character for each pattern of six blocks, the top left being bit 0. */
export const SEXTANTS: readonly string[] = Array.from(
  { length: 64 },
  (_, blocks) => OLDER[blocks] ?? String.fromCodePoint(0x1fb00 + blocks - 1 - Math.floor(blocks / 21)),
);

const BLOCKS = new Map(SEXTANTS.map((char, blocks) => [char, blocks]));

/** The blocks of a sextant character; undefined for any other. A space has none. */
export function blocksOf(char: string): number | undefined {
  return BLOCKS.get(char);
}

export function blocksOfCode(code: number): number {
  return (code & 0x1f) | ((code & 0x40) >> 1);
}

export function codeOfBlocks(blocks: number): number {
  return 0x20 | (blocks & 0x1f) | ((blocks & 0x20) << 1);
}

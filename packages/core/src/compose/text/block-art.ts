import { SEXTANTS } from '../../charsets/sextants.ts';

/** Rows of blocks, in which `#` is lit, as rows of sextants. */
export function sextantsOf(art: readonly string[]): string[] {
  const isLit = (x: number, y: number): number => Number(art[y]?.[x] === '#');
  const cellAt = (row: number, column: number): string =>
    SEXTANTS[
      [0, 1, 2, 3, 4, 5].reduce((sum, at) => sum | (isLit(2 * column + (at & 1), 3 * row + (at >> 1)) << at), 0)
    ];
  return Array.from({ length: Math.ceil(art.length / 3) }, (_, row) =>
    Array.from({ length: Math.ceil(art[0].length / 2) }, (_, column) => cellAt(row, column)).join(''),
  );
}

/** Drawings that stand side by side, with spaces between, under a line of their names. */
export function drawingsIn(strips: string): Map<string, string[]> {
  const drawings = strips.split('\n\n').flatMap((strip) => {
    const [names, ...rows] = strip
      .trim()
      .split('\n')
      .map((line) => line.trim().split(/ +/));
    return names.map((name, at) => [name, rows.map((row) => row[at])] as const);
  });
  return new Map(drawings);
}

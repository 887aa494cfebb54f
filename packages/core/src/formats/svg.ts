import type { Cells } from '../display/cell.ts';
import { decodeFrame } from '../display/decode.ts';
import { textOfCells } from '../display/text.ts';
import { outlineOf } from '../drawing/glyphs/outline.ts';
import { CSS_COLOURS, type Glyph, GRID_HEIGHT, GRID_WIDTH, pictureOf } from '../drawing/picture.ts';
import { type Patch, smoothPatches } from '../drawing/smooth/patches.ts';
import type { Format } from './format.ts';
import { escapeMarkup } from './syntax/escape.ts';

// Units are tenths of a pixel at 720 by 600, so that every coordinate is a whole number.
const BLOCK_WIDTH = 90;
const BLOCK_HEIGHT = 80;
const CELL_WIDTH = 2 * BLOCK_WIDTH;
const CELL_HEIGHT = 3 * BLOCK_HEIGHT;

function byColour(parts: string[], element: (colour: string, content: string) => string): string {
  return parts.map((content, colour) => (content ? element(CSS_COLOURS[colour], content) : '')).join('');
}

function blocks(colours: Uint8Array): string {
  const paths = CSS_COLOURS.map(() => '');
  for (let y = 0; y < GRID_HEIGHT; y++) {
    for (let x = 0; x < GRID_WIDTH; ) {
      const start = x;
      const colour = colours[y * GRID_WIDTH + x];
      while (x < GRID_WIDTH && colours[y * GRID_WIDTH + x] === colour) x++;
      if (colour > 0) paths[colour] += `M${start} ${y}H${x}v1H${start}z`;
    }
  }
  const content = byColour(paths, (colour, path) => `<path fill="${colour}" d="${path}"/>`);
  return `<g shape-rendering="crispEdges" transform="scale(${BLOCK_WIDTH} ${BLOCK_HEIGHT})"><path d="M0 0H${GRID_WIDTH}V${GRID_HEIGHT}H0z"/>${content}</g>`;
}

/** A hairline along each patch's straight sides hides the seam that antialiasing would leave between it and the blocks. */
function patchPaths(patches: Patch[]): string {
  const areas = CSS_COLOURS.map(() => '');
  const seams = CSS_COLOURS.map(() => '');
  for (const { colour, points } of patches) {
    const at = (index: number): string =>
      `${Math.round(points[index] * BLOCK_WIDTH)} ${Math.round(points[index + 1] * BLOCK_HEIGHT)}`;
    const corner = at(0);
    const from = at(2);
    const to = at(8);
    areas[colour] += `M${corner} ${from}C${at(4)} ${at(6)} ${to}z`;
    seams[colour] += `M${from} ${corner} ${to}`;
  }
  const hairlines = byColour(
    seams,
    (colour, path) => `<path fill="none" stroke="${colour}" vector-effect="non-scaling-stroke" d="${path}"/>`,
  );
  return byColour(areas, (colour, path) => `<path fill="${colour}" d="${path}"/>`) + hairlines;
}

function glyphPath(char: string, separated: boolean): string {
  const polygons = outlineOf(char, separated).map((polygon) =>
    polygon.map((value, index) => Math.round(value * (index & 1 ? CELL_HEIGHT : CELL_WIDTH))),
  );
  return polygons.map((polygon) => `M${polygon.join(' ')}z`).join('');
}

function glyphUses(glyphs: Glyph[]): string {
  const ids = new Map<string, string>();
  const uses = CSS_COLOURS.map(() => '');
  let definitions = '';
  for (const { row, column, char, fg, separated, height, width } of glyphs) {
    if (height === 'bottom' || width === 'right') continue;
    let id = ids.get(char);
    if (id === undefined) {
      id = `g${[...char].map((part) => part.codePointAt(0)).join('-')}`;
      ids.set(char, id);
      definitions += `<path id="${id}" d="${glyphPath(char, separated)}"/>`;
    }
    const [x, y] = [column * CELL_WIDTH, row * CELL_HEIGHT];
    const isLarge = height === 'top' || width === 'left';
    const place = isLarge
      ? `transform="matrix(${width === 'left' ? 2 : 1} 0 0 ${height === 'top' ? 2 : 1} ${x} ${y})"`
      : `x="${x}" y="${y}"`;
    uses[fg] += `<use href="#${id}" ${place}/>`;
  }
  return `<defs>${definitions}</defs>${byColour(uses, (colour, content) => `<g fill="${colour}">${content}</g>`)}`;
}

/** Outlines look the same in every program. The words lie unseen over them, to be selected, searched and read aloud. */
function textLayer(cells: Cells, reveal: boolean): string {
  const rows = textOfCells(cells, { reveal, mosaics: false }).map((text, row) => {
    const place = `y="${(row + 0.8) * CELL_HEIGHT}" textLength="${[...text].length * CELL_WIDTH}"`;
    return text ? `<text ${place} xml:space="preserve">${escapeMarkup(text)}</text>` : '';
  });
  return `<g fill-opacity="0" font-family="monospace" font-size="${CELL_HEIGHT}">${rows.join('')}</g>`;
}

export const svg: Format = {
  name: 'svg',
  summary: 'A picture at any size, whose words can be selected',
  contentType: 'image/svg+xml',
  extensions: ['svg'],
  holds: 'frame',
  write({ id, frames: [frame] }, { level, smooth, reveal = false }) {
    const cells = decodeFrame(frame, level);
    const picture = pictureOf(cells, { reveal });
    return [
      '<svg xmlns="http://www.w3.org/2000/svg" width="720" height="600" viewBox="0 0 7200 6000">',
      `<title>${escapeMarkup(`${id} ${frame.description}`.trim())}</title>`,
      blocks(picture.colours),
      smooth ? patchPaths(smoothPatches(picture)) : '',
      glyphUses(picture.glyphs),
      textLayer(cells, reveal),
      '</svg>\n',
    ].join('\n');
  },
};

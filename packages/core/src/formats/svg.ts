import type { Cells } from '../display/cell.ts';
import { dotPaths } from '../display/enhanced/dots.ts';
import { fullRows, isInWholeCharacter } from '../display/page-display.ts';
import { textOfCells } from '../display/text.ts';
import { pictureOfDisplay } from '../drawing/display-picture.ts';
import { outlineOf } from '../drawing/glyphs/outline.ts';
import { BACKDROP, columnsOf, type Glyph, GRID_HEIGHT, type Picture } from '../drawing/picture.ts';
import { type Patch, smoothPatches } from '../drawing/smooth/patches.ts';
import type { Format } from './format.ts';
import { escapeMarkup } from './syntax/escape.ts';
import { displayOf, shortColour, withoutVideo } from './syntax/shown.ts';

// Units are tenths of a pixel at 720 by 600, so that every coordinate is a whole number.
const BLOCK_WIDTH = 90;
const BLOCK_HEIGHT = 80;
const CELL_WIDTH = 2 * BLOCK_WIDTH;
const CELL_HEIGHT = 3 * BLOCK_HEIGHT;

/** For each entry of a palette, as `#rgb`. */
type Colours = readonly string[];

function byColour(palette: Colours, parts: string[], element: (colour: string, content: string) => string): string {
  return parts.map((content, colour) => (content ? element(palette[colour], content) : '')).join('');
}

function blocks(picture: Picture, palette: Colours): string {
  const { colours, backdrop = [] } = picture;
  const width = 2 * columnsOf(picture);
  const paths = palette.map(() => '');
  for (let y = 0; y < GRID_HEIGHT; y++) {
    for (let x = 0; x < width; ) {
      const start = x;
      const colour = colours[y * width + x];
      while (x < width && colours[y * width + x] === colour) x++;
      const entry = colour === BACKDROP ? backdrop[Math.floor(y / 3)] : colour;
      if (entry > 0) paths[entry] += `M${start} ${y}H${x}v1H${start}z`;
    }
  }
  const content = byColour(palette, paths, (colour, path) => `<path fill="${colour}" d="${path}"/>`);
  const ground = palette[0] === '#000' ? '' : ` fill="${palette[0]}"`;
  return `<g shape-rendering="crispEdges" transform="scale(${BLOCK_WIDTH} ${BLOCK_HEIGHT})"><path${ground} d="M0 0H${width}V${GRID_HEIGHT}H0z"/>${content}</g>`;
}

/** For a patch of the row colour, which may lie across rows. */
function backdropGradient({ backdrop }: Picture, palette: Colours): string {
  const stops = backdrop?.flatMap((colour, row) =>
    [row, row + 1].map((edge) => `<stop offset="${edge / backdrop.length}" stop-color="${palette[colour]}"/>`),
  );
  const height = GRID_HEIGHT * BLOCK_HEIGHT;
  return stops
    ? `<linearGradient id="rows" gradientUnits="userSpaceOnUse" x2="0" y2="${height}">${stops.join('')}</linearGradient>`
    : '';
}

/** A hairline along each patch's straight sides hides the seam that antialiasing would leave between it and the blocks. */
function patchPaths(patches: Patch[], palette: Colours): string {
  const areas = palette.map(() => '');
  const seams = palette.map(() => '');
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
    palette,
    seams,
    (colour, path) => `<path fill="none" stroke="${colour}" vector-effect="non-scaling-stroke" d="${path}"/>`,
  );
  return byColour(palette, areas, (colour, path) => `<path fill="${colour}" d="${path}"/>`) + hairlines;
}

function glyphPath({ char, separated, style }: Glyph): string {
  const outline = outlineOf(char, separated);
  const polygons = (style?.apply(outline) ?? outline).map((polygon) =>
    polygon.map((value, index) => Math.round(value * (index & 1 ? CELL_HEIGHT : CELL_WIDTH))),
  );
  return polygons.map((polygon) => `M${polygon.join(' ')}z`).join('');
}

/** A whole character is drawn from its origin. Of one that has lost parts, each that is left is clipped to its cell. */
function useOf(id: string, { row, column, height, width }: Glyph, cells: Cells): string {
  const x = column * CELL_WIDTH;
  const y = row * CELL_HEIGHT;
  if (height === 'normal' && width === 'normal') return `<use href="#${id}" x="${x}" y="${y}"/>`;
  const scaled = (left: number, top: number): string =>
    `<use href="#${id}" transform="matrix(${width === 'normal' ? 1 : 2} 0 0 ${height === 'normal' ? 1 : 2} ${left} ${top})"/>`;
  if (isInWholeCharacter(cells, row, column)) return height === 'bottom' || width === 'right' ? '' : scaled(x, y);
  const part = scaled(width === 'right' ? -CELL_WIDTH : 0, height === 'bottom' ? -CELL_HEIGHT : 0);
  return `<svg x="${x}" y="${y}" width="${CELL_WIDTH}" height="${CELL_HEIGHT}">${part}</svg>`;
}

function glyphUses(glyphs: Glyph[], cells: Cells, palette: Colours): string {
  const definitions = new Map<string, string>();
  const uses = palette.map(() => '');
  for (const glyph of glyphs) {
    const { char, fg, style, dots } = glyph;
    if (dots) continue;
    const id = `g${[...char].map((part) => part.codePointAt(0)).join('-')}${style ? `s${style.key}` : ''}`;
    if (!definitions.has(id)) definitions.set(id, `<path id="${id}" d="${glyphPath(glyph)}"/>`);
    uses[fg] += useOf(id, glyph, cells);
  }
  const groups = byColour(palette, uses, (colour, content) => `<g fill="${colour}">${content}</g>`);
  return `<defs>${[...definitions.values()].join('')}</defs>${groups}`;
}

/** DRCS characters. Each is defined once, since a page often repeats them. */
function dotUses(glyphs: Glyph[], palette: Colours): string {
  const ids = new Map<string, string>();
  let definitions = '';
  let uses = '';
  for (const { char, row, column, dots } of glyphs) {
    if (!dots) continue;
    const { rows } = dots;
    if (!ids.has(char)) {
      ids.set(char, `d${ids.size}`);
      const paths = [...dotPaths(rows)].map(
        ([dot, path]) => `<path fill="${palette[Number.parseInt(dot, 32)]}" d="${path}"/>`,
      );
      const scale = `${CELL_WIDTH / rows[0].length} ${CELL_HEIGHT / rows.length}`;
      definitions += `<g id="${ids.get(char)}" transform="scale(${scale})">${paths.join('')}</g>`;
    }
    uses += `<use href="#${ids.get(char)}" x="${column * CELL_WIDTH}" y="${row * CELL_HEIGHT}"/>`;
  }
  return uses && `<defs>${definitions}</defs><g shape-rendering="crispEdges">${uses}</g>`;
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
  isDecoded: true,
  write(page, options) {
    const { smooth, reveal = false } = options;
    const display = withoutVideo(displayOf(page, options));
    const cells = fullRows(display);
    const picture = pictureOfDisplay(display, { reveal });
    const palette = display.palette.map(shortColour);
    if (picture.backdrop) palette[BACKDROP] = 'url(#rows)';
    const width = columnsOf(picture) * CELL_WIDTH;
    return [
      `<svg xmlns="http://www.w3.org/2000/svg" width="${width / 10}" height="600" viewBox="0 0 ${width} 6000">`,
      `<title>${escapeMarkup(`${page.id} ${page.frames[0].description}`.trim())}</title>`,
      blocks(picture, palette),
      smooth ? backdropGradient(picture, palette) + patchPaths(smoothPatches(picture), palette) : '',
      glyphUses(picture.glyphs, cells, palette) + dotUses(picture.glyphs, palette),
      textLayer(cells, reveal),
      '</svg>\n',
    ].join('\n');
  },
};

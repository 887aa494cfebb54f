import { type Cell, type Drcs, isEnhanced } from '../../display/cell.ts';
import { dotPaths, dotsIn } from '../../display/enhanced/dots.ts';
import { fullRows, isInWholeCharacter } from '../../display/page-display.ts';
import { sextantPart } from '../../display/sextant-part.ts';
import { spansOf } from '../../display/spans.ts';
import { CSS_COLOURS } from '../../drawing/picture.ts';
import type { Format } from '../format.ts';
import { escapeMarkup } from '../syntax/escape.ts';
import { displayOf, shortColour, withoutVideo } from '../syntax/shown.ts';
import { enhancedStyle, plainStyle } from './style.ts';

/** `isPart` marks what is left of a large letter that an object has partly covered. */
type Shown = Cell & { isPart?: boolean };

const isText = (cell: Cell): boolean => sextantPart(cell) === undefined || cell.underline === true;

function flashClasses({ flash, flashing }: Cell): string[] {
  if (!flashing) return flash ? ['flash'] : [];
  const { mode, phase, colour } = flashing;
  return [
    ...(phase === 0 ? ['slow'] : ['fast', `p${phase}`]),
    ...(mode === 'inverse' ? [mode] : []),
    ...(colour === undefined ? [] : [`o${colour}`]),
  ];
}

function classesOf(cell: Shown, reveal: boolean): string {
  const { height, width, separated, bold, italic, underline, isPart } = cell;
  const isConcealed = cell.conceal && !reveal;
  const traits = {
    tall: isText(cell) && (height === 'top' || (isPart && height === 'bottom')),
    wide: isText(cell) && width !== 'normal',
    separated,
    bold,
    italic,
    underline: underline && (isPart || height !== 'bottom'),
  };
  // A flash between colours would give a concealed character away.
  const flashes = isConcealed && cell.flashing ? [] : flashClasses(cell);
  const named = Object.entries(traits).flatMap(([name, applies]) => (applies ? [name] : []));
  return [...named, ...flashes, ...(isConcealed ? ['conceal'] : [])].join(' ');
}

function svgOf(cell: Cell, all: string[], palette: string[] | undefined, name: string): string {
  const dots = dotsIn(cell, all);
  const paths = [...dotPaths(dots)].map(([dot, path]) => {
    if (!palette) return dot === '1' ? `<path d="${path}"/>` : '';
    return `<path fill="${shortColour(palette[Number.parseInt(dot, 32)])}" d="${path}"/>`;
  });
  return `<svg class="${name}" viewBox="0 0 ${dots[0].length} ${dots.length}" preserveAspectRatio="none">${paths.join('')}</svg>`;
}

/** The dots that a colour flash changes to lie under the usual ones. */
function dotsOf(cell: Cell, { mode, dots, flashed }: Drcs, palette: string[]): string {
  if (mode === 0) return svgOf(cell, dots, undefined, 'two');
  return (flashed ? svgOf(cell, flashed, palette, 'under') : '') + svgOf(cell, dots, palette, 'many');
}

function spanText(cells: Shown[], classes: string, palette: string[]): string {
  if (cells[0].isPart) {
    const partOf = ({ char, height, width }: Cell): string =>
      `<i class="part ${height === 'bottom' ? height : ''} ${width === 'right' ? width : ''}"><i class="${classes}">${escapeMarkup(char)}</i></i>`;
    return cells.map(partOf).join('');
  }
  const isWide = classes.includes('wide');
  const markupOf = (cell: Cell): string =>
    cell.drcs
      ? dotsOf(cell, cell.drcs, palette)
      : escapeMarkup(sextantPart(cell) ?? (cell.height === 'bottom' ? ' ' : cell.char));
  const text = cells
    .filter(({ width }) => !isWide || width === 'left')
    .map(markupOf)
    .join('');
  return classes ? `<i class="${classes}">${text}</i>${isWide ? ' '.repeat(cells.length / 2) : ''}` : text;
}

function rowOf(row: Shown[], palette: string[], reveal: boolean): string {
  return spansOf(row, (cell: Shown) => `f${cell.fg} b${cell.bg}:${classesOf(cell, reveal)}:${cell.isPart}`)
    .map(({ cells, style }) => {
      const [colours, classes] = style.split(':');
      return `<span class="${colours}">${spanText(cells, classes, palette)}</span>`;
    })
    .join('');
}

export const html: Format = {
  name: 'html',
  summary: 'A web page of real text, with the typeface built in',
  contentType: 'text/html; charset=utf-8',
  extensions: ['html'],
  holds: 'frame',
  isDecoded: true,
  write(page, options) {
    const display = withoutVideo(displayOf(page, options));
    const { palette } = display;
    const cells = fullRows(display);
    const rows = cells.map((row, y) => {
      const isPart = (cell: Cell, x: number): boolean => !isInWholeCharacter(cells, y, x) && isText(cell);
      const shown = row.map((cell, x) => (isPart(cell, x) ? { ...cell, isPart: true } : cell));
      return rowOf(shown, palette, options.reveal ?? false);
    });
    const style = isEnhanced(options.level)
      ? plainStyle(display, palette.length) + enhancedStyle(display)
      : plainStyle(display, CSS_COLOURS.length);
    const title = escapeMarkup(`${page.id} ${page.frames[0].description}`.trim());
    return `<!doctype html>\n<meta charset="utf-8"><title>${title}</title>\n<style>${style}</style>\n<pre>${rows.join('\n')}</pre>\n`;
  },
};

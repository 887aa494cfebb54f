import { sextantPart } from '../display/ansi.ts';
import type { Cell } from '../display/cell.ts';
import { decodeFrame } from '../display/decode.ts';
import { spansOf } from '../display/spans.ts';
import { WOFF } from '../drawing/glyphs/woff.generated.ts';
import { CSS_COLOURS } from '../drawing/picture.ts';
import type { Format } from './format.ts';
import { escapeMarkup } from './syntax/escape.ts';

// Cells are 18 by 24 pixels. Large text is stretched from its top left cell, and the other cells that it covers are
// left empty. Teletext is in display order already, so Hebrew and Arabic must not be reordered.
const STYLE = `@font-face{font-family:Edgefax;src:url(data:font/woff;base64,${WOFF})}
body{background:#000}
pre{font:24px/24px Edgefax,monospace;width:720px;margin:auto;unicode-bidi:bidi-override;direction:ltr}
span,i{display:inline-block;height:24px;vertical-align:top;font-style:normal;unicode-bidi:inherit;transform-origin:0 0}
${CSS_COLOURS.map((colour, index) => `.f${index}{color:${colour}}.b${index}{background:${colour}}`).join('')}
.tall{transform:scaleY(2)}.wide{transform:scaleX(2)}.tall.wide{transform:scale(2)}
.conceal{color:transparent}
.separated{mask:conic-gradient(at 3px 6px,#000 25%,#0000 0) 0 0/9px 8px}
@media(prefers-reduced-motion:no-preference){.flash{animation:flash 1s steps(1) infinite}}
@keyframes flash{75%{color:transparent}}`;

function classesOf(cell: Cell, reveal: boolean): string {
  const isText = sextantPart(cell) === undefined;
  const traits = {
    tall: isText && cell.height === 'top',
    wide: isText && cell.width !== 'normal',
    separated: cell.separated,
    flash: cell.flash,
    conceal: cell.conceal && !reveal,
  };
  return Object.entries(traits)
    .flatMap(([name, applies]) => (applies ? [name] : []))
    .join(' ');
}

function spanText(cells: Cell[], classes: string): string {
  const chars = cells.map((cell) => sextantPart(cell) ?? (cell.height === 'bottom' ? ' ' : cell.char));
  const isWide = classes.includes('wide');
  const text = escapeMarkup(chars.filter((_, index) => !isWide || cells[index].width === 'left').join(''));
  return classes ? `<i class="${classes}">${text}</i>${isWide ? ' '.repeat(cells.length / 2) : ''}` : text;
}

export const html: Format = {
  name: 'html',
  summary: 'A web page of real text, with the typeface built in',
  contentType: 'text/html; charset=utf-8',
  extensions: ['html'],
  holds: 'frame',
  write({ id, frames: [frame] }, { level, reveal = false }) {
    const rows = decodeFrame(frame, level).map((row) =>
      spansOf(row, (cell) => `${cell.fg}${cell.bg}${classesOf(cell, reveal)}`)
        .map(({ cells, style }) => `<span class="f${style[0]} b${style[1]}">${spanText(cells, style.slice(2))}</span>`)
        .join(''),
    );
    const title = escapeMarkup(`${id} ${frame.description}`.trim());
    return `<!doctype html>\n<meta charset="utf-8"><title>${title}</title>\n<style>${STYLE}</style>\n<pre>${rows.join('\n')}</pre>\n`;
  },
};

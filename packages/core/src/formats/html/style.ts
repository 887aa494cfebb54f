// Cells are 18 by 24 pixels. Large text is stretched from its top left cell, and the other cells that it covers are
// left empty. Teletext is in display order already, so Hebrew and Arabic must not be reordered.
import { fullRows, type PageDisplay } from '../../display/page-display.ts';
import { WOFF } from '../../drawing/glyphs/woff.generated.ts';
import { shortColour } from '../syntax/shown.ts';

export const CELL = { width: 18, height: 24 };

/** `colours` are the palette's entries that there are to be classes for. */
export function plainStyle(display: PageDisplay, colours: number): string {
  const palette = display.palette.slice(0, colours).map(shortColour);
  return `@font-face{font-family:Edgefax;src:url(data:font/woff;base64,${WOFF})}
body{background:${palette[display.screenColour]}}
pre{font:24px/24px Edgefax,monospace;width:${CELL.width * fullRows(display)[0].length}px;margin:auto;unicode-bidi:bidi-override;direction:ltr}
span,i{display:inline-block;height:24px;vertical-align:top;font-style:normal;unicode-bidi:inherit;transform-origin:0 0}
${palette.map((colour, index) => `.f${index}{color:${colour}}.b${index}{background:${colour}}`).join('')}
.tall{transform:scaleY(2)}.wide{transform:scaleX(2)}.tall.wide{transform:scale(2)}
.conceal{color:transparent}
.separated{mask:conic-gradient(at 3px 6px,#000 25%,#0000 0) 0 0/9px 8px}
@media(prefers-reduced-motion:no-preference){.flash{animation:flash 1s steps(1) infinite}}
@keyframes flash{75%{color:transparent}}`;
}

/**
 * What Levels 2.5 and 3.5 add. The row colours reach the window's edges as a border image. A flashing character is lit
 * for the first part of its period, and then has the colour `--off`. Dots of many colours cannot be given one, so they fade.
 */
export function enhancedStyle({ palette, rowColours }: PageDisplay): string {
  const stops = rowColours.map((colour, row) => `${shortColour(palette[colour])} 0 ${CELL.height * (row + 1)}px`);
  return `
pre{border-image:linear-gradient(${stops.join()}) 0 fill/0/0 100vw}
${palette.map((colour, index) => `.o${index}{--off:${shortColour(colour)}}`).join('')}
.bold{text-shadow:-1.5px 0}.italic{font-style:italic}.underline{box-shadow:inset 0 -2.4px}
.part{overflow:hidden;width:18px}.right>i{margin-left:-18px}.bottom>i{margin-top:-24px}
svg{width:18px;height:24px;vertical-align:top;shape-rendering:crispEdges;fill:currentColor}
.under{margin-right:-18px}.conceal svg{visibility:hidden}
@media(prefers-reduced-motion:no-preference){
.slow{animation:half 1s steps(1) infinite}.fast{animation:third .5s steps(1) infinite}
.slow.inverse{animation-delay:-.5s}.fast.inverse{animation-name:rest}.p2{animation-delay:-.3333s}.p3{animation-delay:-.1667s}
.flash .many{animation:fade 1s steps(1) infinite}
:is(.slow,.fast) .many{animation:inherit;animation-name:fade-half}
.fast .many{animation-name:fade-third}.fast.inverse .many{animation-name:fade-rest}}
@keyframes half{50%{color:var(--off,transparent)}}@keyframes third{33.3%{color:var(--off,transparent)}}
@keyframes rest{0%{color:transparent}33.3%{color:inherit}}
@keyframes fade{75%{opacity:0}}@keyframes fade-half{50%{opacity:0}}@keyframes fade-third{33.3%{opacity:0}}
@keyframes fade-rest{0%{opacity:0}33.3%{opacity:1}}`;
}

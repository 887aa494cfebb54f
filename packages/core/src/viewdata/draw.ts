// From a Telstar frame's fields to the videotex that draws it.
import { fillClock } from '../model/clock/templates.ts';
import { codesOfText } from '../model/codes.ts';
import { COLUMNS, createFrame, type Frame, SPACE } from '../model/frame.ts';
import { packingProblem, unpack } from '../model/packing.ts';
import { TELSTAR_STYLE } from '../model/settings.ts';
import { frameLetter, type MergedSection, type Place, type TelstarSection, type Viewdata } from '../model/viewdata.ts';
import { printable } from '../model/warnings.ts';
import { expandMarkup, sevenBit, unshownIn } from './markup.ts';
import { fillPlaceholders, type Visit } from './placeholders.ts';
import {
  CLEAR,
  CURSOR_OFF,
  CURSOR_ON,
  fitCells,
  HASH,
  HOME,
  moveTo,
  RETURN,
  RIGHT,
  TERMINAL_ROWS,
  Videotex,
  videotexOfRows,
} from './videotex.ts';

/** The service's settings that affect drawing. */
type Style = typeof TELSTAR_STYLE;

export const SELECT_MESSAGE = '[B][n][Y]Select item or[W]*page# : [_+]';
export const NOT_FOUND_MESSAGE = '[B][n][Y]Page not Found :[W]';

const TITLE_ROWS = 4;
export const CONTENT_ROWS = 22;
const EDITOR_TYPES = ['edit.tf', 'edittf', 'zxnet'];
const TEXT_TYPES = ['markup', 'rawV', 'raw', 'rawT'];

const packedIn = (url: string): string => /#[^:#]*:([^:]*)/.exec(url)?.[1].trim() ?? url.split(':')[2] ?? '';
const typeOf = ({ type }: TelstarSection): string => type.split(',')[0].trim();

/** Why a part draws nothing though it has data; undefined if it draws. */
export function sectionProblem(section: TelstarSection): string | undefined {
  if (section.data === '' || TEXT_TYPES.includes(typeOf(section))) return undefined;
  return EDITOR_TYPES.includes(typeOf(section))
    ? packingProblem(packedIn(section.data))
    : `its type is none of ${[...EDITOR_TYPES, ...TEXT_TYPES].join(', ')}`;
}

/** Which of a frame's letters a terminal cannot show; undefined if it shows them all. */
export function letterProblem(viewdata: Viewdata): string | undefined {
  const { title, content, footer } = viewdata;
  const texts = [
    viewdata['header-text'],
    ...[title, content, footer].filter((section) => TEXT_TYPES.includes(typeOf(section))).map(({ data }) => data),
    ...[title, footer].flatMap((section) => section['merge-data'] ?? []),
    viewdata['navmessage-select'],
    viewdata['navmessage-notfound'],
  ];
  const letters = unshownIn(texts.join(''));
  if (letters.length === 0) return undefined;
  const listed = printable(letters.slice(0, 20).join(' '), 60) + (letters.length > 20 ? ' …' : '');
  return `viewdata has only the English set, so it cannot show ${listed}; a look-alike or ? stands in`;
}

/** An editor's row 0 is its own header, so `rows` are taken from row 1. */
function drawSection(section: TelstarSection, rows: number): string {
  const type = typeOf(section);
  if (section.data === '' || sectionProblem(section)) return '';
  if (type === 'markup') return expandMarkup(section.data);
  if (type === 'rawT') {
    const count = Math.min(TERMINAL_ROWS, Math.ceil(section.data.length / COLUMNS));
    return videotexOfRows(codesOfText(sevenBit(section.data).padEnd(count * COLUMNS)), 0, count);
  }
  return EDITOR_TYPES.includes(type) ? videotexOfRows(unpack(packedIn(section.data)), 1, rows) : sevenBit(section.data);
}

/** A title or footer. Layers of markup are painted over it from its top left, with their spaces transparent. */
export function drawMerged(section: MergedSection): string {
  const asked = Math.min(CONTENT_ROWS, Number(/,\s*(\d+)/.exec(section.type)?.[1] ?? Number.NaN));
  const base = drawSection(section, Number.isNaN(asked) ? TITLE_ROWS : asked);
  if (!section['merge-data']?.length) return base;
  const [under, ...layers] = [base, ...section['merge-data'].map(expandMarkup)].map((text) =>
    new Videotex().write(text),
  );
  for (const { codes } of layers)
    for (const [cell, code] of codes.entries()) if (code !== SPACE) under.codes[cell] = code;
  const used = Math.ceil(Math.max(under.position, ...layers.map(({ position }) => position)) / COLUMNS);
  const natural = EDITOR_TYPES.includes(typeOf(section)) ? TITLE_ROWS : used;
  return videotexOfRows(under.codes, 0, Number.isNaN(asked) ? natural : asked);
}

/** The foot of the screen, leaving the cursor after the message. */
export function drawMessage(markup: string): string {
  const message = expandMarkup(markup.replace(/\[([rgybmcw])\[/g, '[$1][')).replace(/#/g, HASH);
  const { text, length } = fitCells(message, COLUMNS - 1);
  return (
    moveTo(TERMINAL_ROWS - 1, 0) +
    CURSOR_ON +
    CURSOR_OFF +
    text +
    RETURN +
    RIGHT.repeat(length) +
    (message.endsWith(CURSOR_ON) ? CURSOR_ON : '')
  );
}

function drawHeader({ page, frame }: Place, viewdata: Viewdata, style: Style): string {
  const id = style.showPageNumber ? page + frameLetter(frame) : '';
  const cost = style.showCost ? `${viewdata.cost}p` : '';
  return `${fitCells(expandMarkup(viewdata['header-text'] || style.viewdataHeader), 24).text}${CURSOR_OFF}${id.padEnd(11)}${cost.padStart(4).slice(-4)} `;
}

/** Without a `visit`, placeholders stay as they are. */
export function drawViewdata(place: Place, viewdata: Viewdata, style = TELSTAR_STYLE, visit?: Visit): string {
  const type = viewdata['frame-type'];
  const clears = !viewdata['disable-clear'];
  const drawn = drawSection(viewdata.content, type === 'test' ? CONTENT_ROWS + 1 : CONTENT_ROWS);
  const content = visit ? fillPlaceholders(drawn, visit) : drawn;
  if (type === 'test') return (clears ? CLEAR : HOME) + content + drawMerged(viewdata.footer);
  // Some terminals set their clocks from this, though it is wiped before anyone can read it.
  const stamp =
    visit && clears && type === 'initial'
      ? `${new Date(visit.time + visit.offset * 60_000).getUTCFullYear()}${fillClock('%m%dT%H%MZ', visit)}${CLEAR}${HOME.repeat(3)}`
      : '';
  const message = type === 'response' ? '' : drawMessage(viewdata['navmessage-select'] || SELECT_MESSAGE);
  return (
    (clears ? CLEAR : HOME) +
    HOME.repeat(3) +
    stamp +
    drawHeader(place, viewdata, style) +
    drawMerged(viewdata.title) +
    content +
    drawMerged(viewdata.footer) +
    message
  );
}

/** A Telstar frame as a frame like any other: its codes are what a terminal would show. */
export function viewdataFrame(place: Place, viewdata: Viewdata): Frame {
  const { codes } = new Videotex().write(drawViewdata(place, viewdata));
  // A redirect has nothing to show.
  const transmit = viewdata.visible && viewdata.redirect['frame-id'] === '';
  return createFrame({ number: place.frame, codes, transmit, cycle: { length: 16, unit: 'seconds' }, viewdata });
}

/** A frame under another page and number. A Telstar frame shows its own address, so it is drawn again. */
export function moveFrame(frame: Frame, place: Place): Frame {
  return frame.viewdata ? viewdataFrame(place, frame.viewdata) : { ...frame, number: place.frame };
}

// One row's looks as a problem for the row solver.
import { FORBIDDEN, Pen, type PenState, SEPARATED, SPACE, solveRow, stateOfPen } from '@edgefax/core/internal';
import { COLUMNS, type Frame, rowOf } from '@edgefax/core/pages';
import { pensOf } from '../frame/codes.ts';
import { isEmptyLook, type Look, looksOf, SEPARATED_INK } from './looks.ts';
import { isFixedCode, withoutIdleCodes } from './tidy.ts';

/**
 * For each block that is wrong. Art that is there already gives way to a stroke only where more is gained than lost. A
 * letter's own colours count for more than a cell of blocks, and the last two only choose between rows that look alike.
 */
const COST = { painted: 300, kept: 200, letterColour: 4000, unreadable: 20_000, paper: 2, separation: 100 };
/** A capital, which the solver can place in any state without changing it. */
const ANY_MODE = 0x40;
/** Stands for concealment, which only a colour code ends: nothing is wanted in this colour. */
const CONCEALED = 8;
const BITS_SET = Uint8Array.from({ length: 64 }, (_, bits) => bits.toString(2).replaceAll('0', '').length);

interface Place {
  code: number;
  look: Look;
  isTargeted: boolean;
  /** Whether its letter is there already, in the ink that is wanted. */
  keepsInk: boolean;
  /** Whether it must stay just so: it would flash, or stop, if its ink and paper changed places. */
  isExact: boolean;
  /** Whether its background shows in the row below, under double height, even if a mosaic covers it here. */
  showsPaper: boolean;
  /** By colour, the blocks that should have it, and the blocks that are being painted. */
  masks: Uint8Array;
  painted: number;
}

function placeOf(code: number, pen: Pen, had: Look, target: Look | undefined, isRowTall: boolean): Place {
  const look = target ?? had;
  const masks = new Uint8Array(2 * SEPARATED_INK + 1);
  let painted = 0;
  for (const [block, colour] of look.blocks.entries()) {
    masks[colour] |= 1 << block;
    if (colour !== had.blocks[block]) painted |= 1 << block;
  }
  return {
    code: target?.fixed ?? code,
    look,
    isTargeted: target !== undefined,
    keepsInk: had.letter?.code === look.letter?.code && had.letter?.ink === look.letter?.ink,
    isExact: pen.flash && !target && !isEmptyLook(had),
    showsPaper: isRowTall && !pen.tall,
    masks,
    painted,
  };
}

function letterCost({ look, isTargeted, keepsInk }: Place, fg: number, bg: number): number {
  const wrong = Number(fg !== look.letter?.ink) + Number(bg !== look.paper);
  if (wrong === 0) return 0;
  if (!isTargeted || fg === CONCEALED || (keepsInk && fg !== look.letter?.ink)) return FORBIDDEN;
  return fg === bg ? COST.unreadable : wrong * COST.letterColour;
}

function mosaicCost(
  { look, masks, painted, isExact, showsPaper }: Place,
  fg: number,
  bg: number,
  mosaic: number,
): number {
  const pattern = mosaic & 63;
  const isSeparated = mosaic >= SEPARATED && fg !== bg;
  const ink = fg === CONCEALED ? 0 : masks[isSeparated ? fg + SEPARATED_INK : fg];
  const nearly = fg === CONCEALED ? 0 : pattern & masks[isSeparated ? fg : fg + SEPARATED_INK];
  const wrong = 63 & ~((pattern & ink) | (~pattern & masks[bg]) | nearly);
  const paperCost = showsPaper ? 6 * COST.kept : COST.paper * Number(masks[bg] !== 63);
  const cost =
    COST.painted * BITS_SET[wrong & painted] +
    COST.kept * BITS_SET[wrong & ~painted] +
    COST.separation * BITS_SET[nearly] +
    (bg === look.paper ? 0 : paperCost);
  return isExact && cost > 0 ? FORBIDDEN : cost;
}

const stateOf = (pen: Pen): PenState => ({ ...stateOfPen(pen), fg: pen.conceal ? CONCEALED : pen.fg });

const sorted = (values: number[]): number[] => [...new Set(values)].sort((a, b) => a - b);

/** `end` is the state that the cells after these rely on. */
function solveSpan(places: Place[], start: PenState, end: PenState | undefined, inksInUse: number[]): Uint8Array {
  const states = end ? [start, end] : [start];
  const looks = places.map(({ look }) => look);
  const backgrounds = sorted([
    0,
    ...states.map(({ bg }) => bg),
    ...looks.flatMap(({ paper, blocks }) => [paper, ...blocks.filter((colour) => colour < SEPARATED_INK)]),
  ]);
  const inks = looks.flatMap(({ letter, blocks }) => [
    ...(letter ? [letter.ink] : []),
    ...blocks.filter((colour) => colour > SEPARATED_INK).map((colour) => colour - SEPARATED_INK),
  ]);
  const patterns = places.flatMap(({ look, masks }) =>
    look.letter ? [] : look.blocks.map((colour) => masks[colour] + (colour >= SEPARATED_INK ? SEPARATED : 0)),
  );
  // The solver separates mosaics only if it has one to separate.
  const toEndWith = end?.separated ? [63 + SEPARATED] : [];
  const mosaics = sorted([0, ...states.map(({ held }) => held ?? 0), ...patterns, ...toEndWith]);
  const codes = solveRow({
    columns: places.length,
    // Older televisions ignore black ink, so it is used only where the row has it or a letter asks for it.
    foregrounds: sorted([7, ...states.map(({ fg }) => fg), ...inks, ...inksInUse, ...backgrounds.slice(1)]),
    backgrounds,
    mosaics,
    allowHold: true,
    start,
    mosaicCosts(column, fg, bg, costs) {
      const place = places[column];
      const { letter } = place.look;
      if (!letter && !isFixedCode(place.code)) {
        for (let kind = 0; kind < mosaics.length; kind++) costs[kind] = mosaicCost(place, fg, bg, mosaics[kind]);
        return;
      }
      const isUnderOverlay = letter && letter.code <= SPACE && !isFixedCode(place.code);
      costs.fill(FORBIDDEN, 0, mosaics.length);
      if (isUnderOverlay) costs[0] = letterCost(place, fg, bg);
    },
    letter(column) {
      const place = places[column];
      const { letter } = place.look;
      if (letter && letter.code > SPACE) return { code: letter.code, cost: (fg, bg) => letterCost(place, fg, bg) };
      if (!isFixedCode(place.code)) return undefined;
      return { code: ANY_MODE, cost: (fg, bg) => (letter ? letterCost(place, fg, bg) : mosaicCost(place, fg, bg, 0)) };
    },
    preferred: (column) => places[column].code,
    ...(end && { endCost: (state) => (isSameState(state, end) ? 0 : FORBIDDEN) }),
  }).codes;
  return codes.map((code, column) => (code === ANY_MODE && isFixedPlace(places[column]) ? places[column].code : code));
}

const isFixedPlace = ({ code, look }: Place): boolean => isFixedCode(code) && (look.letter?.code ?? 0) <= SPACE;

function isSameState(a: PenState, b: PenState): boolean {
  return (
    a.fg === b.fg &&
    a.bg === b.bg &&
    a.hold === b.hold &&
    a.separated === b.separated &&
    (a.held === undefined) === (b.held === undefined)
  );
}

/** The stretches of a row that may be solved. A colour code among concealed cells would give them away. */
function openSpans(pens: Pen[], looks: Look[]): [first: number, end: number][] {
  const spans: [number, number][] = [];
  let first = 0;
  let concealedFrom: number | undefined;
  for (const [column, look] of looks.entries()) {
    concealedFrom = pens[column].conceal ? (concealedFrom ?? column) : undefined;
    if (concealedFrom === undefined || (isEmptyLook(look) && column > concealedFrom)) continue;
    if (concealedFrom > first) spans.push([first, concealedFrom]);
    first = column + 1;
  }
  return first < COLUMNS ? [...spans, [first, COLUMNS]] : spans;
}

/** The row's codes that come nearest to some looks, by column, while all other letters stay as they are. */
export function solveLooks(frame: Frame, row: number, targets: ReadonlyMap<number, Look>): Uint8Array {
  const codes = rowOf(frame.codes, row).slice();
  const pens = pensOf(frame, row);
  const looks = looksOf(frame, row);
  const isRowTall = pens.some(({ tall }) => tall);
  const places = looks.map((look, column) =>
    placeOf(codes[column], pens[column], look, targets.get(column), isRowTall),
  );
  const inksInUse = pens.map(({ fg }) => fg);
  for (const [first, end] of openSpans(pens, looks)) {
    const span = places.slice(first, end);
    if (!span.some(({ isTargeted }) => isTargeted)) continue;
    const last = Object.assign(new Pen(), pens[first - 1]);
    if (codes[first - 1] < SPACE) last.setAfter(codes[first - 1], undefined, false);
    const start = stateOf(last);
    // The cell at the end has the code that conceals, which changes nothing else.
    const after = end < COLUMNS ? { ...stateOf(pens[end]), fg: pens[end].fg } : undefined;
    codes.set(solveSpan(span, start, after, inksInUse), first);
  }
  return withoutIdleCodes(codes, rowOf(frame.codes, row));
}

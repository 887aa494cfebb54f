// Chooses a row's codes. Every change of colour costs a cell, so what is best at one place depends on all that follows.
// This works back from the row's end over every state that the decoder can be in, and so finds the least cost exactly.
import { codeOfBlocks } from '../../charsets/sextants.ts';
import { ATTRIBUTE } from '../../model/attributes.ts';
import { SPACE } from '../../model/frame.ts';

/** Added to a mosaic's six blocks when it is separated. */
export const SEPARATED = 64;
/** The cost of what must not happen. Forty of these still fit in an Int32. */
export const FORBIDDEN = 2 ** 25;

export interface PenState {
  fg: number;
  bg: number;
  /** The mosaic that hold would show, 0 for none; undefined in text mode. */
  held: number | undefined;
  hold: boolean;
  separated: boolean;
}

export const ROW_START: PenState = { fg: 7, bg: 0, held: undefined, hold: false, separated: false };

export interface RowProblem {
  columns: number;
  /** What may be used. The smaller these are, the faster. They must include what `start` has; mosaics must begin with 0, and end with any separated ones. */
  foregrounds: readonly number[];
  backgrounds: readonly number[];
  mosaics: readonly number[];
  allowHold: boolean;
  /** Fills `costs` with the whole-number cost of showing each of `mosaics` in a cell. The first is a blank cell. */
  mosaicCosts(column: number, fg: number, bg: number, costs: Int32Array): void;
  /** The code of a letter that the cell may show instead, and what showing it costs. */
  letter?(column: number): { code: number; cost(fg: number, bg: number): number } | undefined;
  /** The code that a cell should keep wherever that costs no more. */
  preferred?(column: number): number;
  start?: PenState;
  endCost?(state: PenState): number;
}

type Letter = ReturnType<NonNullable<RowProblem['letter']>>;

/** More than any sum of costs. */
const NEVER = 0x7fffffff;

let scratch = new Int32Array(0);

/** Without a branch: nearly all the time goes on these choices, and a processor cannot predict them. */
function least(a: number, b: number): number {
  const difference = (b - a) | 0;
  return (a + (difference & (difference >> 31))) | 0;
}

/** The offset that turns a switch of the pen's state off if it is on, and on if it is off. */
const toggle = (isOn: number, stride: number): number => (isOn ? -stride : stride);

// The loops that take nearly all the time are functions of their own, which are small enough to be compiled early.

/** Lowers each of `costs` to the one in its place in `rest`, counting from `at`. */
function lowerTo(costs: Int32Array, rest: Int32Array, at: number): void {
  for (let kind = 0; kind < costs.length; kind++) costs[kind] = least(costs[kind], rest[(at + kind) | 0]);
}

function leastSum(shown: Int32Array, look: number, rest: Int32Array, next: number, count: number): number {
  let best = NEVER;
  for (let kind = 0; kind < count; kind++) best = least(best, (shown[(look + kind) | 0] + rest[(next + kind) | 0]) | 0);
  return best;
}

class Solver {
  private readonly problem: RowProblem;
  /** A state is [separated][hold][bg][fg][kind], where kind is the index of the held mosaic, or `text`. */
  private readonly text: number;
  /** How many of the mosaics are not separated. */
  private readonly joined: number;
  private readonly strides: { fg: number; bg: number; hold: number; separated: number; column: number };
  private readonly separations: number;
  private readonly holds: number;
  /** For each column and state, the least cost of the rest of the row. */
  private readonly rest: Int32Array;
  /** For the column in hand, the cost of each [bg][fg][kind] on show. `text` is blank. */
  private readonly shown: Int32Array;
  private readonly shownViews: Int32Array[];
  private readonly recoloured: Int32Array;
  /** For each [fg][kind], the least cost of a change of background, which is the same from any. */
  private readonly repapered: Int32Array;

  constructor(problem: RowProblem) {
    const { foregrounds, backgrounds, mosaics, columns } = problem;
    this.problem = problem;
    this.text = mosaics.length;
    this.joined = mosaics.filter((mosaic) => mosaic < SEPARATED).length;
    this.holds = problem.allowHold ? 2 : 1;
    this.separations = problem.start?.separated || mosaics.some((mosaic) => mosaic >= SEPARATED) ? 2 : 1;
    const fg = mosaics.length + 1;
    const bg = fg * foregrounds.length;
    const hold = bg * backgrounds.length;
    this.strides = { fg, bg, hold, separated: hold * this.holds, column: hold * this.holds * this.separations };
    if (scratch.length < (columns + 1) * this.strides.column)
      scratch = new Int32Array((columns + 1) * this.strides.column);
    this.rest = scratch;
    this.shown = new Int32Array(hold);
    this.shownViews = Array.from({ length: hold / fg }, (_, pair) => this.shown.subarray(pair * fg, (pair + 1) * fg));
    this.recoloured = new Int32Array(fg);
    this.repapered = new Int32Array(bg);
  }

  solve(): { codes: Uint8Array; cost: number } {
    const { columns, start = ROW_START } = this.problem;
    this.setEnd();
    for (let column = columns - 1; column >= 0; column--) {
      this.load(column);
      const letter = this.problem.letter?.(column);
      for (let separated = 0; separated < this.separations; separated++) {
        for (let hold = 0; hold < this.holds; hold++) {
          const plane =
            (column + 1) * this.strides.column + separated * this.strides.separated + hold * this.strides.hold;
          this.repaper(plane, hold);
          for (let bg = 0; bg < this.problem.backgrounds.length; bg++) this.relax(plane, separated, hold, bg, letter);
        }
      }
    }
    const codes = new Uint8Array(columns);
    let state = start;
    for (let column = 0; column < columns; column++) [codes[column], state] = this.bestMove(column, state);
    return { codes, cost: this.rest[this.indexOf(0, start)] };
  }

  private indexOf(column: number, { fg, bg, held, hold, separated }: PenState): number {
    const { strides, problem } = this;
    const kind = held === undefined ? this.text : problem.mosaics.indexOf(held);
    const plane = column * strides.column + Number(separated) * strides.separated + Number(hold) * strides.hold;
    return plane + problem.backgrounds.indexOf(bg) * strides.bg + problem.foregrounds.indexOf(fg) * strides.fg + kind;
  }

  private setEnd(): void {
    const { columns, endCost, foregrounds, backgrounds, mosaics } = this.problem;
    const { strides } = this;
    const end = this.rest.subarray(columns * strides.column, (columns + 1) * strides.column).fill(0);
    for (let index = 0; endCost && index < end.length; index++) {
      const at = (stride: number, count: number): number => Math.floor(index / stride) % count;
      const fg = foregrounds[at(strides.fg, foregrounds.length)];
      const bg = backgrounds[at(strides.bg, backgrounds.length)];
      end[index] = endCost({
        fg,
        bg,
        held: mosaics[index % strides.fg],
        hold: at(strides.hold, this.holds) === 1,
        separated: index >= strides.separated,
      });
    }
  }

  private load(column: number): void {
    const { foregrounds, backgrounds } = this.problem;
    for (let pair = 0; pair < this.shownViews.length; pair++) {
      const costs = this.shownViews[pair];
      this.problem.mosaicCosts(
        column,
        foregrounds[pair % foregrounds.length],
        backgrounds[Math.floor(pair / foregrounds.length)],
        costs,
      );
      costs[this.text] = costs[0];
    }
  }

  /** `plane` is where the next column's states start, for a separation and a hold. */
  private repaper(plane: number, hold: number): void {
    const { rest, shown, repapered, strides } = this;
    const { foregrounds, backgrounds } = this.problem;
    repapered.fill(NEVER);
    for (let fg = 0; fg < foregrounds.length; fg++) {
      const from = fg * strides.fg;
      for (let move = 0; move < 2; move++) {
        const look = backgrounds.indexOf(move * foregrounds[fg]) * strides.bg + from;
        for (let kind = 0; look >= 0 && kind < strides.fg; kind++)
          repapered[from + kind] = least(
            repapered[from + kind],
            (shown[look + hold * kind] + rest[plane + look + kind]) | 0,
          );
      }
    }
  }

  /** Fills in `rest` for the states of one column with a given separation, hold and background. */
  private relax(plane: number, separated: number, hold: number, bg: number, letter: Letter): void {
    const { rest, shown, recoloured, text, joined, strides } = this;
    const { foregrounds, backgrounds } = this.problem;

    // After a colour code, any foreground and either mode may follow. A change of mode forgets the held mosaic.
    recoloured.fill(NEVER);
    for (let fg = 0; fg < foregrounds.length; fg++)
      lowerTo(recoloured, rest, plane + bg * strides.bg + fg * strides.fg);
    const toText = recoloured[text];
    for (let kind = 0; kind < text; kind++) recoloured[kind] = least(recoloured[kind], toText);
    recoloured[text] = recoloured[0];

    const first = separated ? joined : 1;
    const count = (separated ? text : joined) - first;
    for (let fg = 0; fg < foregrounds.length; fg++) {
      const look = bg * strides.bg + fg * strides.fg;
      const next = plane + look;
      const here = next - strides.column;
      const drawn = least((shown[look] + rest[next]) | 0, leastSum(shown, look + first, rest, next + first, count));
      this.settle(look, next, fg * strides.fg, separated, hold, drawn);
      if (!letter) continue;
      const cost = letter.cost(foregrounds[fg], backgrounds[bg]);
      for (let kind = letter.code >= 0x40 && letter.code < 0x60 ? 0 : text; kind <= text; kind++)
        rest[here + kind] = least(rest[here + kind], (cost + rest[next + kind]) | 0);
    }
  }

  /** The least of a control code's costs and `drawn`, that of a mosaic, for each kind of one pair of colours. */
  private settle(
    look: number,
    next: number,
    repaperedAt: number,
    separated: number,
    hold: number,
    drawn: number,
  ): void {
    const { rest, shown, recoloured, repapered, text, strides } = this;
    // Where there is no such move, the offset is 0: the move is then one that changes nothing, which is allowed.
    const otherHold = next + (this.holds - 1) * toggle(hold, strides.hold);
    const otherSeparation = next + (this.separations - 1) * toggle(separated, strides.separated);
    const here = next - strides.column;
    // Without hold, a code shows a blank.
    if (hold === 0) {
      const blank = shown[look];
      const ifAllowed = (1 - this.holds) | 0;
      for (let kind = 0; kind <= text; kind++) {
        const coded = (blank + least(recoloured[kind], rest[(otherSeparation + kind) | 0])) | 0;
        const held = (shown[(look + (kind & ifAllowed)) | 0] + rest[(otherHold + kind) | 0]) | 0;
        rest[(here + kind) | 0] = least(
          least(coded, held),
          least(repapered[(repaperedAt + kind) | 0], kind < text ? drawn : NEVER),
        );
      }
      return;
    }
    for (let kind = 0; kind <= text; kind++) {
      const after = least(recoloured[kind], least(rest[(otherSeparation + kind) | 0], rest[(otherHold + kind) | 0]));
      const coded = (shown[(look + kind) | 0] + after) | 0;
      rest[(here + kind) | 0] = least(coded, least(repapered[(repaperedAt + kind) | 0], kind < text ? drawn : NEVER));
    }
  }

  /** The first move, plainest first, that keeps to the least cost. */
  private bestMove(column: number, state: PenState): [code: number, next: PenState] {
    const { foregrounds, backgrounds, mosaics, allowHold } = this.problem;
    const { fg, bg, held, hold, separated } = state;
    const goal = this.rest[this.indexOf(column, state)];
    const costs = this.shownViews[0];
    let loaded = -1;
    const keepsTo = (next: PenState, mosaic: number | undefined): boolean => {
      if (loaded !== next.bg) this.problem.mosaicCosts(column, fg, next.bg, costs);
      loaded = next.bg;
      return costs[mosaics.indexOf(mosaic ?? 0)] + this.rest[this.indexOf(column + 1, next)] === goal;
    };
    const letter = this.problem.letter?.(column);
    const isLetterAllowed = letter && (held === undefined || (letter.code >= 0x40 && letter.code < 0x60));
    if (isLetterAllowed && letter.cost(fg, bg) + this.rest[this.indexOf(column + 1, state)] === goal)
      return [letter.code, state];
    const next = { fg, bg, held, hold, separated };
    let only = this.problem.preferred?.(column);
    let chosen = 0;
    /** It leaves the move's state in `next`. */
    const fits = (
      code: number,
      ink: number,
      mosaic: number | undefined,
      paper = bg,
      holds = hold,
      gaps = separated,
    ): boolean => {
      if (only !== undefined && code !== only) return false;
      chosen = code;
      next.fg = ink;
      next.bg = paper;
      next.held = mosaic;
      next.hold = holds;
      next.separated = gaps;
      const heldOnShow = hold || holds ? held : 0;
      return keepsTo(next, code >= SPACE ? mosaic : heldOnShow);
    };
    const canDraw = (mosaic: number): boolean => mosaic === 0 || mosaic >= SEPARATED === separated;
    const anyFits = (): boolean =>
      (held === undefined
        ? fits(SPACE, fg, held)
        : mosaics.some((mosaic) => canDraw(mosaic) && fits(codeOfBlocks(mosaic & 63), fg, mosaic))) ||
      foregrounds.some((colour) => fits(ATTRIBUTE.textColour + colour, colour, undefined)) ||
      foregrounds.some((colour) => fits(ATTRIBUTE.mosaicColour + colour, colour, held ?? 0)) ||
      (backgrounds.includes(fg) && fits(ATTRIBUTE.newBackground, fg, held, fg)) ||
      (backgrounds.includes(0) && fits(ATTRIBUTE.blackBackground, fg, held, 0)) ||
      (allowHold && fits(hold ? ATTRIBUTE.release : ATTRIBUTE.hold, fg, held, bg, !hold)) ||
      (this.separations === 2 &&
        fits(separated ? ATTRIBUTE.contiguous : ATTRIBUTE.separated, fg, held, bg, hold, !separated));
    if (anyFits()) return [chosen, next];
    only = undefined;
    if (anyFits()) return [chosen, next];
    throw new Error('the solver lost its way');
  }
}

/** The codes of least cost for a row, or part of one. */
export function solveRow(problem: RowProblem): { codes: Uint8Array; cost: number } {
  return new Solver(problem).solve();
}

// Lower bounds on a row's cost. They come from an easier problem, whose states are only the groups: in it, hold shows
// whichever mosaic suits the cell, and mosaics and letters need no change of mode.
import { leastOf, NEVER } from './loops.ts';
import type { States } from './states.ts';

/** What a move pays for its cell. A pair has one price of each sort in each column. */
const PRICE = { blank: 0, anyMosaic: 1, joined: 2, separated: 3 };
const SORTS = 4;
/** Drawing or writing, and the codes for hold, separation and the two backgrounds. */
const MOVES = 5;

export class Bounds {
  private readonly states: States;
  /** By [column][pair][sort]. */
  private readonly prices: Int32Array;
  /** By [group][move], the group that each move leads to, and the place of its price in a column's. Colour codes are not listed. */
  private readonly targets: Int32Array;
  private readonly priced: Int32Array;
  /** For each group, the place of the price of a colour code. */
  private readonly coded: Int32Array;
  /** By [column][group], no more than it costs to get there from the row's start. */
  private readonly reached: Int32Array;

  constructor(states: States, start: number) {
    const { groups, pairs, problem } = states;
    this.states = states;
    this.prices = new Int32Array(problem.columns * pairs * SORTS);
    for (let cell = 0; cell < problem.columns * pairs; cell++) this.price(cell);
    this.targets = new Int32Array(groups * MOVES);
    this.priced = new Int32Array(groups * MOVES);
    this.coded = new Int32Array(groups);
    for (let group = 0; group < groups; group++) this.listMoves(group);
    this.reached = new Int32Array((problem.columns + 1) * groups).fill(NEVER);
    this.reached[start] = 0;
    for (let column = 0; column < problem.columns; column++) this.advance(column);
  }

  /**
   * Sets `through` to no more than any row costs that is in each group at a column. `floors` is the least that the rest
   * of the row costs from each group at the next.
   */
  through(column: number, floors: Int32Array, through: Int32Array): void {
    const { groups, inks, pairs } = this.states;
    const { prices, targets, priced, coded, reached } = this;
    const base = column * pairs * SORTS;
    for (let first = 0; first < groups; first += inks) {
      const recoloured = leastOf(floors, first, first + inks);
      for (let group = first; group < first + inks; group++) {
        let best = Math.min(NEVER, prices[base + coded[group]] + recoloured);
        for (let move = group * MOVES; move < (group + 1) * MOVES; move++) {
          const cost = prices[base + priced[move]] + floors[targets[move]];
          if (cost < best) best = cost;
        }
        through[group] = best + Math.min(reached[column * groups + group], NEVER - best);
      }
    }
  }

  toReach(column: number, group: number): number {
    return this.reached[column * this.states.groups + group];
  }

  /** For the cell of a code, in a group's colours. */
  ofCode(column: number, group: number, showsHeld: boolean): number {
    const { pairs } = this.states;
    return this.prices[(column * pairs + (group % pairs)) * SORTS + (showsHeld ? PRICE.anyMosaic : PRICE.blank)];
  }

  private price(cell: number): void {
    const { shown, written, kinds, joined, text } = this.states;
    const look = cell * kinds;
    const blank = shown[look];
    const whole = leastOf(shown, look, look + joined);
    const separated = Math.min(blank, leastOf(shown, look + joined, look + text));
    this.prices[cell * SORTS + PRICE.blank] = blank;
    this.prices[cell * SORTS + PRICE.anyMosaic] = Math.min(whole, separated);
    this.prices[cell * SORTS + PRICE.joined] = Math.min(whole, written[cell]);
    this.prices[cell * SORTS + PRICE.separated] = Math.min(separated, written[cell]);
  }

  private listMoves(group: number): void {
    const { states } = this;
    const code = states.isHeld(group) ? PRICE.anyMosaic : PRICE.blank;
    let move = group * MOVES;
    const add = (target: number, sort: number): void => {
      this.targets[move] = target;
      this.priced[move++] = (target % states.pairs) * SORTS + sort;
    };
    add(group, states.isSeparated(group) ? PRICE.separated : PRICE.joined);
    add(states.toHold[group], states.holds === 2 ? PRICE.anyMosaic : code);
    add(states.toSeparation[group], code);
    add(states.toPaper[group], code);
    add(states.toBlack[group], code);
    this.coded[group] = (group % states.pairs) * SORTS + code;
  }

  private advance(column: number): void {
    const { groups, inks, pairs } = this.states;
    const { prices, targets, priced, coded, reached } = this;
    const base = column * pairs * SORTS;
    const next = (column + 1) * groups;
    for (let first = 0; first < groups; first += inks) {
      let recoloured = NEVER;
      for (let group = first; group < first + inks; group++) {
        const here = reached[column * groups + group];
        recoloured = Math.min(recoloured, here + prices[base + coded[group]]);
        for (let move = group * MOVES; move < (group + 1) * MOVES; move++) {
          const cost = here + prices[base + priced[move]];
          if (cost < reached[next + targets[move]]) reached[next + targets[move]] = cost;
        }
      }
      for (let at = next + first; at < next + first + inks; at++)
        if (recoloured < reached[at]) reached[at] = recoloured;
    }
  }
}

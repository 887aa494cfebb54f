// For each column and state, the least cost of the rest of the row. It is worked out from the row's end.
import type { Bounds } from './bounds.ts';
import { least, leastOf, leastSum, lowerTo, lowerToSums, NEVER, setToSums } from './loops.ts';
import { type PenState, showsInMosaics } from './problem.ts';
import type { States } from './states.ts';

let scratch = new Int32Array(0);

export class Table {
  private readonly states: States;
  private bounds: Bounds | undefined;
  /** A run of costs, one for each kind, for each group that has been worked out. The first run is all NEVER. */
  private readonly rest: Int32Array;
  /** By [column][group], where its run is. */
  private readonly runs: Int32Array;
  /** How much of `rest` the row's end takes, and how much is in use. */
  private readonly reserved: number;
  private used: number;
  private readonly recoloured: Int32Array;
  /** For each group, the least in its run at the next column. */
  private floors: Int32Array = new Int32Array(0);

  constructor(states: States) {
    const { groups, kinds, problem } = states;
    this.states = states;
    const size = (1 + (problem.columns + 1) * groups) * kinds;
    if (scratch.length < size) scratch = new Int32Array(size);
    this.rest = scratch.fill(NEVER, 0, kinds).fill(0, kinds, 2 * kinds);
    this.runs = new Int32Array((problem.columns + 1) * groups).fill(kinds, problem.columns * groups);
    this.recoloured = new Int32Array(kinds);
    this.used = 2 * kinds;
    if (problem.endCost) this.setEnd(problem.endCost);
    this.reserved = this.used;
  }

  /** It is exact along each cheapest row that keeps to the groups that were worked out, and never too low. */
  restFrom(column: number, group: number, kind: number): number {
    return this.rest[this.runs[column * this.states.groups + group] + kind];
  }

  fillAll(): void {
    const { groups, inks, problem } = this.states;
    for (let column = problem.columns - 1; column >= 0; column--) {
      for (let group = 0; group < groups; group++) {
        if (group % inks === 0) this.recolour(column, group);
        this.settle(column, group, NEVER);
      }
    }
  }

  /** Works out only the groups whose bound is within a limit, which is chosen from all the bounds of their column. */
  fill(bounds: Bounds, limitOf: (through: Int32Array) => number): void {
    const { groups, inks, kinds, problem } = this.states;
    const { runs, rest } = this;
    const through = new Int32Array(groups);
    this.bounds = bounds;
    let floors: Int32Array = new Int32Array(groups);
    this.floors = runs
      .slice(problem.columns * groups)
      .map((run) => (problem.endCost ? leastOf(rest, run, run + kinds) : 0));
    this.used = this.reserved;
    runs.fill(0, 0, problem.columns * groups);
    for (let column = problem.columns - 1; column >= 0; column--) {
      bounds.through(column, this.floors, through);
      const limit = limitOf(through);
      floors.fill(NEVER);
      for (let first = 0; first < groups; first += inks) {
        if (leastOf(through, first, first + inks) > limit) continue;
        this.recolour(column, first);
        for (let group = first; group < first + inks; group++)
          if (through[group] <= limit)
            floors[group] = this.settle(column, group, limit - bounds.toReach(column, group));
      }
      [this.floors, floors] = [floors, this.floors];
    }
  }

  private setEnd(endCost: (pen: PenState) => number): void {
    const { states } = this;
    this.used = states.kinds;
    for (let group = 0; group < states.groups; group++) {
      this.runs[states.problem.columns * states.groups + group] = this.used;
      for (let kind = 0; kind < states.kinds; kind++) this.rest[this.used++] = endCost(states.penOf(group, kind));
    }
  }

  /** After a colour code, any foreground and either mode may follow. A change of mode forgets the held mosaic. */
  private recolour(column: number, first: number): void {
    const { rest, recoloured } = this;
    const { groups, inks, text } = this.states;
    recoloured.fill(NEVER);
    for (let group = first; group < first + inks; group++) {
      const run = this.runs[(column + 1) * groups + group];
      if (run > 0) lowerTo(recoloured, rest, run);
    }
    const toText = recoloured[text];
    for (let kind = 0; kind < text; kind++) recoloured[kind] = least(recoloured[kind], toText);
    recoloured[text] = recoloured[0];
  }

  /** The least cost of drawing a mosaic and going on from there. */
  private drawn(look: number, next: number, isSeparated: boolean): number {
    const { shown, joined, text } = this.states;
    const first = isSeparated ? joined : 1;
    const count = (isSeparated ? text : joined) - first;
    return least(shown[look] + this.rest[next], leastSum(shown, look + first, this.rest, next + first, count));
  }

  /** Lowers a run to the costs of a code that leads to another group, unless they must all be more than `most`. */
  private lower(here: number, column: number, target: number, showsHeld: boolean, most: number): void {
    const { rest, states } = this;
    if (this.bounds && this.bounds.ofCode(column, target, showsHeld) + this.floors[target] > most) return;
    const next = this.runs[(column + 1) * states.groups + target];
    lowerToSums(rest, here, states.shown, states.lookOf(column, target), showsHeld ? -1 : 0, next, states.kinds);
  }

  /** Works out a group's run, and returns the least in it. Costs above `most` are of no use, and may come out higher. */
  private settle(column: number, group: number, most: number): number {
    const { rest, recoloured, states } = this;
    const { shown, text, groups, kinds } = states;
    const here = this.used;
    this.used += kinds;
    this.runs[column * groups + group] = here;
    const next = this.runs[(column + 1) * groups + group];
    const look = states.lookOf(column, group);
    const isHeld = states.isHeld(group);
    const drawn = next > 0 ? this.drawn(look, next, states.isSeparated(group)) : NEVER;
    setToSums(rest, here, shown, look, isHeld ? -1 : 0, recoloured, least(NEVER, drawn));
    rest[here + text] = least(NEVER, shown[look] + recoloured[text]);

    if (states.toHold[group] !== group) this.lower(here, column, states.toHold[group], true, most);
    if (states.toSeparation[group] !== group) this.lower(here, column, states.toSeparation[group], isHeld, most);
    if (states.toPaper[group] !== group) this.lower(here, column, states.toPaper[group], isHeld, most);
    if (states.toBlack[group] !== group) this.lower(here, column, states.toBlack[group], isHeld, most);
    const letter = states.letters[column];
    if (letter) {
      const cost = states.writtenIn(column, group);
      for (let kind = showsInMosaics(letter) ? 0 : text; kind <= text; kind++)
        rest[here + kind] = least(rest[here + kind], cost + rest[next + kind]);
    }
    return this.bounds ? leastOf(rest, here, here + kinds) : 0;
  }
}

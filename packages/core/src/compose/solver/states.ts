import { NEVER } from './loops.ts';
import { type Letter, type PenState, type RowProblem, SEPARATED } from './problem.ts';

export interface State {
  group: number;
  kind: number;
}

let scratch = new Int32Array(0);

/**
 * Numbers the states that the decoder can be in, and holds what each cell costs in them. A _pair_ is [bg][fg], and a
 * _group_ is [separated][hold][pair]. A state is a group and a _kind_: the index of the mosaic that is held, or `text`.
 */
export class States {
  readonly problem: RowProblem;
  readonly text: number;
  readonly kinds: number;
  /** How many of the mosaics are not separated. */
  readonly joined: number;
  readonly inks: number;
  readonly pairs: number;
  readonly holds: number;
  readonly separations: number;
  readonly groups: number;
  /** By [column][pair][kind], the cost of showing that kind. `text` is blank. It lasts until the next `States` is made. */
  readonly shown: Int32Array;
  readonly letters: Letter[] = [];
  /** By [column][pair], the cost of the column's letter. */
  readonly written: Int32Array;
  /** For each group, those after a change of hold, of separation, and to a new and a black background. It is the group itself where there is no such move. */
  readonly toHold: Int32Array;
  readonly toSeparation: Int32Array;
  readonly toPaper: Int32Array;
  readonly toBlack: Int32Array;

  constructor(problem: RowProblem) {
    const { foregrounds, backgrounds, mosaics, columns } = problem;
    this.problem = problem;
    this.text = mosaics.length;
    this.kinds = mosaics.length + 1;
    this.joined = mosaics.filter((mosaic) => mosaic < SEPARATED).length;
    this.inks = foregrounds.length;
    this.pairs = foregrounds.length * backgrounds.length;
    this.holds = problem.allowHold ? 2 : 1;
    this.separations = problem.start?.separated || this.joined < mosaics.length ? 2 : 1;
    this.groups = this.pairs * this.holds * this.separations;
    const size = columns * this.pairs * this.kinds;
    if (scratch.length < size) scratch = new Int32Array(size);
    this.shown = scratch;
    this.written = new Int32Array(columns * this.pairs).fill(NEVER);
    const costs = new Int32Array(this.kinds);
    for (let column = 0; column < columns; column++) this.load(column, costs);

    const after = (change: (group: number) => number): Int32Array =>
      new Int32Array(this.groups).map((_, group) => change(group));
    const onPaper = (group: number, colour: number): number => {
      const paper = backgrounds.indexOf(colour);
      return paper < 0 ? group : group - (group % this.pairs) + paper * this.inks + (group % this.inks);
    };
    this.toHold = after((group) => group + (this.holds - 1) * (this.isHeld(group) ? -this.pairs : this.pairs));
    this.toSeparation = after((group) => (group + this.holds * this.pairs) % this.groups);
    this.toPaper = after((group) => onPaper(group, foregrounds[group % this.inks]));
    this.toBlack = after((group) => onPaper(group, 0));
  }

  isHeld(group: number): boolean {
    return ((group / this.pairs) | 0) % this.holds === 1;
  }

  isSeparated(group: number): boolean {
    return group >= this.pairs * this.holds;
  }

  stateOf({ fg, bg, held, hold, separated }: PenState): State {
    const { foregrounds, backgrounds, mosaics } = this.problem;
    const plane = Number(separated) * this.holds + Number(hold);
    return {
      group: plane * this.pairs + backgrounds.indexOf(bg) * this.inks + foregrounds.indexOf(fg),
      kind: held === undefined ? this.text : mosaics.indexOf(held),
    };
  }

  penOf(group: number, kind: number): PenState {
    const { foregrounds, backgrounds, mosaics } = this.problem;
    return {
      fg: foregrounds[group % this.inks],
      bg: backgrounds[((group % this.pairs) / this.inks) | 0],
      held: kind < this.text ? mosaics[kind] : undefined,
      hold: this.isHeld(group),
      separated: this.isSeparated(group),
    };
  }

  /** Where a group's costs start in `shown`. */
  lookOf(column: number, group: number): number {
    return (column * this.pairs + (group % this.pairs)) * this.kinds;
  }

  writtenIn(column: number, group: number): number {
    return this.written[column * this.pairs + (group % this.pairs)];
  }

  private load(column: number, costs: Int32Array): void {
    const { problem } = this;
    const letter = problem.letter?.(column);
    this.letters.push(letter);
    for (let pair = 0; pair < this.pairs; pair++) {
      const fg = problem.foregrounds[pair % this.inks];
      const bg = problem.backgrounds[(pair / this.inks) | 0];
      problem.mosaicCosts(column, fg, bg, costs);
      costs[this.text] = costs[0];
      this.shown.set(costs, this.lookOf(column, pair));
      if (letter) this.written[column * this.pairs + pair] = letter.cost(fg, bg);
    }
  }
}

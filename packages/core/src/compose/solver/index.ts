// Chooses a row's codes. Every change of colour costs a cell, so what is best at one place depends on all that follows.
// This works back from the row's end over the states that the decoder can be in, and so finds the least cost exactly.
// Where there are many, a first pass tries only the likeliest states. The second leaves out those that provably cannot do as well as it did.
import { Bounds } from './bounds.ts';
import { NEVER } from './loops.ts';
import { bestMove } from './moves.ts';
import { ROW_START, type RowProblem } from './problem.ts';
import { States } from './states.ts';
import { Table } from './table.ts';

export { stateOfPen } from './pen.ts';
export { FORBIDDEN, type PenState, ROW_START, type RowProblem, SEPARATED } from './problem.ts';

/** How many groups of each column the first pass tries, with any that tie. */
const LIKELIEST = 18;
/** With fewer kinds than this, bounding a group takes longer than working it out. */
const LEAST_TO_BOUND = 32;

/** The codes of least cost for a row, or part of one. */
export function solveRow(problem: RowProblem): { codes: Uint8Array; cost: number } {
  const states = new States(problem);
  const start = states.stateOf(problem.start ?? ROW_START);
  const table = new Table(states);
  const cost = (): number => table.restFrom(0, start.group, start.kind);
  if (states.kinds < LEAST_TO_BOUND) table.fillAll();
  else {
    const bounds = new Bounds(states, start.group);
    table.fill(bounds, (through) =>
      Math.min(NEVER - 1, through.slice().sort()[Math.min(LIKELIEST, through.length) - 1]),
    );
    const known = cost();
    table.fill(bounds, () => known);
  }

  const codes = new Uint8Array(problem.columns);
  for (let column = 0, state = start; column < codes.length; column++) {
    const move = bestMove(states, table, column, state);
    codes[column] = move.code;
    state = move;
  }
  return { codes, cost: cost() };
}

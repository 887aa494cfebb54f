// Reads the cheapest row out of the table, a cell at a time.
import { codeOfBlocks } from '../../charsets/sextants.ts';
import { ATTRIBUTE } from '../../model/attributes.ts';
import { SPACE } from '../../model/frame.ts';
import { SEPARATED, showsInMosaics } from './problem.ts';
import type { State, States } from './states.ts';
import type { Table } from './table.ts';

export interface Move extends State {
  code: number;
}

/** Is given a code, the state that it leads to, and what its cell costs. */
type Offer = (code: number, group: number, kind: number, cost: number) => void;

/** Offers every code but a letter that may come in a state, plainest first. */
function offerMoves(states: States, column: number, { group, kind }: State, offer: Offer): void {
  const { shown, text, inks } = states;
  const { foregrounds, backgrounds, mosaics } = states.problem;
  const look = states.lookOf(column, group);
  const isHeld = states.isHeld(group);
  const isSeparated = states.isSeparated(group);
  if (kind === text) offer(SPACE, group, text, shown[look]);
  for (let drawn = 0; drawn < text && kind < text; drawn++) {
    const mosaic = mosaics[drawn];
    if (mosaic === 0 || mosaic >= SEPARATED === isSeparated)
      offer(codeOfBlocks(mosaic & 63), group, drawn, shown[look + drawn]);
  }
  const held = isHeld ? kind : 0;
  const cost = shown[look + held];
  const first = group - (group % inks);
  for (let ink = 0; ink < inks; ink++) offer(ATTRIBUTE.textColour + foregrounds[ink], first + ink, text, cost);
  for (let ink = 0; ink < inks; ink++)
    offer(ATTRIBUTE.mosaicColour + foregrounds[ink], first + ink, kind < text ? kind : 0, cost);
  // A new background shows at once, and so does hold.
  const repaper = (code: number, next: number): void =>
    offer(code, next, kind, shown[states.lookOf(column, next) + held]);
  if (backgrounds.includes(foregrounds[group % inks])) repaper(ATTRIBUTE.newBackground, states.toPaper[group]);
  if (backgrounds.includes(0)) repaper(ATTRIBUTE.blackBackground, states.toBlack[group]);
  if (states.holds === 2)
    offer(isHeld ? ATTRIBUTE.release : ATTRIBUTE.hold, states.toHold[group], kind, shown[look + kind]);
  if (states.separations === 2)
    offer(isSeparated ? ATTRIBUTE.contiguous : ATTRIBUTE.separated, states.toSeparation[group], kind, cost);
}

/** Of the moves that keep to the least cost: the letter, or the code that is preferred, or else the plainest. */
export function bestMove(states: States, table: Table, column: number, state: State): Move {
  const goal = table.restFrom(column, state.group, state.kind);
  const fits = (group: number, kind: number, cost: number): boolean =>
    cost + table.restFrom(column + 1, group, kind) === goal;
  const letter = states.letters[column];
  const mayWrite = letter && (state.kind === states.text || showsInMosaics(letter));
  if (mayWrite && fits(state.group, state.kind, states.writtenIn(column, state.group)))
    return { code: letter.code, group: state.group, kind: state.kind };

  const preferred = states.problem.preferred?.(column);
  let best: Move | undefined;
  offerMoves(states, column, state, (code, group, kind, cost) => {
    const isBetter = !best || (code === preferred && best.code !== code);
    if (isBetter && fits(group, kind, cost)) best = { code, group, kind };
  });
  if (!best) throw new Error('the solver lost its way');
  return best;
}

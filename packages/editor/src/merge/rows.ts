// Lining up the rows of three versions of a subpage, when people have inserted or deleted some.
import { type Frame, ROWS, rowOf, textOfCodes } from '@edgefax/core/pages';
import { moved } from '../frame/codes.ts';
import type { Side, Three } from './clash.ts';

/** For each row, where it goes, or undefined if it is lost. */
type Moves = (number | undefined)[];

const STILL = Array.from({ length: ROWS }, (_, row) => row);

/** Empty for a blank row. */
const textOf = ({ codes }: Frame, row: number): string => textOfCodes(rowOf(codes, row)).replace(/^ +$/, '');

/** Undefined if no row has moved. */
function rowMoves(earlier: Frame, later: Frame): Moves | undefined {
  const [before, after] = [earlier, later].map((frame) => STILL.map((row) => textOf(frame, row)));
  const isOnly = (rows: string[], text: string): boolean => rows.indexOf(text) === rows.lastIndexOf(text);
  const found = before.map((text) =>
    text !== '' && after.includes(text) && isOnly(before, text) && isOnly(after, text)
      ? after.indexOf(text)
      : undefined,
  );
  if (found.every((target, row) => (target ?? row) === row)) return undefined;
  // Any other row keeps its distance from the last that was found, or else stays.
  let shift = 0;
  const taken = new Set(found);
  return found.map((target, row) => {
    shift = target === undefined ? shift : target - row;
    const places = row === ROWS - 1 ? [row] : [row + shift, row].filter((each) => each >= 0 && each < ROWS - 1);
    const place = target ?? places.find((each) => !taken.has(each));
    taken.add(place);
    return place;
  });
}

/** Where a side's new row goes: as far again as the other side has moved its neighbour. Mine comes before theirs. */
function placeOfNew(row: number, side: Side, own: Moves, together: Moves): number {
  const known = STILL.filter((each) => own[each] !== undefined && together[each] !== undefined);
  const neighbour =
    side === 'mine' ? known.findLast((each) => (own[each] ?? 0) < row) : known.find((each) => (own[each] ?? 0) > row);
  return neighbour === undefined ? row : row + (together[neighbour] ?? 0) - (own[neighbour] ?? 0);
}

/** All three with both sides' moves made. Undefined if that would lose a change, or put two rows in one place. */
export function aligned(frames: Three<Frame>): Three<Frame> | undefined {
  const { base } = frames;
  const moves = { mine: rowMoves(base, frames.mine) ?? STILL, theirs: rowMoves(base, frames.theirs) ?? STILL };
  if (moves.mine === STILL && moves.theirs === STILL) return frames;
  // Two people who insert a row at one place, and write different things in it, have inserted two.
  const isShared = (row: number): boolean => {
    const [mine, theirs] = [textOf(frames.mine, row), textOf(frames.theirs, row)];
    return moves.mine.includes(row) || mine === theirs || mine === '' || theirs === '';
  };
  const isAlike = moves.mine.join() === moves.theirs.join() && STILL.every(isShared);
  const together = STILL.map((row) => {
    const [mine, theirs] = [moves.mine[row], moves.theirs[row]];
    if (mine === undefined || theirs === undefined) return undefined;
    const target = isAlike ? mine : mine + theirs - row;
    return target >= 0 && (target < ROWS - 1 || row === ROWS - 1) ? target : undefined;
  });
  const targets = together.filter((target) => target !== undefined);
  const follow = (frame: Frame, to: Moves): Frame =>
    moved(frame, ({ row, column }) => [{ row: to[row] ?? -1, column }]);
  const result = { ...frames, base: follow(base, together) };
  for (const side of ['mine', 'theirs'] as const) {
    const to: Moves = [];
    for (const row of STILL) {
      const origin = moves[side].indexOf(row);
      const text = textOf(frames[side], row);
      if (origin >= 0) to[row] = together[origin];
      else if (text !== '') to[row] = isAlike ? row : placeOfNew(row, side, moves[side], together);
      const target = to[row] ?? -1;
      if (origin < 0 && text !== '' && !isAlike) targets.push(target);
      const isDeleted = origin >= 0 && (moves.mine[origin] === undefined || moves.theirs[origin] === undefined);
      const isLost = target < 0 || target >= ROWS;
      if (isLost && text !== (isDeleted ? textOf(base, origin) : '')) return undefined;
    }
    result[side] = follow(frames[side], to);
  }
  return new Set(targets).size === targets.length ? result : undefined;
}

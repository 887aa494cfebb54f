// A subpage's latest edition, from copies that may be damaged.
import { COLUMNS } from '../../model/frame.ts';
import { confirmationsFor, losesRows } from './noise.ts';
import { areAlike, areRowsAlike, type ParsedCopy, type Reading, totalOf } from './readings.ts';
import { DAMAGED } from './unprotect.ts';

/** The value with the greatest count; the later one on a tie. */
export function commonest<T>(votes: readonly (readonly [value: T, count: number])[]): T {
  const counts = new Map<T, number>();
  let best = votes[0][0];
  for (const [value, count] of votes) {
    counts.set(value, (counts.get(value) ?? 0) + count);
    if ((counts.get(value) ?? 0) >= (counts.get(best) ?? 0)) best = value;
  }
  return best;
}

/** What a television would end up holding. A copy that is not whole does not take the place of another edition. */
function held(copies: readonly ParsedCopy[]): Map<number, Reading> {
  const readings = new Map<number, Reading>();
  for (const copy of copies) {
    const isFragment = !copy.isWhole && [...readings.keys()].some((slot) => !copy.readings.has(slot));
    if (isFragment && !areAlike(copy, { ...copy, readings })) continue;
    if (copy.erases && !isFragment) readings.clear();
    for (const [slot, reading] of copy.readings) readings.set(slot, reading);
  }
  return readings;
}

/** Copies that are alike, in their order. The edition that was seen last comes first. */
function editionsOf(copies: readonly ParsedCopy[]): ParsedCopy[][] {
  const editions: ParsedCopy[][] = [];
  // The fullest copies go first, since a fragment is like anything.
  for (const copy of [...copies].reverse().sort((a, b) => b.readings.size - a.readings.size)) {
    const edition = editions.find(([first]) => areAlike(first, copy));
    if (edition) edition.push(copy);
    else editions.push([copy]);
  }
  const lastOf = (edition: ParsedCopy[]): number => copies.indexOf(edition[edition.length - 1]);
  return editions
    .map((edition) => copies.filter((copy) => edition.includes(copy)))
    .sort((a, b) => lastOf(b) - lastOf(a));
}

const votes = new Float64Array(DAMAGED);

/** The latest value, if it has come `needed` times running; otherwise the majority's. */
function voteOnCell(readings: readonly Reading[], column: number, needed: number): number {
  let best = -1;
  let latest = -1;
  let run = 0;
  let isIntact = false;
  for (const reading of readings) {
    const code = reading.codes[column];
    if (code & DAMAGED) continue;
    run = code === latest ? run + reading.count : reading.count;
    latest = code;
    isIntact = reading.isIntact;
    votes[code] += reading.count;
    if (best < 0 || votes[code] >= votes[best]) best = code;
  }
  for (const { codes } of readings) votes[codes[column] & 0x7f] = 0;
  if (best < 0) return readings[0].codes[column] & 0x7f;
  // Errors come in bursts, so one that parity has caught may have a neighbour that it has not.
  return run >= (isIntact ? needed : Math.max(2, needed)) ? latest : best;
}

function voteOnRow(all: readonly Reading[], needed: number): Uint8Array {
  const last = all[all.length - 1];
  const isStray = all.length > 1 && !last.isPlaced && last.count === 1 && !areRowsAlike(all[all.length - 2], last);
  if (isStray) return voteOnRow(all.slice(0, -1), needed);
  if (last.isSound && last.count >= needed) return last.codes;
  // A row that has been rewritten must not have its gaps filled from the old one.
  const rewritten = all.slice(all.findLastIndex((reading) => !areRowsAlike(reading, last)) + 1);
  const readings = totalOf(rewritten) >= Math.max(2, needed) ? rewritten : all;
  const codes = new Uint8Array(COLUMNS);
  for (let column = 0; column < COLUMNS; column++) codes[column] = voteOnCell(readings, column, needed);
  return codes;
}

/** Noise loses packets, and sends others to rows that should be empty. */
function isShown(edition: readonly ParsedCopy[], slot: number, needed: number): boolean {
  const has = (copy: ParsedCopy): boolean => copy.readings.has(slot);
  const last = edition.findLastIndex(has);
  const erasures = totalOf(edition.slice(last + 1).filter(({ erases, isWhole }) => erases && isWhole));
  if (erasures >= needed) return false;
  const isPlaced = edition.some(({ readings }) => readings.get(slot)?.isPlaced);
  if (isPlaced && needed === 1) return true;
  const run = totalOf(edition.slice(edition.findLastIndex((copy) => !has(copy)) + 1));
  if (run >= Math.max(2, needed)) return true;
  const present = totalOf(edition.filter(has));
  const denials = totalOf(edition.filter((copy) => copy.isWhole && !has(copy)));
  return 4 * present >= totalOf(edition) && (isPlaced || denials < present);
}

const isSound = (copy: ParsedCopy): boolean =>
  [...copy.readings.values()].every((reading) => reading.isSound && reading.isPlaced);

/** Whether some codes go against the last of copies that have no error in them. */
export function overrules(codes: Map<number, Uint8Array>, copies: readonly ParsedCopy[]): boolean {
  const { readings, isWhole, erases } = copies[copies.length - 1];
  if (!isWhole || !copies.every(isSound)) return false;
  const differs = ([slot, reading]: [number, Reading]): boolean =>
    slot > 0 && reading.codes.some((code, column) => code !== codes.get(slot)?.[column]);
  return (erases && codes.size > readings.size) || [...readings].some(differs);
}

/**
 * The codes in each slot. `earlier` is what a television held before the first of the copies. With no sign of noise, the
 * result is what it would hold after the last. `dropsLines` says that a missing row is weak evidence of an erased one.
 */
export function latestEdition(
  copies: readonly ParsedCopy[],
  earlier: ParsedCopy | undefined,
  dropsLines: boolean,
): Map<number, Uint8Array> {
  const editions = editionsOf(copies);
  const needed = Math.max(...editions.map(confirmationsFor));
  const isLossy = editions.some(losesRows);
  const neededForRows = isLossy || dropsLines ? Math.max(3, needed) : needed;
  const isClean = neededForRows === 1 && copies.every(isSound);
  const result = new Map<number, Uint8Array>();
  if (neededForRows === 1) {
    for (const [slot, reading] of held(earlier ? [earlier, ...copies] : copies))
      if (reading.isSound && reading.isPlaced) result.set(slot, reading.codes);
  }
  if (isClean) return result;
  // A lone copy may be a fragment, or have come under another page's header.
  const isBelieved = (each: ParsedCopy[]): boolean =>
    totalOf(each) >= Math.max(2, needed) ||
    (needed === 1 && !isLossy && each[0].isWhole && each[0].readings.get(0)?.isSound === true);
  const edition =
    editions.find(isBelieved) ?? editions.reduce((best, each) => (totalOf(each) > totalOf(best) ? each : best));
  if (edition !== editions[0]) result.clear();
  for (const slot of new Set(edition.flatMap(({ readings }) => [...readings.keys()]))) {
    if (isShown(edition, slot, neededForRows))
      result.set(
        slot,
        voteOnRow(
          edition.flatMap(({ readings }) => readings.get(slot) ?? []),
          needed,
        ),
      );
    else result.delete(slot);
  }
  return result;
}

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

export type Letter = ReturnType<NonNullable<RowProblem['letter']>>;

/** Capitals, and a few signs, show among mosaics too. */
export const showsInMosaics = ({ code }: NonNullable<Letter>): boolean => code >= 0x40 && code < 0x60;

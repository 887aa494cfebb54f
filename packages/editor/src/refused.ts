import { Failure } from '@edgefax/core/internal';

/** An edit that teletext cannot hold. Nothing has been changed. */
export class Refused extends Failure {
  /** The cells to point at. */
  readonly cells: readonly number[];

  constructor(message: string, cells: readonly number[] = []) {
    super(message);
    this.cells = cells;
  }
}

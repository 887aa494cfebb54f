import { type Cell, type Cells, decodeFrame } from '@edgefax/core/display';
import type { Frame } from '@edgefax/core/pages';

/** In the order in which they are laid over the page. */
const KINDS = ['caption', 'notice', 'error'] as const;
export type OverlayKind = (typeof KINDS)[number];

/** Rows by which a notice moves up, to clear the tallest caption. */
const NOTICE_LIFT = 8;

/** Boxes that cover part of the page for a while. */
export class Overlays {
  private readonly changed: () => void;
  private readonly shown = new Map<OverlayKind, { cells: Cells; timer: number }>();

  constructor(changed: () => void) {
    this.changed = changed;
  }

  get isEmpty(): boolean {
    return this.shown.size === 0;
  }

  /** Only the frame's boxed cells show. */
  show(kind: OverlayKind, frame: Frame, seconds: number): void {
    clearTimeout(this.shown.get(kind)?.timer);
    this.shown.set(kind, {
      cells: decodeFrame(frame),
      timer: window.setTimeout(() => this.hide(kind), 1000 * seconds),
    });
    this.changed();
  }

  hide(kind: OverlayKind): void {
    clearTimeout(this.shown.get(kind)?.timer);
    if (this.shown.delete(kind)) this.changed();
  }

  /** `firstColour` is where the page's palette has Level 1's eight. */
  over(page: Cells, firstColour = 0): Cells {
    return KINDS.reduce((under, kind) => {
      const cells = this.shown.get(kind)?.cells;
      const lift = kind === 'notice' && this.shown.has('caption') ? NOTICE_LIFT : 0;
      const cellAt = (cell: Cell, x: number, y: number): Cell => {
        const box = cells?.[y + lift]?.[x];
        return box?.boxed ? { ...box, fg: firstColour + box.fg, bg: firstColour + box.bg } : cell;
      };
      return cells ? under.map((row, y) => row.map((cell, x) => cellAt(cell, x, y))) : under;
    }, page);
  }

  dispose(): void {
    for (const { timer } of this.shown.values()) clearTimeout(timer);
  }
}

import { type Cells, decodeFrame } from '@edgefax/core/display';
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

  over(page: Cells): Cells {
    return KINDS.reduce((under, kind) => {
      const cells = this.shown.get(kind)?.cells;
      const lift = kind === 'notice' && this.shown.has('caption') ? NOTICE_LIFT : 0;
      return cells
        ? under.map((row, y) => row.map((cell, x) => (cells[y + lift]?.[x].boxed ? cells[y + lift][x] : cell)))
        : under;
    }, page);
  }

  dispose(): void {
    for (const { timer } of this.shown.values()) clearTimeout(timer);
  }
}

import type { Cells } from '@edgefax/core/display';
import { COLUMNS } from '@edgefax/core/pages';
import { Painter, type PaintView } from './painter.ts';

/** Flashing text is on for three quarters of each second. */
const FLASH_MS = 1000;
const FLASH_ON_MS = 750;
const MAX_WIDTH = 100 * COLUMNS;

/** Keeps a canvas showing some cells: at the device's own pixels, whatever its size, and flashing. */
export class Display {
  private readonly canvas: HTMLCanvasElement;
  private readonly painter: Painter;
  private readonly observer: ResizeObserver | undefined;
  private cells: Cells | undefined;
  private view: PaintView = {};
  private timer: number | undefined;
  private isPaused = false;
  private readonly fit = (): void => this.resize();

  constructor(canvas: HTMLCanvasElement) {
    this.canvas = canvas;
    this.painter = new Painter(canvas);
    this.observer = typeof ResizeObserver === 'undefined' ? undefined : new ResizeObserver(this.fit);
    this.observer?.observe(canvas);
    // Zooming changes the pixel ratio, and need not change the canvas's size.
    window.addEventListener('resize', this.fit);
    canvas.addEventListener('contextrestored', () => {
      this.painter.forget();
      this.paint();
    });
    this.resize();
  }

  show(cells: Cells, view: PaintView): void {
    this.cells = cells;
    this.view = view;
    this.paint();
  }

  /** Stops the flashing, for a display that nobody can see. */
  pause(isPaused: boolean): void {
    this.isPaused = isPaused;
    this.paint();
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.observer?.disconnect();
    window.removeEventListener('resize', this.fit);
  }

  private resize(): void {
    const { canvas } = this;
    const box = canvas.getBoundingClientRect();
    const ratio = Math.min(window.devicePixelRatio, MAX_WIDTH / box.width);
    const width = Math.round(box.right * ratio) - Math.round(box.left * ratio);
    const height = Math.min(MAX_WIDTH, Math.round(box.bottom * ratio) - Math.round(box.top * ratio));
    if (!(width > 0 && height > 0) || (width === canvas.width && height === canvas.height)) return;
    canvas.width = width;
    canvas.height = height;
    this.painter.forget();
    this.paint();
  }

  private paint(): void {
    clearTimeout(this.timer);
    if (!this.cells) return;
    const hasFlash = this.cells.some((row) => row.some(({ flash, char }) => flash && char !== ' '));
    const flashes = hasFlash && !this.isPaused && !matchMedia('(prefers-reduced-motion: reduce)').matches;
    const phase = Date.now() % FLASH_MS;
    this.painter.paint(this.cells, { ...this.view, blink: flashes && phase >= FLASH_ON_MS });
    if (flashes)
      this.timer = window.setTimeout(() => this.paint(), (phase < FLASH_ON_MS ? FLASH_ON_MS : FLASH_MS) - phase);
  }
}

import type { Cells } from '@edgefax/core/display';
import { COLUMNS } from '@edgefax/core/pages';
import { Painter, type PaintView } from './painter.ts';
import { plainScene, type Scene } from './scene.ts';

const MAX_WIDTH = 100 * COLUMNS;

/** Has a canvas show only as much as fills a box, from its top left, or else all. Returns whether this browser will show only that. */
function crop({ style }: HTMLCanvasElement, box: DOMRect | false, ratio: number): boolean {
  // A browser that does not know a property drops it.
  const takes = (name: string, value: string | false | undefined): boolean => {
    style.setProperty(name, value || '');
    return style.getPropertyValue(name) !== '';
  };
  // Rounding this would scale the picture by a fraction of a pixel, and blur it.
  const hasViewBox = takes('object-view-box', box && `xywh(0 0 ${box.width * ratio}px ${box.height * ratio}px)`);
  // This older way draws a pixel of the canvas on one of CSS, which is right for a first Chromecast.
  const isUnscaled = takes('object-fit', !hasViewBox && box && ratio === 1 && 'none');
  takes('object-position', isUnscaled && '0 0');
  return hasViewBox || isUnscaled;
}

/**
 * Keeps a canvas showing some cells: at the device's own pixels, whatever its size, and flashing. Its parent is given
 * the scene's `surround`, for a style sheet to make room for side panels and to colour the margins.
 */
export class Display {
  private readonly canvas: HTMLCanvasElement;
  private readonly painter: Painter;
  private readonly observer: ResizeObserver | undefined;
  private scene: Scene | undefined;
  private surround: Record<string, string> = {};
  private view: PaintView = {};
  private timer: number | undefined;
  private readonly prefersStill = matchMedia('(prefers-reduced-motion: reduce)');
  private isPaused = false;
  private ratio = window.devicePixelRatio;
  private readonly fit = (): void => void this.resize(false);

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
    this.fit();
  }

  show(content: Cells | Scene, view: PaintView): void {
    this.scene = Array.isArray(content) ? plainScene(content) : content;
    this.view = view;
    if (!(this.enclose() && this.resize(true))) this.paint();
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

  /** Returns whether the canvas may have changed shape. */
  private enclose(): boolean {
    const before = this.surround;
    this.surround = this.scene?.surround?.(this.view, this.painter.size.height, this.ratio) ?? {};
    for (const name in { ...before, ...this.surround })
      this.canvas.parentElement?.style.setProperty(name, this.surround[name] ?? '');
    return before['--wide'] !== this.surround['--wide'];
  }

  /**
   * Returns whether it had to, and so has painted. New buffers for a canvas take as long as ten pages do, so when it is
   * only the page's shape that has changed, the canvas keeps those it has and shows a part of them.
   */
  private resize(isReshaped: boolean): boolean {
    const { canvas, painter } = this;
    const box = canvas.getBoundingClientRect();
    const ratio = Math.min(window.devicePixelRatio, MAX_WIDTH / box.width);
    const width = Math.round(box.right * ratio) - Math.round(box.left * ratio);
    const height = Math.min(MAX_WIDTH, Math.round(box.bottom * ratio) - Math.round(box.top * ratio));
    // A zoom can leave the pixels as they were, and still change how they must be cropped.
    const isSame = width === painter.size.width && height === painter.size.height && ratio === this.ratio;
    if (!(width > 0 && height > 0) || isSame) return false;
    this.ratio = ratio;
    const least = crop(canvas, isReshaped && box, ratio) ? canvas : { width: 0, height: 0 };
    if (width > least.width || height > least.height)
      Object.assign(canvas, { width: Math.max(width, least.width), height: Math.max(height, least.height) });
    painter.size = { width, height };
    this.enclose();
    painter.forget();
    this.paint();
    return true;
  }

  private paint(): void {
    clearTimeout(this.timer);
    if (!this.scene) return;
    const { picture, lasts } = this.scene.at(
      this.view,
      this.isPaused || this.prefersStill.matches ? undefined : Date.now(),
    );
    this.painter.paintPicture(picture, this.view);
    if (lasts) this.timer = window.setTimeout(() => this.paint(), lasts);
  }
}

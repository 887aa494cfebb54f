import { GRID_HEIGHT, GRID_WIDTH } from '@edgefax/core/display';
import { beginStroke, type Editor, type Point, type Stroke } from '@edgefax/editor';
import { element } from '../dom.ts';
import { takeKeyboard } from './keyboard.ts';

const RIGHT_BUTTON = 2;

export function listenToPointer(editor: Editor): void {
  const cells = element('cells');
  let active: { pointer: number; stroke: Stroke } | undefined;
  function pointOf({ clientX, clientY }: PointerEvent): Point {
    const { left, top, width, height } = cells.getBoundingClientRect();
    const within = (share: number, blocks: number): number =>
      Math.max(0, Math.min(blocks - 1, Math.floor(share * blocks)));
    return { x: within((clientX - left) / width, GRID_WIDTH), y: within((clientY - top) / height, GRID_HEIGHT) };
  }
  function finish({ pointerId }: PointerEvent, how: 'end' | 'cancel'): void {
    if (active?.pointer !== pointerId) return;
    active.stroke[how]();
    active = undefined;
  }
  cells.onpointerdown = (event) => {
    // A second finger, or the side of a hand, is no part of the stroke.
    if (active) return;
    cells.setPointerCapture(event.pointerId);
    const options = { isExtending: event.shiftKey, isRubbing: event.button === RIGHT_BUTTON };
    active = { pointer: event.pointerId, stroke: beginStroke(editor, pointOf(event), options) };
  };
  cells.onpointermove = (event) => active?.pointer === event.pointerId && active.stroke.move(pointOf(event));
  cells.onpointerup = (event) => finish(event, 'end');
  cells.onpointercancel = (event) => finish(event, 'cancel');
  // Otherwise a quick stroke counts as a fling, and the next tap only stops that.
  cells.addEventListener('touchmove', (event) => event.preventDefault(), { passive: false });
  cells.oncontextmenu = (event) => event.preventDefault();
  cells.onmousedown = (event) => {
    event.preventDefault();
    takeKeyboard();
  };
}

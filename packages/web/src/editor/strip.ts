// The subpages, as a row of thumbnails.
import type { Frame } from '@edgefax/core/pages';
import { type Editor, withBlankAfter, withCopyAfter, withSubpageDeleted, withSubpageMoved } from '@edgefax/editor';
import { SubpageTimer } from '@edgefax/screen';
import { create, element } from '../dom.ts';
import { paintStill } from '../preview.ts';
import { changeDetector } from './changes.ts';
import { setPressed } from './tools.ts';
import { displayOf, view } from './view.ts';

/** A thumbnail waits for a pause in the typing. Only those in sight are drawn, one at a time, so that no key waits for long. */
const PAUSE_MS = 250;

export class Strip {
  private readonly editor: Editor;
  private readonly list = element('subpages');
  /** For each thumbnail, a test of whether it is still to be drawn from some values. */
  private readonly isStale = new WeakMap<Element, ReturnType<typeof changeDetector>>();
  private drawing: number | undefined;
  /** The frames as they were when Play was pressed. */
  private playing: readonly Frame[] | undefined;
  private readonly subpageTimer = new SubpageTimer(() => {
    this.editor.turnTo(this.editor.index + 1);
    this.play();
  });
  private shownIndex = -1;
  private readonly hasChanged = changeDetector();

  constructor(editor: Editor) {
    this.editor = editor;
    const actions: Record<string, () => void> = {
      'add-subpage': () => editor.editPage((page) => withBlankAfter(page, editor.index), editor.index + 1),
      'copy-subpage': () => editor.editPage((page) => withCopyAfter(page, editor.index), editor.index + 1),
      'delete-subpage': () => editor.editPage((page) => withSubpageDeleted(page, editor.index)),
      earlier: () => this.move(editor.index, editor.index - 1),
      later: () => this.move(editor.index, editor.index + 1),
      play: () => (this.playing ? this.stop() : this.play()),
    };
    for (const [id, action] of Object.entries(actions)) element(id).onclick = action;
    // These count only when they are whole, and by then another subpage might be in hand.
    document.addEventListener('input', ({ target }) => (target as Element).matches('[data-when-whole]') && this.stop());
    this.list.onscroll = () => this.drawIn(0);
    new ResizeObserver(() => this.drawIn(0)).observe(this.list);
  }

  show(): void {
    const { frames, index } = this.editor;
    if (this.playing && this.playing !== frames) this.stop();
    this.drawIn(PAUSE_MS);
    if (!this.hasChanged(index, ...frames.map(({ number }) => number))) return;
    while (this.list.children.length > frames.length) this.list.lastElementChild?.remove();
    while (this.list.children.length < frames.length) this.list.append(this.thumbnail(this.list.children.length));
    for (const [at, { number }] of frames.entries()) {
      const button = this.list.children[at] as HTMLElement;
      const name = `Subpage ${number}`;
      if (button.ariaLabel !== name) {
        button.ariaLabel = name;
        (button.lastChild as Text).textContent = `${number}`;
      }
      setPressed(button, at === index);
    }
    if (index !== this.shownIndex) {
      const { offsetLeft, offsetWidth } = this.list.children[index] as HTMLElement;
      this.list.scrollLeft = offsetLeft - (this.list.clientWidth - offsetWidth) / 2;
    }
    this.shownIndex = index;
    const disabled = {
      earlier: index === 0,
      later: index === frames.length - 1,
      'delete-subpage': frames.length === 1,
      play: frames.length === 1,
    };
    for (const [id, isOff] of Object.entries(disabled)) element<HTMLButtonElement>(id).disabled = isOff;
  }

  private thumbnail(at: number): HTMLElement {
    const button = create(
      'button',
      { type: 'button', draggable: true },
      create('canvas', { width: 180, height: 150 }),
      ' ',
    );
    button.onclick = () => this.editor.turnTo(at);
    button.ondragstart = ({ dataTransfer }) => dataTransfer?.setData('application/x-edgefax-subpage', `${at}`);
    button.ondrop = ({ dataTransfer }) => {
      const from = dataTransfer?.getData('application/x-edgefax-subpage');
      if (from) this.move(Number(from), at);
    };
    this.isStale.set(button, changeDetector());
    return button;
  }

  private drawIn(milliseconds: number): void {
    clearTimeout(this.drawing);
    this.drawing = window.setTimeout(() => this.drawNext(), milliseconds);
  }

  private drawNext(): void {
    const { editor } = this;
    const { scrollLeft, clientWidth } = this.list;
    const buttons = [...this.list.children] as HTMLElement[];
    const at = buttons.findIndex(
      (button, index) =>
        Math.abs(button.offsetLeft - scrollLeft - clientWidth / 2) <= clientWidth &&
        this.isStale.get(button)?.(editor.frames[index], editor.findPage, view.level),
    );
    if (at < 0) return;
    paintStill(buttons[at].firstChild as HTMLCanvasElement, displayOf(editor, editor.frames[at]));
    this.drawIn(0);
  }

  private move(from: number, to: number): void {
    this.editor.editPage((page) => withSubpageMoved(page, from, to), to);
  }

  /** Until it is stopped, or anything is changed. */
  private play(): void {
    this.playing = this.editor.frames;
    this.subpageTimer.start(this.playing, this.editor.index);
    setPressed(element('play'), true);
  }

  private stop(): void {
    this.subpageTimer.stop();
    this.playing = undefined;
    setPressed(element('play'), false);
  }
}

// The subpages, as a row of thumbnails.
import { cycleSeconds } from '@edgefax/core/internal';
import type { Frame } from '@edgefax/core/pages';
import { type Editor, withBlankAfter, withCopyAfter, withSubpageDeleted, withSubpageMoved } from '@edgefax/editor';
import { create, element } from '../dom.ts';
import { paintStill } from '../preview.ts';
import { changeDetector } from './changes.ts';
import { setPressed } from './tools.ts';
import { displayOf, view } from './view.ts';

/** A thumbnail waits for a pause in the typing, and only so many are drawn at a time. */
const PAUSE_MS = 250;
const AT_A_TIME = 6;

export class Strip {
  private readonly editor: Editor;
  private readonly list = element('subpages');
  /** For each thumbnail, what it was drawn from. */
  private readonly drawn: unknown[][] = [];
  private drawing: number | undefined;
  private playing: { timer: number; frames: readonly Frame[] } | undefined;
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
  }

  show(): void {
    const { frames, index } = this.editor;
    if (this.playing && this.playing.frames !== frames) this.stop();
    clearTimeout(this.drawing);
    this.drawing = window.setTimeout(() => this.drawSome(), PAUSE_MS);
    if (!this.hasChanged(index, ...frames.map(({ number }) => number))) return;
    while (this.list.children.length > frames.length) this.list.lastElementChild?.remove();
    while (this.list.children.length < frames.length) this.list.append(this.thumbnail(this.list.children.length));
    this.drawn.length = Math.min(this.drawn.length, frames.length);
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
    return button;
  }

  private drawSome(): void {
    const { editor, drawn } = this;
    const stateOf = (at: number): unknown[] => [editor.frames[at], editor.findPage, view.level];
    const stale = [...editor.frames.keys()].filter((at) =>
      stateOf(at).some((part, index) => part !== drawn[at]?.[index]),
    );
    for (const at of stale.slice(0, AT_A_TIME)) {
      paintStill(this.list.children[at].firstChild as HTMLCanvasElement, displayOf(editor, editor.frames[at]));
      drawn[at] = stateOf(at);
    }
    if (stale.length > AT_A_TIME) this.drawing = window.setTimeout(() => this.drawSome());
  }

  private move(from: number, to: number): void {
    this.editor.editPage((page) => withSubpageMoved(page, from, to), to);
  }

  /** Until it is stopped, or anything is changed. */
  private play(): void {
    const { editor } = this;
    const timer = window.setTimeout(() => {
      editor.turnTo(editor.index + 1);
      this.play();
    }, 1000 * cycleSeconds(editor.frame.cycle));
    this.playing = { timer, frames: editor.frames };
    setPressed(element('play'), true);
  }

  private stop(): void {
    clearTimeout(this.playing?.timer);
    this.playing = undefined;
    setPressed(element('play'), false);
  }
}

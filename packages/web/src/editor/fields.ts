import type { Frame } from '@edgefax/core/pages';
import type { Editor } from '@edgefax/editor';
import { element } from '../dom.ts';
import { changeDetector } from './changes.ts';
import { takeKeyboard } from './keyboard.ts';

type Control = HTMLInputElement | HTMLSelectElement;

/** Controls that each show something of the subpage in hand, and change it. */
export class Fields {
  private readonly editor: Editor;
  private readonly readers = new Map<Control, (frame: Frame) => string>();
  /** What the subpage had when each was last filled in or applied. What has been typed since stays while that does. */
  private readonly shown = new Map<Control, string>();
  private readonly hasChanged = changeDetector();

  constructor(editor: Editor) {
    this.editor = editor;
  }

  /** `write` throws for a value that will not do. A box that is ticked has the value `true`. */
  bind(control: Control, read: (frame: Frame) => string, write: (frame: Frame, value: string) => Frame): void {
    const { editor } = this;
    const isBox = control instanceof HTMLInputElement && control.type === 'checkbox';
    const group = `field ${this.readers.size}`;
    const apply = (): void => {
      const value = isBox ? String(control.checked) : control.value;
      const isForAll = element<HTMLInputElement>('for-all').checked;
      editor.editPage(
        ({ frames }) => frames.map((frame, at) => (isForAll || at === editor.index ? write(frame, value) : frame)),
        editor.index,
        isBox ? undefined : group,
      );
      this.shown.set(control, read(editor.frame));
    };
    // What is typed counts at once, so that a reload cannot lose it; but half of a page number is no number.
    control.oninput = () => {
      if (control.dataset.whenWhole === undefined) apply();
    };
    control.onchange = () => {
      try {
        apply();
      } catch (error) {
        this.put(control);
        editor.say((error as Error).message);
      }
    };
    control.onkeydown = ({ key }: KeyboardEvent) => {
      if (key !== 'Enter') return true;
      takeKeyboard();
      return false;
    };
    this.readers.set(control, read);
  }

  show(): void {
    const { codes, ...rest } = this.editor.frame;
    if (!this.hasChanged(this.editor.findPage, ...Object.values(rest))) return;
    for (const [control, read] of this.readers) {
      const isTypedIn = control === document.activeElement && ['text', 'number'].includes(control.type);
      if (!isTypedIn || read(this.editor.frame) !== this.shown.get(control)) this.put(control);
    }
  }

  private put(control: Control): void {
    const value = this.readers.get(control)?.(this.editor.frame) ?? '';
    this.shown.set(control, value);
    if (control instanceof HTMLInputElement && control.type === 'checkbox') control.checked = value === 'true';
    else if (control.value !== value) control.value = value;
  }
}

// Keys go to a text area that cannot be seen, so that dead keys, input methods and a tablet's keyboard all work.
import { type Editor, pressKey, type Request } from '@edgefax/editor';
import { element } from '../dom.ts';

/** A tablet's keyboard sends no key for Backspace. It deletes this instead. */
const FILLER = '\u200b';

const keys = element<HTMLTextAreaElement>('keys');

export function takeKeyboard(): void {
  keys.focus({ preventScroll: true });
}

/** Whether typing is meant for the page, and not for a field, a dialog or a button. */
export const isForPage = ({ target }: Event): boolean => target === keys || target === document.body;

function reset(): void {
  keys.value = FILLER;
}

export function listenToKeyboard(editor: Editor, carryOut: (request: Request) => void): void {
  function press(key: Parameters<typeof pressKey>[1]): boolean {
    const result = pressKey(editor, key);
    if (typeof result === 'string') carryOut(result);
    return result !== false;
  }
  function takeText(): void {
    const text = keys.value;
    reset();
    if (text === '') press({ key: 'Backspace' });
    for (const char of text.replace(FILLER, '').normalize('NFC')) press({ key: char === '\n' ? 'Enter' : char });
  }

  document.addEventListener('keydown', (event) => {
    const { key, code, shiftKey: isShift, altKey, ctrlKey, metaKey } = event;
    // AltGr comes as Ctrl and Alt together on Windows.
    const isControl = (ctrlKey || metaKey) && !altKey;
    if (!isForPage(event)) {
      if (!isControl || key.toLowerCase() !== 's') return;
      event.preventDefault();
      if (document.querySelector('dialog[open]')) return;
      // Leaving a field is what makes its value count.
      takeKeyboard();
      carryOut('publish');
    } else if (!event.isComposing && key !== 'Process' && !(altKey && /^([a-z\d]|\w\w+)$/i.test(key))) {
      // With a Greek or Russian layout, Ctrl+Z has another letter.
      const letter = isControl && key > '\x7f' ? /^Key(\w)$/.exec(code)?.[1].toLowerCase() : undefined;
      if (press({ key: letter ?? key, code, isShift, isControl })) event.preventDefault();
      if (event.defaultPrevented && event.target !== keys && !document.querySelector('dialog[open]')) takeKeyboard();
    }
  });
  keys.addEventListener('input', (event) => (event as InputEvent).isComposing || takeText());
  keys.addEventListener('compositionend', takeText);
  // After a click on a button the keys are the page's again. Someone who came to it with Tab stays there.
  document.addEventListener('click', ({ target, detail }) => {
    const isControl = (target as Element).closest('button, summary, [type=checkbox]') !== null;
    if (detail > 0 && isControl && !document.querySelector('dialog[open]')) takeKeyboard();
  });
  editor.listen(() => {
    const { tool } = editor.brush;
    const mode = tool === 'codes' || tool === 'text' ? 'text' : 'none';
    if (keys.inputMode !== mode) keys.inputMode = mode;
  });
  reset();
  takeKeyboard();
}

// Cut, copy and paste. What is pasted may be a rectangle from any of our windows, a picture, an editor's URL or text.
import { readPages } from '@edgefax/core/formats';
import { frameFromJson, frameToJson } from '@edgefax/core/pages';
import {
  type Clip,
  clearSelection,
  copySelection,
  type Editor,
  pasteClip,
  pasteText,
  pasteTypeset,
  replacePage,
  replaceSubpage,
  textOfClip,
} from '@edgefax/editor';
import { openFile } from './files.ts';
import { isForPage } from './keyboard.ts';
import { reporting } from './reporting.ts';

const CLIP_TYPE = 'application/x-edgefax-cells';
const EDITOR_URL = /^(https?:\/\/[^#]*)?#[0-9a-f]{1,2}:[\w-]{100}/i;

/** For the buttons and for Esc v, which a browser does not let read its clipboard. */
let held: Clip | undefined;

/** Several, one to a line, are a carousel. */
function pasteUrls(editor: Editor, text: string): void {
  const { frames } = readPages(text.trim(), { format: 'edittf', page: editor.id }).pages[0];
  editor.say(frames.length > 1 ? replacePage(editor, frames) : replaceSubpage(editor, frames[0]));
}

function paste(editor: Editor, data: DataTransfer): unknown {
  const clip = data.getData(CLIP_TYPE);
  const text = data.getData('text/plain');
  if (clip) {
    const { frame, area } = JSON.parse(clip);
    return pasteClip(editor, { frame: frameFromJson(frame), area });
  }
  // A word processor puts a picture of its text beside the text.
  if (data.files.length > 0 && (text === '' || text.includes(data.files[0].name) || /^https?:\S+$/.test(text)))
    return openFile(editor, data.files[0]);
  return text
    .trim()
    .split(/\s+/)
    .every((word) => EDITOR_URL.test(word))
    ? pasteUrls(editor, text)
    : pasteTypeset(editor, text) || pasteText(editor, text);
}

/** It goes to the system's clipboard too, where the browser allows. */
export function copy(editor: Editor, isCutting: boolean): void {
  held = copySelection(editor);
  document.execCommand('copy');
  if (isCutting) clearSelection(editor);
  else editor.say('Copied.');
}

export function pasteHeld(editor: Editor): void {
  if (held) pasteClip(editor, held);
  else editor.say('Nothing has been copied here. Ctrl+V pastes from other programs.');
}

export function listenToClipboard(editor: Editor): void {
  function write(event: ClipboardEvent): boolean {
    const isOurs = isForPage(event) || event.target instanceof HTMLButtonElement;
    if (!isOurs || !event.clipboardData || (event.target === document.body && getSelection()?.toString())) return false;
    event.preventDefault();
    held = copySelection(editor);
    event.clipboardData.setData('text/plain', textOfClip(held));
    event.clipboardData.setData(CLIP_TYPE, JSON.stringify({ frame: frameToJson(held.frame), area: held.area }));
    return true;
  }
  document.addEventListener('copy', write);
  document.addEventListener('cut', (event) => write(event) && clearSelection(editor));
  document.addEventListener('paste', (event) => {
    const { clipboardData } = event;
    if (!isForPage(event) || !clipboardData) return;
    event.preventDefault();
    reporting(editor, () => paste(editor, clipboardData));
  });
  document.addEventListener('dragover', (event) => event.preventDefault());
  document.addEventListener('drop', (event) => {
    const file = event.dataTransfer?.files[0];
    if (!file) return;
    event.preventDefault();
    reporting(editor, () => openFile(editor, file));
  });
}

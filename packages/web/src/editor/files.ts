// Opening files and pictures, and saving.
import { drawPicture } from '@edgefax/core/compose';
import { describeWarning, FORMATS, readPages, writePage } from '@edgefax/core/formats';
import { isEnhanced } from '@edgefax/core/internal';
import { type Page, ROWS } from '@edgefax/core/pages';
import { type Editor, Refused, replacePage, replaceSubpage } from '@edgefax/editor';
import { ask } from '../ask.ts';
import { create, element } from '../dom.ts';
import { bitmapOf, isPicture } from '../pictures.ts';
import { gifOf } from './gif.ts';
import { view } from './view.ts';

const GIF = { name: 'gif', summary: 'An animated picture, with flashing and every subpage', contentType: 'image/gif' };

async function placePicture(editor: Editor, file: File): Promise<void> {
  const bitmap = await bitmapOf(file);
  const wantsOwnColours = element<HTMLInputElement>('own-colours').checked && isEnhanced(view.level);
  const isViewdata = editor.frame.viewdata !== undefined;
  const rectangle = editor.selection ?? { row: 1, column: 0, width: 40, height: ROWS - (isViewdata ? 3 : 2) };
  const options = {
    ...editor.around,
    rectangle,
    dither: element<HTMLInputElement>('dither').checked,
    level: wantsOwnColours && !isViewdata ? view.level : undefined,
  };
  editor.edit((before) => {
    const frame = { ...before, codes: before.codes.slice() };
    if (rectangle.width < 2) throw new Refused('A picture needs a selection that is at least 2 cells wide.');
    drawPicture(frame, bitmap, options);
    return frame;
  });
}

async function choosePage(pages: Page[], wanted: string): Promise<Page | undefined> {
  if (pages.length === 1) return pages[0];
  const options = pages.map(({ id, frames }, index) =>
    create('option', { value: `${index}`, selected: id === wanted }, `${id} ${frames[0].description}`),
  );
  let chosen: Page | undefined;
  await ask({
    title: 'Which page?',
    body: [create('label', {}, `The file has ${pages.length}`, create('select', { name: 'page' }, ...options))],
    action: 'Open',
    answer: ({ page }) => {
      chosen = pages[Number(page)];
    },
  });
  return chosen;
}

/** A file of one frame takes the place of the subpage in hand, and any other that of the page. */
export async function openFile(editor: Editor, file: File): Promise<void> {
  if (isPicture(file)) return placePicture(editor, file);
  const bytes = new Uint8Array(await file.arrayBuffer());
  const { pages, warnings, format } = readPages(bytes, { file: file.name, defaultPage: editor.id });
  const page = await choosePage(pages, editor.id);
  if (!page) return;
  const isScratch = !new URLSearchParams(location.search).get('service');
  if (isScratch) {
    editor.id = page.id;
    editor.findPage = (id) => pages.find((each) => each.id === id);
  }
  const isOne = page.frames.length === 1 && FORMATS.find(({ name }) => name === format)?.holds === 'frame';
  const loss = isOne ? replaceSubpage(editor, page.frames[0]) : replacePage(editor, page.frames);
  const more = warnings.length > 1 ? ` (and ${warnings.length - 1} more)` : '';
  const said =
    warnings.length > 0 ? describeWarning({ file: file.name, ...warnings[0] }) + more : `Opened ${file.name}.`;
  editor.say(`${said} ${loss}`.trimEnd());
}

function download(name: string, content: string | Uint8Array, type: string): void {
  const href = URL.createObjectURL(new Blob([content as BlobPart], { type }));
  create('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

function save(editor: Editor, name: string): void {
  const { id, frame, frames, findPage } = editor;
  const format = FORMATS.find((each) => each.name === name);
  if (!format) {
    download(`P${id}.gif`, gifOf(editor), GIF.contentType);
    return;
  }
  const isOne = format.holds === 'frame';
  const content = writePage(isOne ? { id, frames: [frame] } : editor.page, name, { ...view, findPage, current: true });
  const part = isOne && frames.length > 1 ? `-${frame.number}` : '';
  download(`P${id}${part}.${format.extensions[0] ?? name}`, content, format.contentType);
}

let lastFormat: string | undefined;

export function askToSave(editor: Editor): Promise<void> {
  const formats = [GIF, ...FORMATS.filter(({ write }) => write)].sort((a, b) => a.name.localeCompare(b.name));
  const usual = lastFormat ?? (editor.frame.viewdata ? 'json' : 'tti');
  const options = formats.map(({ name, summary }) =>
    create('option', { value: name, selected: name === usual }, `${name}: ${summary}`),
  );
  return ask({
    title: 'Save a file',
    body: [
      create('label', {}, 'Format', create('select', { name: 'format' }, ...options)),
      create(
        'p',
        {},
        'A json file keeps everything, and so does tti for a teletext page. A picture is of the page as it is shown now.',
      ),
    ],
    action: 'Save',
    answer({ format }) {
      lastFormat = format;
      save(editor, format);
    },
  });
}

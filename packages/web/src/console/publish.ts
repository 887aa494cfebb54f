// Files are read here in the browser, by the same code as everywhere else, so nothing is sent until it has been seen.
import type { PageStatus } from '@edgefax/client';
import { describeRefusedSetting, fetchLinked, importSettings, uploadPages } from '@edgefax/client';
import { drawPicture, type PictureOptions } from '@edgefax/core/compose';
import { decodeDisplay } from '@edgefax/core/display';
import { type Collection, describeWarning, type InputFile, readCollection } from '@edgefax/core/formats';
import { describeTaken, encodingNamed, forced, PAGE_ID_RULE, settingsProblem } from '@edgefax/core/internal';
import { createFrame, type Frame, parsePageId } from '@edgefax/core/pages';
import { create } from '../dom.ts';
import { bitmapOf, isPicture } from '../pictures.ts';
import { preview } from '../preview.ts';
import type { Context, Section } from './api.ts';
import { attempt, button, field, form, tell, type Values, valuesOf } from './parts.ts';

const PREVIEWS = 12;
const FORCE = 'The files are whole';

/** Drawing takes a second or two, so typing a page number must not start it again. */
let lastPicture: { file: File; options: string; frame: Promise<Frame> } | undefined;

async function frameOfPicture(file: File, options: PictureOptions): Promise<Frame> {
  const frame = createFrame();
  drawPicture(frame, await bitmapOf(file), options);
  return frame;
}

async function pictureCollection(file: File, page: string | undefined, values: Values): Promise<Collection> {
  const level = values.colours ? '2.5' : '1';
  const options: PictureOptions = { dither: Boolean(values.dither), separated: Boolean(values.separated), level };
  if (lastPicture?.file !== file || lastPicture.options !== JSON.stringify(options))
    lastPicture = { file, options: JSON.stringify(options), frame: frameOfPicture(file, options) };
  const frame = await lastPicture.frame;
  const pages = [
    { id: page ?? '', frames: [frame], mode: 'whole' as const, partial: false, isCutShort: false, files: [file.name] },
  ];
  return { pages, settings: {}, warnings: [], errors: [], ignored: [] };
}

async function read(files: File[], values: Values): Promise<Collection> {
  const page = values.page === undefined ? undefined : parsePageId(values.page);
  if (values.page !== undefined && page === undefined) throw new Error(`Page: ${PAGE_ID_RULE}.`);
  if (values.url !== undefined)
    return readCollection(
      [{ path: 'The URL', named: true, read: () => new TextEncoder().encode(String(values.url)) }],
      {
        page,
        defaultPage: '',
      },
    );
  if (files.length === 1 && isPicture(files[0])) return pictureCollection(files[0], page, values);
  const inputs = files.map(async (file): Promise<InputFile> => {
    const content = await file.arrayBuffer().catch(() => undefined);
    if (!content) throw new Error(`${file.name} cannot be read. Zip a folder to drop it.`);
    const bytes = new Uint8Array(content);
    return { path: file.name, named: files.length === 1, read: () => bytes };
  });
  const { encoding } = values;
  if (encoding && !encodingNamed(encoding))
    throw new Error(`Encoding: "${encoding}" is not known. Try one such as windows-1250.`);
  const pid = values.pid === undefined ? undefined : Number(values.pid);
  if (Number.isNaN(pid)) throw new Error('PID: it must be a number, such as 256 or 0x100.');
  return readCollection(await Promise.all(inputs), {
    page,
    encoding,
    pid,
    ...(files.length === 1 && { defaultPage: '' }),
  });
}

async function send({ service, client }: Context, collection: Collection, isForced: boolean): Promise<void> {
  const { pages, settings } = collection;
  const problem = settingsProblem(collection);
  if (problem) throw new Error(problem);
  if (pages.some(({ id }) => id === '')) throw new Error('Give it a page number first.');
  const notes =
    Object.keys(settings).length > 0 ? (await importSettings(client, settings)).map(describeRefusedSetting) : [];
  const statuses: PageStatus[] = [];
  const outgoing = isForced ? pages.map((page) => ({ ...page, mode: forced(page.mode) })) : pages;
  await uploadPages(client, outgoing, {
    stored({ id }, status, takenFrom) {
      if (takenFrom) notes.push(describeTaken(id, takenFrom));
      statuses.push(status);
      tell(`Sent ${statuses.length} of ${pages.length}…`);
    },
  }).catch((error: Error) => {
    const sent = statuses.length > 0 ? `Stopped after ${statuses.length} of ${pages.length} pages: ` : '';
    throw new Error(sent + error.message.replace(/say so with .*/, `tick “${FORCE}”.`));
  });
  const live = pages.filter((_, index) => statuses[index] === 'added' || statuses[index] === 'changed');
  const countOf = (wanted: PageStatus): number => statuses.filter((status) => status === wanted).length;
  tell(
    `Published ${live.length === 1 ? `page ${live[0].id}` : `${live.length} pages`}. `,
    countOf('unchanged') > 0 ? `Already stored: ${countOf('unchanged')}. ` : '',
    countOf('backdated') > 0 ? `Older than what is on show, so put into history: ${countOf('backdated')}. ` : '',
    ...notes.map((note) => `Note: ${note}. `),
    create('a', { href: `/?service=${service}&page=${pages[0].id}` }, 'View'),
  );
}

async function describe(context: Context, collection: Collection, isForced: boolean): Promise<Node[]> {
  const { pages, warnings, errors, ignored, settings } = collection;
  const notes = [
    ...errors.map((error) => create('li', { className: 'error' }, describeWarning(error))),
    ...warnings.slice(0, 20).map((warning) => create('li', {}, describeWarning(warning))),
    ...ignored.slice(0, 5).map((file) => create('li', {}, `${file} is not a page, and is left out`)),
    ...(Object.keys(settings).length > 0
      ? [create('li', {}, `Settings that come with it: ${Object.keys(settings).join(', ')}`)]
      : []),
  ];
  const shown = await Promise.all(
    pages.slice(0, PREVIEWS).map(async ({ id, frames }) => {
      const findPage = await fetchLinked(context.client, { id, frames: frames.slice(0, 1) }, pages).catch(
        () => undefined,
      );
      const caption = `${id ? `Page ${id}` : 'No page number yet'}${frames.length > 1 ? `, ${frames.length} subpages` : ''}`;
      return preview(decodeDisplay(frames[0], { page: id, findPage }), caption);
    }),
  );
  const publish = button(
    `Publish ${pages.length} page${pages.length === 1 ? '' : 's'}`,
    () => send(context, collection, isForced),
    'primary',
  );
  return [
    ...(pages.length > 0 ? [create('p', {}, publish)] : []),
    create('ul', { hidden: notes.length === 0 }, ...notes),
    create('div', { className: 'previews' }, ...shown),
  ];
}

export const publish: Section = async (context) => {
  let files: File[] = [];
  /** Counts previews, so that a slow one cannot replace a later. */
  let turns = 0;
  const result = create('div');
  const input = (name: string): HTMLInputElement => inputs.elements.namedItem(name) as HTMLInputElement;
  async function show(): Promise<void> {
    const values = valuesOf(inputs);
    result.replaceChildren();
    tell();
    const turn = ++turns;
    if (files.length === 0 && !values.url) return;
    const nodes = await describe(context, await read(files, values), Boolean(values.force));
    if (turn === turns) result.replaceChildren(...nodes);
  }
  function take(given: FileList | null | undefined): void {
    files = [...(given ?? [])];
    input('url').value = '';
    attempt(show);
  }
  const inputs = form(
    'Publish',
    [
      field('Drop page files, a zip or a picture here', { type: 'file', name: 'files', multiple: true }),
      field('Or paste an edit.tf or zxnet URL', { name: 'url' }),
      field('Page, if the file has none', { name: 'page' }),
      field('Encoding, if not Unicode', { name: 'encoding', placeholder: 'guessed' }),
      field('PID, of a .ts file', { name: 'pid', placeholder: 'found' }),
      field('Dither', { type: 'checkbox', name: 'dither' }),
      field('Half tones', { type: 'checkbox', name: 'separated' }),
      field('Own colours (Level 2.5)', { type: 'checkbox', name: 'colours' }),
      field(FORCE, { type: 'checkbox', name: 'force' }),
    ],
    'Preview',
    show,
  );
  inputs.oninput = ({ target }) => (target === input('files') ? take(input('files').files) : attempt(show));
  const { signal } = context;
  document.addEventListener('dragover', (event) => event.preventDefault(), { signal });
  document.addEventListener(
    'drop',
    (event) => {
      if (!event.dataTransfer?.files.length) return;
      event.preventDefault();
      take(event.dataTransfer.files);
    },
    { signal },
  );
  return [inputs, result];
};

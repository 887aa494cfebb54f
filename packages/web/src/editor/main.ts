import '../no-eval.ts';
import {
  clearSubpage,
  deleteRow,
  doubleRow,
  insertRow,
  placedAt,
  type Request,
  replacePage,
  shiftSelection,
} from '@edgefax/editor';
import { create, element } from '../dom.ts';
import { editorAddress, pageNumberIn } from '../page-number.ts';
import { afterFrame, beforeFrame } from '../soon.ts';
import { copy, listenToClipboard, pasteHeld } from './clipboard.ts';
import { Fields } from './fields.ts';
import { askToSave, openFile } from './files.ts';
import { listenToKeyboard, takeKeyboard } from './keyboard.ts';
import { bindPalette } from './palette.ts';
import { listenToPointer } from './pointer.ts';
import { bindProperties } from './properties.ts';
import { listenToPublishing, publish, showPublishing } from './publishing.ts';
import { reporting } from './reporting.ts';
import { openSession, type Session, sayUntilPublished, scratchFrames } from './session.ts';
import { Stage } from './stage.ts';
import { showStatus } from './status.ts';
import { Strip } from './strip.ts';
import { listenToTools, showHistory, showTools, toggleView } from './tools.ts';

function listenToActions(session: Session): void {
  const { editor } = session;
  const file = element<HTMLInputElement>('file');
  const requests: Record<Request, () => unknown> = {
    publish: () => publish(session).finally(takeKeyboard),
    save: () => askToSave(editor).finally(takeKeyboard),
    help: () => element<HTMLDialogElement>('help').showModal(),
    codes: () => toggleView(editor, 'codes'),
    grid: () => toggleView(editor, 'grid'),
    reveal: () => toggleView(editor, 'reveal'),
    cut: () => copy(editor, true),
    copy: () => copy(editor, false),
    paste: () => pasteHeld(editor),
  };
  const actions: Record<string, () => unknown> = {
    ...requests,
    open: () => file.click(),
    undo: () => editor.undo(),
    redo: () => editor.redo(),
    'insert-row': () => insertRow(editor),
    'delete-row': () => deleteRow(editor),
    'double-row': () => doubleRow(editor),
    clear: () => clearSubpage(editor),
    left: () => shiftSelection(editor, -1, 0),
    right: () => shiftSelection(editor, 1, 0),
    up: () => shiftSelection(editor, 0, -1),
    down: () => shiftSelection(editor, 0, 1),
  };
  for (const button of document.querySelectorAll<HTMLElement>('[data-action]'))
    button.onclick = () => reporting(editor, actions[button.dataset.action ?? '']);
  file.onchange = async () => {
    const [chosen] = file.files ?? [];
    if (chosen) await reporting(editor, () => openFile(editor, chosen));
    file.value = '';
    takeKeyboard();
  };
  element('help').onclose = takeKeyboard;
  listenToKeyboard(editor, (request) => reporting(editor, requests[request]));
}

/** In a service, another number opens that page. On the scratch pad it is this page's, for the files that are saved. */
function listenToPageNumber({ editor, service }: Session): void {
  const number = element<HTMLInputElement>('page');
  number.onkeydown = ({ key }) => {
    if (key === 'Enter') takeKeyboard();
    return key !== 'Enter';
  };
  number.onchange = () =>
    reporting(editor, () => {
      const id = pageNumberIn(number.value);
      if (service) return location.assign(editorAddress(service, id));
      editor.id = id;
      editor.editPage(({ frames }) => frames.map((frame) => placedAt(frame, id, frame.number)));
    });
}

function showPlace({ editor, service }: Session): void {
  const number = element<HTMLInputElement>('page');
  if (document.activeElement !== number && number.value !== editor.id) number.value = editor.id;
  const title = `${editor.id} · ${service ?? 'Scratch pad'} · Edgefax editor`;
  if (document.title !== title) document.title = title;
}

function bringScratch(session: Session, service: string): void {
  const { editor, publisher } = session;
  const frames = scratchFrames();
  history.replaceState(null, '', editorAddress(service, editor.id));
  if (publisher?.hasChanges)
    editor.say('This page has unpublished work of its own, so yours has stayed on the scratch pad.');
  else if (frames) {
    replacePage(editor, frames);
    sayUntilPublished(session, `This is from the scratch pad. Publish makes it page ${editor.id}.`);
  }
}

function start(session: Session, query: URLSearchParams): void {
  const { editor, service } = session;
  element('editor').hidden = false;
  const stage = new Stage(editor);
  const strip = new Strip(editor);
  const fields = new Fields(editor);
  bindProperties(editor, fields);
  bindPalette(editor, fields);
  for (const listen of [listenToTools, listenToPointer, listenToClipboard]) listen(editor);
  for (const listen of [listenToActions, listenToPublishing, listenToPageNumber]) listen(session);
  if (service) {
    element('service').textContent = service;
    element<HTMLAnchorElement>('service').href = `/console/?${new URLSearchParams({ service })}`;
    element<HTMLAnchorElement>('home').href = `/?${new URLSearchParams({ service, page: editor.id })}`;
  }

  editor.listen(
    beforeFrame(() => {
      stage.draw();
      showTools(editor, stage.display);
      showPlace(session);
      strip.show();
      fields.show();
    }),
  );
  // A change to any text or mark costs the frame a layout, and the painting of that part of the window.
  editor.listen(
    afterFrame(() => {
      stage.markUnmet();
      showStatus(session, stage.display);
      showHistory(editor);
      showPublishing(session);
    }),
  );
  editor.index = Math.max(
    0,
    editor.frames.findIndex(({ number }) => `${number}` === query.get('frame')),
  );
  editor.note ||= 'Just type, or choose a colour to paint in.';
  if (service && query.get('from') === 'scratch') bringScratch(session, service);
  editor.changed();
}

const query = new URLSearchParams(location.search);
const session = await openSession(query).catch((error: Error) => {
  const signIn = `/console/?${new URLSearchParams({ service: query.get('service') ?? '' })}`;
  element('failure').replaceChildren(
    create('p', { className: 'error' }, error.message),
    create(
      'p',
      {},
      create('a', { href: signIn }, 'Sign in at the console'),
      ', or use the ',
      create('a', { href: '/editor/' }, 'scratch pad'),
      '.',
    ),
  );
});
if (session) start(session, query);

// Where the page comes from and goes to: a service, or only this browser.
import { Client, fetchLinked, hasStatus, listPageIds, Refusal } from '@edgefax/client';
import { mayEdit } from '@edgefax/core/internal';
import { createFrame, type Frame } from '@edgefax/core/pages';
import { contentOf, type Draft, Drafts, Editor, Publisher, remotePage } from '@edgefax/editor';
import { Service } from '@edgefax/screen';
import { pageNumberIn } from '../page-number.ts';
import { beforeFrame } from '../soon.ts';
import { storedToken, storedWindow } from '../stored.ts';
import { changeDetector } from './changes.ts';

const SCRATCH = 'scratch';
const RELIST_MS = 3000;

export interface Session {
  editor: Editor;
  /** Undefined on the scratch pad. */
  service?: string;
  publisher?: Publisher;
  mayPublish: boolean;
  /** The service's pages, once they are known. */
  pages?: Set<string>;
  /** False if the browser will not store the draft. */
  isKept: boolean;
}

/** `randomUUID` is only for https pages, and a server on the home network has none. */
const thisWindow = crypto.getRandomValues(new Uint32Array(2)).join('-');
const replacedWindow = storedWindow.get();

/** Undefined where the browser refuses storage. */
function draftsOf(name: string): Drafts | undefined {
  try {
    return new Drafts(localStorage, name, thisWindow);
  } catch {
    return undefined;
  }
}

function keepDrafts(session: Session, drafts: Drafts | undefined, current: () => Draft | undefined): void {
  let hasChanged = changeDetector();
  function save(): void {
    const draft = current();
    if (draft && drafts?.isBorrowing && !session.editor.history.canUndo) return;
    if (!hasChanged(draft?.page, draft?.frames, draft?.base, draft?.sent)) return;
    const wasKept = session.isKept;
    try {
      drafts?.save(draft);
      session.isKept = drafts !== undefined || draft === undefined;
    } catch {
      session.isKept = false;
    }
    if (session.isKept !== wasKept) session.editor.changed();
  }
  session.editor.listen(beforeFrame(save));
  addEventListener('pagehide', save);
  // Another window has gone on from this one's draft, and taken it for an abandoned one.
  addEventListener('storage', ({ key }) => {
    if (key !== null && key !== drafts?.key) return;
    hasChanged = changeDetector();
    save();
  });
  addEventListener('beforeunload', (event) => session.isKept || event.preventDefault());
  storedWindow.set(thisWindow);
}

function openScratch(): Session {
  const drafts = draftsOf(SCRATCH);
  const draft = drafts?.open(replacedWindow);
  const editor = new Editor({ id: draft?.page ?? '100', frames: [...(draft?.frames ?? [createFrame()])] });
  const session = { editor, mayPublish: false, isKept: true };
  const others = (drafts?.count ?? 0) - 1;
  if (others > 0) editor.note = `Other tabs have left ${others} more. Clear this one and reload to have the next.`;
  const base = { frames: [], tag: undefined };
  const blank = contentOf(createFrame());
  keepDrafts(session, drafts, () =>
    editor.frames.some((frame) => contentOf(frame) !== blank)
      ? { page: editor.id, frames: editor.frames, base }
      : undefined,
  );
  return session;
}

/** What this tab last had on the scratch pad. */
export const scratchFrames = (): readonly Frame[] | undefined => draftsOf(SCRATCH)?.find(replacedWindow)?.draft.frames;

/** A server that is away cannot say, and will refuse for itself if it must. */
async function mayPublishTo(service: string): Promise<boolean> {
  if (storedToken.get() === undefined) return false;
  try {
    return mayEdit(await new Client(location.origin, storedToken.get()).call('GET', '/v1/token'), service);
  } catch (error) {
    if (hasStatus(error, 401)) storedToken.set(undefined);
    return !(error instanceof Refusal && error.status < 500);
  }
}

/** Keeps up with the rest of the service: which pages it has, and those that this one draws on. */
function follow(session: Session, publisher: Publisher, service: Service): void {
  const { editor } = session;
  const { client } = service;
  const asked = new Set<string>();
  let relisting: number | undefined;
  async function link(): Promise<void> {
    const findPage = await fetchLinked(client, editor.page, [], session.pages);
    editor.findPage = (id) => {
      asked.add(id);
      return id === editor.id ? editor.page : findPage(id);
    };
    editor.changed();
  }
  async function list(): Promise<void> {
    relisting = undefined;
    session.pages = new Set(await listPageIds(client));
    editor.changed();
  }
  // These only inform, and are tried again when the socket comes back.
  const quietly = (work: () => Promise<void>): Promise<void> => work().catch(() => undefined);
  const refresh = (): Promise<void> => quietly(list).then(() => quietly(link));
  service.watch((event) => {
    if (event.type === 'resumed') {
      publisher.hear();
      refresh();
    }
    if (event.type !== 'changed') return;
    const others = event.pages.filter((id) => id !== editor.id);
    if (others.length < event.pages.length) publisher.hear(event.revision);
    if (others.some((id) => asked.has(id))) refresh();
    else if (others.length > 0 && relisting === undefined)
      relisting = window.setTimeout(() => quietly(list), RELIST_MS);
  });
}

export function sayUntilPublished({ editor, publisher }: Session, note: string): void {
  editor.say(note);
  editor.listen(() => {
    if (editor.note === note && !publisher?.hasChanges) editor.note = '';
  });
}

async function openPage(name: string, page: string): Promise<Session> {
  const mayPublish = await mayPublishTo(name);
  const service = Service.at(encodeURIComponent(name), storedToken.get());
  const remote = remotePage(service.client, page);
  const drafts = draftsOf(`${encodeURIComponent(name)}/${page}`);
  const draft = drafts?.open(replacedWindow);
  const base = draft?.base ?? (await remote.read());
  const frames = draft?.frames ?? base.frames;
  const editor = new Editor({ id: page, frames: frames.length > 0 ? [...frames] : [createFrame()] });
  const publisher = new Publisher(editor, remote, { base, sent: draft?.sent });
  const session = { editor, service: name, publisher, mayPublish, isKept: true };
  keepDrafts(session, drafts, () => publisher.draft);
  follow(session, publisher, service);
  if (draft) {
    sayUntilPublished(session, 'This is your unpublished work, as you left it.');
    publisher.hear();
  }
  return session;
}

export async function openSession(query: URLSearchParams): Promise<Session> {
  const service = query.get('service');
  return service ? openPage(service, pageNumberIn(query.get('page') ?? '100')) : openScratch();
}

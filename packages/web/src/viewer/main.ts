import { Client, hasStatus, Refusal } from '@edgefax/client';
import { LEVELS } from '@edgefax/core/display';
import { editorUrl } from '@edgefax/core/formats';
import { messageFrame, PageLayer, Screen } from '@edgefax/screen';
import { Caller } from '@edgefax/screen/caller';
import * as enhanced from '@edgefax/screen/enhanced';
import { keepApp, keepOnly, replicateServices } from '@edgefax/screen/memory';
import { create, element } from '../dom.ts';
import { editorAddress } from '../page-number.ts';
import { afterFrame } from '../soon.ts';
import { storedLevel, storedService, storedSmooth, storedToken } from '../stored.ts';
import { addressOf, currentPlace, type Place, recordPlace } from './address.ts';
import { startCasting } from './casting/index.ts';
import { Mirror } from './casting/mirror.ts';
import { listenToControls, showControls } from './controls.ts';
import { clearSearch, listenToSearch } from './search.ts';
import { listenToTimeline, showTimeline } from './timeline.ts';
import { listenToTyping, showTyping } from './typing.ts';

const RETRY_MS = 3000;

const screen = new Screen(
  element('screen'),
  async () => ({ Caller }),
  async () => enhanced,
);
replicateServices(screen, () => keepApp('/'));
const layer = new PageLayer(element('links'), element('text'), (page) =>
  addressOf({ service: screen.state.service, page, at: screen.tuned?.navigator.at }),
);
const mirror = new Mirror(screen, (cause) => screen.complain(cause));
const services = element<HTMLSelectElement>('services');
/** While Back or Forward is being obeyed, the address is ahead of the screen and must be left alone. */
let opening = 0;

let retry: number | undefined;

async function open(place: Place): Promise<void> {
  clearTimeout(retry);
  opening++;
  try {
    const { service = await firstService(), page, frame, at } = place;
    if (service) await asVisitor((token) => screen.tune(service, page, { frame, at, token }));
    else screen.show(messageFrame('No services yet', 'Add one with: edgefax import FOLDER --service NAME'));
  } catch (error) {
    // A tuner tries again by itself.
    if (!screen.tuned?.navigator.failure) {
      screen.show(messageFrame('No signal', (error as Error).message));
      if (!(error instanceof Refusal && error.status < 500)) retry = window.setTimeout(() => open(place), RETRY_MS);
    }
  }
  opening--;
  if (screen.tuned?.settings.private === false) storedService.set(screen.tuned.name);
  show();
  if (services.options.length === 0) listServices().catch(() => undefined);
}

function show(): void {
  const { state, tuned } = screen;
  layer.update(screen);
  showControls(screen);
  showTyping(screen);
  element('offline').hidden = !tuned?.service.memory?.isOffline;
  if (!tuned || opening > 0) return;
  const { frame, pageId, at } = tuned.navigator;
  recordPlace({ service: tuned.name, page: pageId, frame: state.hold ? state.frame : undefined, at });
  showTimeline(screen);
  element<HTMLAnchorElement>('console').href = `/console/?service=${tuned.name}`;
  element<HTMLAnchorElement>('edit').href =
    `${editorAddress(tuned.name, pageId)}${frame && frame.number > 1 ? `&frame=${frame.number}` : ''}`;
  document.title = `${pageId} ${frame?.description ?? ''} · ${tuned.settings.title}`;
  if (document.activeElement !== services) services.value = tuned.name;
  element<HTMLAnchorElement>('editor').href = frame ? editorUrl(pageId, frame) : 'https://edit.tf/';
  mirror.push();
}

async function press(key: string): Promise<void> {
  await screen.press(key).catch(() => undefined);
  if (key === 'smooth') storedSmooth.set(String(screen.state.smooth));
  if (key === 'level') storedLevel.set(screen.state.level);
}

/** Does nothing if it is not a level. */
function setLevel(wanted: string | null | undefined): void {
  screen.set({ level: LEVELS.find((level) => level === wanted) });
}

/** A token that has been revoked is dropped, and the visitor goes on without it. */
function asVisitor<T>(ask: (token: string | undefined) => Promise<T>): Promise<T> {
  return ask(storedToken.get()).catch((error) => {
    if (!hasStatus(error, 401)) throw error;
    storedToken.set(undefined);
    return ask(storedToken.get());
  });
}

async function listServices(): Promise<void> {
  const list = await asVisitor((token) => new Client(location.origin, token).call('GET', '/v1/services'));
  services.replaceChildren(...list.services.map(({ service, title }) => create('option', { value: service }, title)));
  services.hidden = list.services.length === 0;
  if (screen.tuned) services.value = screen.tuned.name;
  const names = list.services.filter((each) => !each.private).map(({ service }) => service);
  if (!names.includes(storedService.get() ?? '')) storedService.set(names[0]);
  keepOnly(names);
}

/** Without the network, it is the last public one that was shown, and so held. */
async function firstService(): Promise<string | undefined> {
  if (services.options.length === 0)
    await listServices().catch((error) => storedService.get() ?? Promise.reject(error));
  return services.options.length > 0 ? services.value : storedService.get();
}

const first = currentPlace();
const offeredCode = new URLSearchParams(location.search).get('pair');
// Its requests go out before anything is drawn.
const opened = open(first);

screen.set({ smooth: storedSmooth.get() !== 'false' });
setLevel(new URLSearchParams(location.search).get('level') ?? storedLevel.get());
// The picture is not kept waiting for the address, the links and the controls.
screen.onchange = afterFrame(show);
element('level').addEventListener('change', () => {
  const choice = element<HTMLSelectElement>('level');
  setLevel(choice.value);
  storedLevel.set(choice.value);
  choice.blur();
});
listenToTyping(press);
listenToSearch(screen, open);
listenToTimeline(screen, (at) => open({ ...currentPlace(), at }));
listenToControls(screen, press, (page) => screen.tuned?.navigator.go(page));
services.addEventListener('change', () => {
  open({ service: services.value });
  services.blur();
  clearSearch();
});
window.addEventListener('popstate', () => open(currentPlace()));

await opened;
startCasting(mirror, offeredCode, first.service === undefined);

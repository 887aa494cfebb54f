import { Client, hasStatus, Refusal } from '@edgefax/client';
import { LEVELS } from '@edgefax/core/display';
import { editorUrl } from '@edgefax/core/formats';
import { messageFrame, PageLayer, Screen } from '@edgefax/screen';
import { Caller } from '@edgefax/screen/caller';
import * as enhanced from '@edgefax/screen/enhanced';
import { create, element } from '../dom.ts';
import { editorAddress } from '../page-number.ts';
import { storedLevel, storedSmooth, storedToken } from '../stored.ts';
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
    if (services.options.length === 0) await listServices();
    const { service = services.value, page, frame, at } = place;
    if (service) await screen.tune(service, page, { frame, at, token: storedToken.get() });
    else screen.show(messageFrame('No services yet', 'Add one with: edgefax import FOLDER --service NAME'));
  } catch (error) {
    // A tuner tries again by itself.
    if (!screen.tuned?.navigator.failure) {
      screen.show(messageFrame('No signal', (error as Error).message));
      if (!(error instanceof Refusal && error.status < 500)) retry = window.setTimeout(() => open(place), RETRY_MS);
    }
  }
  opening--;
  show();
}

function show(): void {
  const { state, tuned } = screen;
  layer.update(screen);
  showControls(screen);
  showTyping(screen);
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

async function listServices(): Promise<void> {
  const fetchList = () => new Client(location.origin, storedToken.get()).call('GET', '/v1/services');
  const list = await fetchList().catch((error) => {
    if (!hasStatus(error, 401)) throw error;
    storedToken.set(undefined);
    return fetchList();
  });
  services.replaceChildren(...list.services.map(({ service, title }) => create('option', { value: service }, title)));
  services.hidden = list.services.length === 0;
}

screen.set({ smooth: storedSmooth.get() !== 'false' });
setLevel(new URLSearchParams(location.search).get('level') ?? storedLevel.get());
screen.onchange = show;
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

const first = currentPlace();
const offeredCode = new URLSearchParams(location.search).get('pair');
await open(first);
startCasting(mirror, offeredCode, first.service === undefined);

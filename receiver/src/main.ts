import './polyfills.ts';
import type { ScreenReply } from '@edgefax/core/protocols';
import { Display, keyOf, Screen } from '@edgefax/screen';
import { Caller } from '@edgefax/screen/caller';
import { keepApp, replicateServices } from '@edgefax/screen/memory';
import { isCastDevice, startCast, stayOpen } from './cast.ts';
import { Controller } from './controller.ts';
import { idleCells } from './idle.ts';
import { acceptInvitation, isInvited } from './invitation.ts';
import { remember, rememberShowing, restoreShowing } from './memory.ts';
import { Pairing } from './pairing.ts';

/** How long an invited screen waits for its sender's page, before it shows a code like any other. */
const SENDER_MS = 15_000;

/** Levels 2.5 and 3.5, which a Chromecast need not fetch until a page has them, or it holds a service. */
const ENHANCED = new URL('enhanced.js', location.href).href;

const element = <T extends HTMLElement>(id: string): T => document.getElementById(id) as T;
const query = new URLSearchParams(location.search);

if (query.has('unpair')) {
  remember('key', undefined);
  remember('showing', undefined);
  history.replaceState(null, '', location.pathname);
}

const screen = new Screen(
  element('screen'),
  async () => ({ Caller }),
  () => import(ENHANCED),
);
replicateServices(screen, () => keepApp('/receiver/'));
const idle = new Display(element('idle'));
let send = (_reply: ScreenReply): void => undefined;
const controller = new Controller(screen, (reply) => send(reply));
let pairing: Pairing | undefined;
let isAwaitingSender = false;
/** Whether the viewer has asked for the pairing code while a page is up. */
let isCodeAsked = false;
/** While the page that the address names is on its way, the idle picture and its code would only hold it up. */
let isTuning = Boolean(query.get('service'));

function showIdle(): void {
  const isIdle = (screen.state.mode === 'idle' && !isTuning) || isCodeAsked;
  const view = isAwaitingSender && !isCodeAsked ? undefined : pairing?.view;
  pairing?.showCode(isIdle && view !== undefined);
  element('idle').style.visibility = isIdle ? '' : 'hidden';
  element('glass').style.visibility = isCodeAsked ? 'hidden' : '';
  element('code').textContent = isIdle && view?.code ? `Pairing code ${view.code}` : '';
  if (isIdle) idle.show(idleCells(view), {});
}

let shown = '';
screen.onchange = () => {
  controller.report();
  element('offline').hidden = !screen.tuned?.service.memory?.isOffline;
  const { mode, service, page } = screen.state;
  if (isTuning && (mode !== 'idle' || screen.hasOverlay)) [isTuning, shown] = [false, ''];
  if (pairing && mode !== 'idle') rememberShowing(screen, controller.carousel);
  if (shown === `${mode} ${service} ${page} ${controller.shows}`) return;
  shown = `${mode} ${service} ${page} ${controller.shows}`;
  isCodeAsked = false;
  showIdle();
};

function press(event: KeyboardEvent): void {
  // A Google TV remote has only arrows and a middle button, so that one reveals.
  const key = keyOf(event, screen) ?? (event.key === 'Enter' ? 'reveal' : undefined);
  if (pairing && key === undefined && (event.key === 'p' || event.key === 'ContextMenu')) {
    isCodeAsked = !isCodeAsked;
    showIdle();
  } else if (key && screen.state.mode !== 'idle') {
    event.preventDefault();
    screen.press(key).catch(() => undefined);
  }
}
// In the capture phase, since Google's framework may focus an element that keeps keys to itself.
window.addEventListener('keydown', press, true);

const complain = (error: Error): void => screen.complain(error.message);

function pair(key?: string): void {
  const made = new Pairing(controller, showIdle, key);
  pairing = made;
  send = (reply) => made.send(reply);
  if (!query.has('service') && key === undefined) restoreShowing(screen, controller.carousel);
  showIdle();
}

function pairWithSender(key: string): void {
  isAwaitingSender = true;
  setTimeout(() => {
    isAwaitingSender = false;
    showIdle();
  }, SENDER_MS);
  pair(key);
}

const invitation = query.get('invitation');
const service = query.get('service');
showIdle();
// The page can be seen without the framework, so its failure is no news to the viewer.
if (isInvited(query)) stayOpen().catch(console.warn);
if (invitation !== null)
  acceptInvitation(invitation).then(pairWithSender, (error) => {
    complain(error);
    pair();
  });
else if (isInvited(query) || !isCastDevice()) pair();
else startCast(controller).then((reply) => (send = reply), complain);
if (query.has('level')) controller.receive({ type: 'set', level: query.get('level') });
if (service) controller.receive({ type: 'tune', service, page: query.get('page') ?? undefined });

import './polyfills.ts';
import type { ScreenReply } from '@edgefax/core';
import { Display, keyOf, Screen } from '@edgefax/screen';
import { Caller } from '@edgefax/screen/caller';
import { isCastDevice, startCast } from './cast.ts';
import { Controller } from './controller.ts';
import { idleCells } from './idle.ts';
import { remember, rememberShowing, restoreShowing } from './memory.ts';
import { Pairing } from './pairing.ts';

const element = <T extends HTMLElement>(id: string): T => document.getElementById(id) as T;
const query = new URLSearchParams(location.search);

if (query.has('unpair')) {
  remember('key', undefined);
  remember('showing', undefined);
  history.replaceState(null, '', location.pathname);
}

const screen = new Screen(element('screen'), async () => ({ Caller }));
const idle = new Display(element('idle'));
let send = (_reply: ScreenReply): void => undefined;
const controller = new Controller(screen, (reply) => send(reply));
const pairing = isCastDevice() ? undefined : new Pairing(controller, showIdle);
/** Whether the viewer has asked for the pairing code while a page is up. */
let isCodeAsked = false;

function showIdle(): void {
  const isIdle = screen.state.mode === 'idle' || isCodeAsked;
  pairing?.showCode(isIdle);
  element('idle').style.visibility = isIdle ? '' : 'hidden';
  element('screen').style.visibility = isCodeAsked ? 'hidden' : '';
  element('code').textContent = isIdle && pairing?.view.code ? `Pairing code ${pairing.view.code}` : '';
  if (isIdle) idle.show(idleCells(pairing?.view), {});
}

let shown = '';
screen.onchange = () => {
  controller.report();
  const { mode, service, page } = screen.state;
  if (pairing && mode !== 'idle') rememberShowing(screen);
  if (shown === `${mode} ${service} ${page}`) return;
  shown = `${mode} ${service} ${page}`;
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

showIdle();
if (pairing) send = (reply) => pairing.send(reply);
else
  startCast(controller).then(
    (reply) => (send = reply),
    (error: Error) => screen.complain(error.message),
  );

const service = query.get('service');
if (service) controller.receive({ type: 'tune', service, page: query.get('page') ?? undefined });
else if (pairing) restoreShowing(screen);

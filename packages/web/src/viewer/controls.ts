import { LINK_NAMES } from '@edgefax/core/pages';
import { keyOf, type Screen } from '@edgefax/screen';
import { element } from '../dom.ts';

/** How far, in pixels, a finger must move sideways to count as a swipe. */
const SWIPE = 40;

const buttons = [...document.querySelectorAll<HTMLButtonElement>('[data-key]')];

/** A swipe goes through a page's subpages, and from the last on to the next page. */
function swipeKey({ state: { frame = 0, frames = [] } }: Screen, isForward: boolean): string {
  if (isForward) return frames.some((number) => number > frame) ? 'right' : 'up';
  return frames.some((number) => number < frame) ? 'left' : 'down';
}

export function listenToControls(screen: Screen, press: (key: string) => void, go: (page: string) => void): void {
  for (const button of buttons) button.addEventListener('click', () => press(button.dataset.key ?? ''));

  document.addEventListener('keydown', (event) => {
    if ((event.target as Element).closest('input, select, textarea, dialog')) return;
    const key = keyOf(event, screen);
    // Enter on a button or link is still that button's.
    if (key === undefined || (event.key === 'Enter' && (event.target as Element).matches(':focus-visible'))) return;
    event.preventDefault();
    if (key === 'back') history.back();
    else press(key);
  });

  element('links').addEventListener('click', (event) => {
    const { page } = (event.target as HTMLElement).dataset;
    if (page === undefined || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    go(page);
  });

  let start: PointerEvent | undefined;
  element('glass').addEventListener('pointerdown', (event) => {
    start = event;
  });
  element('glass').addEventListener('pointerup', ({ clientX, clientY }) => {
    const [across, down] = start ? [clientX - start.clientX, clientY - start.clientY] : [0, 0];
    start = undefined;
    if (Math.abs(across) > Math.max(SWIPE, Math.abs(down))) press(swipeKey(screen, across < 0));
  });
}

export function showControls({ state, frame, tuned }: Screen): void {
  element('remote').classList.toggle('viewdata', Boolean(tuned?.settings.viewdata));
  const level = element<HTMLSelectElement>('level');
  if (document.activeElement !== level) level.value = state.level ?? '';
  const { frames = [] } = state;
  element('position').textContent = frames.length > 0 ? `${frames.indexOf(state.frame ?? 0) + 1}/${frames.length}` : '';
  for (const button of buttons) {
    const key = button.dataset.key ?? '';
    const link = LINK_NAMES.indexOf(key as (typeof LINK_NAMES)[number]);
    if (button.hasAttribute('aria-pressed'))
      button.setAttribute('aria-pressed', String(state[key as keyof typeof state]));
    if (key === 'left' || key === 'right') button.disabled = frames.length < 2;
    if (link >= 0 && key !== 'index') button.disabled = !frame?.links[link];
  }
  element('glass').classList.toggle(
    'see-through',
    state.mix || Boolean(frame?.flags.some((flag) => flag === 'newsflash' || flag === 'subtitle')),
  );
}

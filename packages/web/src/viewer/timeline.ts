// The time slider. Its stops are the versions of the page on show; the time chosen stays while other pages are browsed.
import type { Screen } from '@edgefax/screen';
import { element } from '../dom.ts';

const slider = element<HTMLInputElement>('time');
/** Oldest first. They are fetched only when the visitor shows an interest, so that a change of page needs no request. */
let times: string[] | undefined;
let subject: unknown;
let fetching: Promise<void> | undefined;

function label(at: string | undefined): void {
  const now = times && times.length < 2 ? 'No earlier versions' : 'Now';
  const text = at ? new Date(at).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'medium' }) : now;
  element('when').textContent = slider.ariaValueText = text;
  element('now').hidden = at === undefined;
}

function fetchTimes(screen: Screen): Promise<void> | undefined {
  const { tuned } = screen;
  const wanted = subject;
  fetching ??= tuned?.service.client
    .find('/pages/{page}/history', { page: tuned.navigator.pageId, limit: 1000 })
    .then((found) => {
      if (wanted !== subject) return;
      times = found?.versions.map(({ at }) => at).reverse() ?? [];
      showTimeline(screen);
    })
    .catch(() => {
      if (wanted === subject) fetching = undefined;
    });
  return fetching;
}

export function listenToTimeline(screen: Screen, travel: (at: string | undefined) => void): void {
  slider.addEventListener('input', async () => {
    // A touch may move it before its stops are known.
    const share = slider.valueAsNumber / Number(slider.max);
    await fetchTimes(screen);
    const at = share === 1 || !times || times.length < 2 ? undefined : times[Math.round(share * (times.length - 1))];
    label(at);
    travel(at);
  });
  for (const name of ['pointerenter', 'focus']) slider.addEventListener(name, () => fetchTimes(screen));
  element('now').addEventListener('click', () => travel(undefined));
}

export function showTimeline(screen: Screen): void {
  if (!screen.tuned) return;
  const { service, navigator } = screen.tuned;
  const { at, page, pageId } = navigator;
  // In the past, moving the slider changes the page but not its list of versions.
  const shown = at || !page ? `${service.client.url} ${pageId}` : page;
  if (shown !== subject) {
    subject = shown;
    fetching = undefined;
    if (at || slider.matches(':hover, :focus')) fetchTimes(screen);
    else times = undefined;
  }
  element('timeline').hidden = false;
  slider.max = String(Math.max(1, (times?.length ?? 0) - 1));
  if (!slider.matches(':active'))
    slider.value = at && times ? String(Math.max(0, times.filter((time) => time <= at).length - 1)) : slider.max;
  label(at);
}

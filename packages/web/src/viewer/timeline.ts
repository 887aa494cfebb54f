// The time slider. Its stops are the versions of the page on show; the time chosen stays while other pages are browsed.
import type { Screen } from '@edgefax/screen';
import { element } from '../dom.ts';

const slider = element<HTMLInputElement>('time');
/** Oldest first. */
let times: string[] = [];
let shown: unknown;
/** Whether the visitor has shown an interest. Until then two versions are enough, and a long history costs nothing. */
let isWanted = false;

function label(at: string | undefined): void {
  const text = at ? new Date(at).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'medium' }) : 'Now';
  element('when').textContent = slider.ariaValueText = text;
  element('now').hidden = at === undefined;
}

export function listenToTimeline(screen: Screen, travel: (at: string | undefined) => void): void {
  const chosen = (): string | undefined => (slider.value === slider.max ? undefined : times[slider.valueAsNumber]);
  slider.addEventListener('input', () => {
    label(chosen());
    travel(chosen());
  });
  for (const name of ['pointerenter', 'focus']) {
    slider.addEventListener(name, () => {
      if (isWanted) return;
      [isWanted, shown] = [true, undefined];
      showTimeline(screen);
    });
  }
  element('now').addEventListener('click', () => travel(undefined));
}

export async function showTimeline({ tuned }: Screen): Promise<void> {
  if (!tuned) return;
  const { service, navigator } = tuned;
  // In the past, moving the slider changes the page but not its list of versions.
  const subject = navigator.at || !navigator.page ? `${service.client.url} ${navigator.pageId}` : navigator.page;
  if (subject !== shown) {
    shown = subject;
    const limit = isWanted || navigator.at ? 1000 : 2;
    const found = await service.client
      .call('GET', '/pages/{page}/history', { page: navigator.pageId, limit })
      .catch(() => undefined);
    if (subject !== shown) return;
    times = found?.versions.map(({ at }) => at).reverse() ?? [];
  }
  const { at } = navigator;
  element('timeline').hidden = times.length < 2 && at === undefined;
  slider.max = String(Math.max(1, times.length - 1));
  if (!slider.matches(':active'))
    slider.value = at ? String(Math.max(0, times.filter((time) => time <= at).length - 1)) : slider.max;
  label(at);
}

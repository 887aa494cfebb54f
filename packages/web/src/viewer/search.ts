import type { Answer, ServiceRoutes } from '@edgefax/client';
import type { Screen } from '@edgefax/screen';
import { create, element } from '../dom.ts';
import { addressOf, type Place } from './address.ts';

type Hit = Answer<'GET', '/search', ServiceRoutes>['results'][number];

const input = element<HTMLInputElement>('query');
const results = element('results');

function marked({ snippet, marks }: Hit): (Node | string)[] {
  const parts = marks.flatMap(([start, end], index) => [
    snippet.slice(marks[index - 1]?.[1] ?? 0, start),
    create('mark', {}, snippet.slice(start, end)),
  ]);
  return [...parts, snippet.slice(marks.at(-1)?.[1] ?? 0)];
}

export function clearSearch(): void {
  input.value = '';
  results.replaceChildren();
}

export function listenToSearch(screen: Screen, open: (place: Place) => void): void {
  function itemOf(hit: Hit): HTMLElement {
    const place = { service: screen.state.service, page: hit.page, frame: hit.frame };
    const link = create(
      'a',
      { href: addressOf(place), className: 'hit' },
      create('b', {}, `${hit.page}${hit.frame > 1 ? `/${hit.frame}` : ''} `),
      ...marked(hit),
    );
    link.onclick = (event) => {
      if (event.ctrlKey || event.metaKey || event.shiftKey) return;
      event.preventDefault();
      open(place);
    };
    return create('li', {}, link);
  }
  input.addEventListener('input', () => input.value === '' && clearSearch());
  element('search').addEventListener('submit', async (event) => {
    event.preventDefault();
    const service = screen.tuned?.service;
    const query = input.value;
    if (!service) return;
    const items = await service.client.call('GET', '/search', { limit: 50, q: query }).then(
      (found) =>
        found.results.length > 0 ? found.results.map(itemOf) : [create('li', {}, 'No page has all of those words.')],
      (error: Error) => [create('li', { className: 'error' }, error.message)],
    );
    if (screen.tuned?.navigator.at) items.unshift(create('li', {}, 'Search covers pages as they are now.'));
    if (query === input.value) results.replaceChildren(...items);
  });
}

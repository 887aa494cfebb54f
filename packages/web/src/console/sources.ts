import { create } from '../dom.ts';
import type { Section } from './api.ts';
import { button, field, form, table, timeOf } from './parts.ts';

export const sources: Section = async ({ client, reload }) => {
  const refresh = (name: string): Promise<void> =>
    client.call('POST', '/sources/{name}/refresh', { name }).then(reload);
  const remove = (name: string): Promise<void> => client.call('DELETE', '/sources/{name}', { name }).then(reload);
  const rows = (await client.call('GET', '/sources')).sources.map(({ name, url, status }) => [
    name,
    url,
    String(status.pages),
    timeOf(status.checked),
    create(
      'span',
      { className: status.error ? 'error' : '' },
      [status.error ?? status.state, ...status.warnings].join('; '),
    ),
    [button('Refresh', () => refresh(name)), button('Remove', () => remove(name))],
  ]);
  const handBack = (page: string): unknown =>
    confirm(`Its source will replace page ${page}. Hand it back?`) &&
    client.call('POST', '/pages/{page}/hand-back', { page }).then(reload);
  const { taken = [] } = await client.call('GET', '/sourced');
  const edited = taken.map(({ page, source }) => [page, source ?? '', button('Hand back', () => handBack(page))]);
  const fields = [
    field('Name', { name: 'name', required: true }),
    field('Address', { name: 'url', type: 'url', required: true }),
    field('Pages for a feed; empty for a mirror', { name: 'pages', placeholder: '110-129', pattern: '\\d+-\\d+' }),
    field('Template page', { name: 'template' }),
    field('Minutes between checks', { name: 'every', type: 'number', value: '15', required: true }),
    field('Allow a private address', { name: 'allowPrivate', type: 'checkbox' }),
  ];
  const adder = form(
    'Add or change a source',
    fields,
    'Save',
    async ({ name = '', url = '', pages, template, every, allowPrivate }) => {
      const [first, last] = pages?.split('-').map(Number) ?? [];
      const kind = pages ? { kind: 'feed' as const, first, last, template } : { kind: 'mirror' as const };
      const body = { ...kind, url, everyMinutes: Number(every), allowPrivate: Boolean(allowPrivate) };
      await client.call('PUT', '/sources/{name}', { name, body });
      await refresh(name);
    },
  );
  return [
    table(['Name', 'Address', 'Pages', 'Checked', 'State', ''], rows, 'No sources yet.'),
    ...(edited.length > 0 ? [table(['Edited page', 'Taken from', ''], edited, '')] : []),
    adder,
  ];
};

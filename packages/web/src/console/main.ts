import '../no-eval.ts';
import { Client, hasStatus } from '@edgefax/client';
import { mayEdit } from '@edgefax/core/internal';
import { create, element } from '../dom.ts';
import { linkedToken, storedToken } from '../stored.ts';
import { type Section, signedIn } from './api.ts';
import { history as pageHistory } from './history.ts';
import { onAir } from './on-air.ts';
import { pages } from './pages.ts';
import { attempt, field, form, tell } from './parts.ts';
import { publish } from './publish.ts';
import { settings } from './settings.ts';
import { sources } from './sources.ts';
import { devices, tokens } from './tokens.ts';

const services = element<HTMLSelectElement>('services');
let leaving = new AbortController();

const newService: Section = async () => [
  form(
    'New service',
    [field('Name: small letters, digits and hyphens', { name: 'name', required: true })],
    'Create',
    async ({ name = '' }) => {
      await signedIn().service(name).call('PUT', '', { body: {} });
      location.assign(`?service=${name}#pages`);
    },
  ),
];

const SECTIONS: { title: string; section: Section; isForAdmins?: boolean }[] = [
  { title: 'Pages', section: pages },
  { title: 'Publish', section: publish },
  { title: 'History', section: pageHistory },
  { title: 'Settings', section: settings },
  { title: 'Sources', section: sources, isForAdmins: true },
  { title: 'Tokens', section: tokens, isForAdmins: true },
  { title: 'Devices', section: devices, isForAdmins: true },
  { title: 'On air', section: onAir },
  { title: 'New service', section: newService, isForAdmins: true },
];

const hashOf = (title: string): string => `#${title.toLowerCase().replace(' ', '-')}`;

function askForToken(): void {
  storedToken.set(undefined);
  for (const id of ['tabs', 'services', 'sign-out']) element(id).hidden = true;
  const token = field(
    'An admin or editor token. On your own computer, open the link that the server printed, or see .edgefax/admin-token',
    {
      name: 'token',
      type: 'password',
      required: true,
    },
  );
  element('panel').replaceChildren(
    form('Console', [token], 'Sign in', (values) => {
      storedToken.set(values.token?.replace(/[^\x21-\x7e]/g, '?'));
      return draw();
    }),
  );
}

/** The code is taken out of the address first, so that it is not left in the browser's history. */
async function followSignInLink(): Promise<void> {
  const code = /^#sign-in=(\w+)/.exec(location.hash)?.[1];
  if (code === undefined) return;
  history.replaceState(null, '', location.pathname + location.search);
  const known =
    storedToken.get() &&
    (await signedIn()
      .call('GET', '/v1/token')
      .catch(() => undefined));
  if (known && known.role === 'admin') return;
  askForToken();
  linkedToken.set((await new Client(location.origin).call('POST', '/v1/sign-in', { body: { code } })).token);
}

/** A link's token is nobody else's, so it is revoked too. */
async function signOut(): Promise<void> {
  const token = linkedToken.get();
  linkedToken.set(undefined);
  askForToken();
  if (token === undefined) return;
  const server = new Client(location.origin, token);
  await server.call('DELETE', '/v1/tokens/{id}', { id: (await server.call('GET', '/v1/token')).id });
}

async function draw(): Promise<void> {
  leaving.abort();
  leaving = new AbortController();
  const { signal } = leaving;
  tell();
  await followSignInLink();
  if (storedToken.get() === undefined) return askForToken();
  const server = signedIn();
  const own = await server.call('GET', '/v1/token').catch((error) => {
    if (hasStatus(error, 401)) askForToken();
    throw error;
  });
  if (!mayEdit(own, own.service)) {
    askForToken();
    throw new Error(`That is a ${own.role} token. The console needs an admin’s or an editor’s.`);
  }
  const names = own.service
    ? [own.service]
    : (await server.call('GET', '/v1/services')).services.map(({ service }) => service);
  const asked = new URLSearchParams(location.search).get('service');
  const service = names.find((name) => name === asked) ?? names[0];
  const offered = SECTIONS.filter(({ section, isForAdmins }) =>
    service ? own.role === 'admin' || !isForAdmins : section === newService,
  );
  const chosen = offered.find(({ title }) => hashOf(title) === location.hash) ?? offered[0];
  const nodes = await chosen.section({ service, client: server.service(service), reload: draw, signal });
  if (signal.aborted) return;
  services.replaceChildren(...names.map((value) => create('option', { value, selected: value === service }, value)));
  element('tabs').replaceChildren(
    ...offered.map((each) =>
      create('a', { href: hashOf(each.title), ariaCurrent: each === chosen ? 'page' : null }, each.title),
    ),
  );
  element<HTMLAnchorElement>('home').href = service ? `/?service=${service}` : '/';
  for (const id of ['tabs', 'services', 'sign-out']) element(id).hidden = false;
  element('panel').replaceChildren(...nodes);
  if (asked !== null && service && asked !== service)
    throw new Error(`This token opens no service "${asked}". You are in ${service}.`);
}

services.onchange = () => location.assign(`?service=${services.value}${location.hash}`);
element('sign-out').onclick = () => {
  leaving.abort();
  tell();
  attempt(signOut);
};
window.onhashchange = () => attempt(draw);
attempt(draw);

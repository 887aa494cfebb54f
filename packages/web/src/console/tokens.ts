// Tokens, and devices, which are tokens that report.
import type { Token } from '@edgefax/client';
import { create } from '../dom.ts';
import { type Context, type Section, signedIn } from './api.ts';
import { attempt, button, choice, field, form, select, table, tell, timeOf } from './parts.ts';

function revoker({ reload }: Context, { id, name }: Token): HTMLElement {
  return button(
    'Revoke',
    () =>
      confirm(`Revoke ${name || id}? This cannot be undone.`) &&
      signedIn().call('DELETE', '/v1/tokens/{id}', { id }).then(reload),
  );
}

async function make({ service, reload }: Context, role: Token['role'], name: string | undefined): Promise<void> {
  const { token } = await signedIn().call('POST', '/v1/tokens', {
    body: { role, name, service: role === 'admin' ? undefined : service },
  });
  await reload();
  tell('Copy this token now. It is not shown again: ', create('code', {}, token));
}

export const tokens: Section = async (context) => {
  const all = (await signedIn().call('GET', '/v1/tokens')).tokens.filter(({ role }) => role !== 'device');
  const rows = all.map((token) => [
    token.name,
    token.role,
    token.service ?? 'all',
    timeOf(token.created),
    revoker(context, token),
  ]);
  const fields = [
    field('Name', { name: 'name', required: true }),
    choice('Role', 'role', ['editor', 'reader', 'admin']),
  ];
  return [
    table(['Name', 'Role', 'Service', 'Made', ''], rows, 'No tokens yet.'),
    form('New token', fields, 'Create', ({ role, name }) => make(context, role as Token['role'], name)),
  ];
};

export const devices: Section = async (context) => {
  const names = (await signedIn().call('GET', '/v1/services')).services.map(({ service }) => service);
  const rows = (await signedIn().call('GET', '/v1/devices')).devices.map((device) => {
    const tuned: HTMLSelectElement = select(names, {
      value: device.service ?? '',
      ariaLabel: `Service of ${device.name}`,
      onchange: () =>
        attempt(() =>
          signedIn()
            .call('PATCH', '/v1/devices/{id}', { id: device.id, body: { service: tuned.value } })
            .then(context.reload),
        ),
    });
    const figures = [device.revision, device.packetsPerSecond, device.underruns].map((figure) => String(figure ?? ''));
    return [device.name, tuned, device.online ? 'online' : 'offline', ...figures, revoker(context, device)];
  });
  return [
    table(['Name', 'Service', 'State', 'Revision', 'Packets a second', 'Underruns', ''], rows, 'No devices yet.'),
    form('New device', [field('Name', { name: 'name', required: true })], 'Create', ({ name }) =>
      make(context, 'device', name),
    ),
  ];
};

// The Chromecasts that `edgefax serve` has found. It does the casting, so any browser will do.

import type { Refusal } from '@edgefax/client';
import { Client, hasStatus, sendOnce, WRITE_MS } from '@edgefax/client';
import type { CastDevice } from '@edgefax/core/internal';

import { create, element } from '../../dom.ts';
import { storedScreen, storedToken } from '../../stored.ts';
import type { Mirror } from './mirror.ts';
import { adopt, askForCode, unpair } from './pairing.ts';
import { sleep } from './waiting.ts';

const POLL_MS = 400;
const CONNECT_SECONDS = 10;
const NONE_FOUND =
  'No Chromecast was found. Check that it is switched on and on the same network as the server: guest Wi-Fi, VPNs and containers hide it.';
const SIGN_IN =
  'Casting needs a token, such as the one in .edgefax/admin-token. To let everyone at home cast, start the server with --household-cast.';

const dialog = element<HTMLDialogElement>('devices');
const list = element('device-list');
const signIn = element('devices-sign-in');
const token = element<HTMLInputElement>('cast-token');

const DEVICE = '/v1/cast/devices/{id}';

/** Looking for devices takes longer than an ordinary read. */
const server = (): Client => new Client(location.origin, storedToken.get(), (request) => sendOnce(request, WRITE_MS));

function tell(note: string, error = ''): void {
  element('devices-note').textContent = note;
  element('devices-error').textContent = error;
}

export class DeviceList {
  private readonly mirror: Mirror;

  constructor(mirror: Mirror) {
    this.mirror = mirror;
    element('devices-close').addEventListener('click', () => dialog.close());
    element('devices-again').addEventListener('click', () => this.attempt(() => this.look()));
    element('devices-pair').addEventListener('click', () => {
      dialog.close();
      askForCode();
    });
    signIn.addEventListener('submit', (event) => {
      event.preventDefault();
      storedToken.set(token.value.trim().replace(/[^\x21-\x7e]/g, '?'));
      token.value = '';
      this.attempt(() => this.look());
    });
  }

  open(): void {
    dialog.showModal();
    if (dialog.ariaBusy !== 'true') this.attempt(() => this.look());
  }

  /** One thing at a time. */
  private async attempt(work: () => Promise<void>): Promise<void> {
    const setBusy = (isBusy: boolean): void => {
      dialog.ariaBusy = String(isBusy);
      for (const button of dialog.querySelectorAll<HTMLButtonElement>('li button, #devices-again'))
        button.disabled = isBusy;
    };
    setBusy(true);
    signIn.hidden = true;
    try {
      await work();
    } catch (error) {
      if (!dialog.open) dialog.showModal();
      if (hasStatus(error, 401)) this.askForToken(error);
      else tell('', (error as Error).message);
    }
    setBusy(false);
  }

  private askForToken({ message }: Refusal): void {
    tell(SIGN_IN, storedToken.get() === undefined ? '' : message);
    storedToken.set(undefined);
    signIn.hidden = false;
    token.focus();
  }

  private async look(): Promise<void> {
    list.replaceChildren();
    tell('Looking for Chromecasts…');
    const { devices } = await server().call('GET', '/v1/cast/devices');
    list.replaceChildren(...devices.map((device) => this.rowOf(device)));
    tell(devices.length > 0 ? '' : NONE_FOUND);
  }

  private rowOf(device: CastDevice): HTMLElement {
    const button = (work: () => Promise<void>, ...label: (Node | string)[]): HTMLElement =>
      create('button', { type: 'button', onclick: () => this.attempt(work) }, ...label);
    const detail = [device.model, device.busy ? 'in use' : ''].filter(Boolean).join(', ');
    const row = create(
      'li',
      {},
      button(() => this.cast(device), device.name, create('small', {}, detail)),
    );
    if (device.busy || device.state === 'showing') row.append(button(() => this.stop(device, row), 'Stop'));
    return row;
  }

  private async cast({ id, name }: CastDevice): Promise<void> {
    let device = await server().call('PUT', DEVICE, { id });
    while (device.state === 'starting') {
      tell(device.message);
      await sleep(POLL_MS);
      device = await server().call('GET', DEVICE, { id });
    }
    if (device.screen === null) throw new Error(device.message || `Casting to ${name} was stopped.`);
    if (!(await adopt(this.mirror, device.screen, CONNECT_SECONDS)))
      throw new Error(`${name} has gone away. Cast again.`);
    element('status').textContent = device.message;
    dialog.close();
  }

  private async stop({ id, screen }: CastDevice, row: HTMLElement): Promise<void> {
    const device = await server().call('DELETE', DEVICE, { id });
    if (screen === storedScreen.get()) unpair();
    row.replaceWith(this.rowOf(device));
    tell(device.message);
  }
}

// The relay as a transport: for any screen that is not our own Cast app.
import { Client, openSocket, type ReconnectingSocket } from '@edgefax/client';
import type { ScreenReply } from '@edgefax/core/protocols';
import type { Controller } from './controller.ts';
import { recall, remember } from './memory.ts';

const RETRY_MS = 5000;

export interface PairingView {
  code?: string | undefined;
  senders: number;
  trouble?: string | undefined;
}

function screenKey(given: string | undefined): string {
  const key =
    given ??
    recall('key') ??
    Array.from(crypto.getRandomValues(new Uint8Array(16)), (byte) => byte.toString(16).padStart(2, '0')).join('');
  remember('key', key);
  return key;
}

export class Pairing {
  readonly view: PairingView = { senders: 0 };
  private readonly key: string;
  private readonly socket: ReconnectingSocket;
  private readonly changed: () => void;
  private wantsCode = false;
  private isRenewing = false;

  constructor(controller: Controller, changed: () => void, key?: string) {
    this.key = screenKey(key);
    this.changed = changed;
    this.socket = openSocket(`${location.origin}/v1/screen?key=${this.key}`, {
      message: (data) => {
        const senders = /^\{"type":"presence",.*"senders":(\d+)\}$/.exec(data)?.[1];
        if (senders === undefined) return controller.receive(data);
        this.view.senders = Number(senders);
        controller.report(true);
        changed();
      },
    });
  }

  send(reply: ScreenReply): void {
    if (this.view.senders > 0) this.socket.send(JSON.stringify(reply));
  }

  /** Codes are renewed only while one is on show. */
  showCode(isWanted: boolean): void {
    this.wantsCode = isWanted;
    if (isWanted && !this.isRenewing) this.renew();
  }

  private async renew(): Promise<void> {
    this.isRenewing = this.wantsCode;
    this.view.code = undefined;
    if (!this.wantsCode) return;
    try {
      const { code, seconds } = await new Client(location.origin).call('POST', '/v1/screen/code', {
        body: { key: this.key },
      });
      Object.assign(this.view, { code, trouble: undefined });
      // A code leaves the screen well before it expires, so that whoever is typing it can finish.
      setTimeout(() => this.renew(), 800 * seconds);
    } catch (error) {
      this.view.trouble = (error as Error).message;
      setTimeout(() => this.renew(), RETRY_MS);
    }
    this.changed();
  }
}

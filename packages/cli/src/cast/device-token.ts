import type { Client } from '@edgefax/client';
import { hasStatus } from '@edgefax/client';
import { causeOf } from '@edgefax/core/internal';
import { say } from '../terminal.ts';
import { addressOf, type Device } from './device.ts';
import { type SavedValue, savedValue } from './saved-value.ts';

/**
 * A television is never handed the command's own token. For a private service it is issued a reader's, which lasts until
 * something else is cast to it, or it is stopped.
 */
export class DeviceToken {
  private readonly client: Client;
  private readonly device: Device;
  private readonly id: SavedValue;

  constructor(client: Client, device: Device) {
    this.client = client;
    this.device = device;
    this.id = savedValue(client.url, `${addressOf(device)}-token`);
  }

  /** Undefined if the command's token may not make others. */
  async issue(service: string): Promise<string | undefined> {
    await this.revoke();
    try {
      const name = `cast to ${this.device.name}`.slice(0, 100);
      const { id, token } = await this.client.call('POST', '/v1/tokens', { body: { role: 'reader', service, name } });
      this.id.set(id);
      return token;
    } catch (error) {
      if (!hasStatus(error, 403)) throw error;
      say(`Only an admin can let a television follow a private service, so it gets this page as it is now.`);
      return undefined;
    }
  }

  async revoke(): Promise<void> {
    const id = this.id.get();
    if (!id) return;
    try {
      await this.client.call('DELETE', '/v1/tokens/{id}', { id });
    } catch (error) {
      if (!hasStatus(error, 404))
        return say(
          `warning: the television’s token still works; "edgefax token revoke ${id}" ends it. ${causeOf(error)}`,
        );
    }
    this.id.set(undefined);
  }
}

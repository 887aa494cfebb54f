// A screen that a sender has opened, through DashCast, at `?invitation=`.

import { Client } from '@edgefax/client';
import { remember } from './memory.ts';

/** What the address becomes, so that after a reload a Cast device is still a paired screen. */
const ACCEPTED = 'invited';

export function isInvited(query: URLSearchParams): boolean {
  return query.has('invitation') || query.has(ACCEPTED);
}

/** Swaps the invitation for the key of the screen that the sender is waiting for. That screen starts empty. */
export async function acceptInvitation(invitation: string): Promise<string> {
  history.replaceState(null, '', `?${ACCEPTED}`);
  const { key } = await new Client(location.origin).call('POST', '/v1/screen/key', { body: { invitation } });
  remember('showing', undefined);
  return key;
}

// Nothing here touches a network: `send` is an argument.
import { Unreachable } from '@edgefax/client';
import { expect, test } from 'vitest';
import { waitingForNewAddress } from './new-address.ts';

test.each([
  ['https://edgefax.example.workers.dev', 'ENOTFOUND', 'answered', 1],
  ['https://edgefax.example.workers.dev', 'ERR_SSL_SSL/TLS_ALERT_HANDSHAKE_FAILURE', 'answered', 1],
  ['https://edgefax.example.workers.dev', 'ECONNRESET', 'failed', 0],
  ['https://example.org', 'ENOTFOUND', 'failed', 0],
])('%s, with %s at first, has %s', async (url, code, outcome, warnings) => {
  const said = [];
  let tries = 0;
  const send = async () =>
    ++tries > 3 ? 'answered' : Promise.reject(new Unreachable('', { cause: { cause: { code } } }));
  const result = await waitingForNewAddress(
    send,
    (line) => said.push(line),
    0,
  )({ method: 'POST', url }).catch(() => 'failed');
  expect([result, said.length]).toEqual([outcome, warnings]);
});

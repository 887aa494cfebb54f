// Addresses on other networks are only ever text here: nothing is sent to them.
import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { BadFrame, FrameReader } from '../../packages/cli/src/cast/castv2/frames.ts';
import { Announcements } from '../../packages/cli/src/cast/discovery/announcements.ts';
import { parseAddress, pickDevice } from '../../packages/cli/src/cast/discovery/choose.ts';
import { addressForTelevision } from '../../packages/cli/src/cast/reach.ts';
import { recordsOf } from '../support/chromecast/responder.ts';
import { framed } from '../support/chromecast/wire.ts';
import { serve } from '../support/processes.ts';

describe('the server’s address for a television', () => {
  const TELEVISION = '192.168.1.20';

  // 127.0.0.2 plays this computer's address on the television's network.
  test('is refused if the server is not listening there, with the fix', async () => {
    const { url } = await serve();
    const route = { local: '127.0.0.2', remote: TELEVISION };
    for (const server of [url, url.replace('127.0.0.1', 'localhost')])
      await expect(addressForTelevision(server, route)).rejects.toThrow(/only on loopback.*--host 0\.0\.0\.0/);
  });

  test('is this computer’s on the television’s network, if the server answers there', async () => {
    const { url, port } = await serve({ args: ['--host', '127.0.0.2'] });
    expect(await addressForTelevision(`http://127.0.0.1:${port}`, { local: '127.0.0.2', remote: TELEVISION })).toBe(
      url,
    );
  });

  test.each([
    'https://edgefax.example.workers.dev',
    'http://192.168.1.5:8787',
    'http://[fd00::5]:8787',
    'https://example.org/teletext',
  ])('is %s as it stands', async (server) =>
    expect(await addressForTelevision(server, { local: '127.0.0.2', remote: TELEVISION })).toBe(server),
  );
});

test.each([
  ['192.168.1.20', { host: '192.168.1.20', port: 8009 }],
  ['192.168.1.20:32187', { host: '192.168.1.20', port: 32187 }],
  ['tv.lan:8009', { host: 'tv.lan', port: 8009 }],
  ['fd00::20', { host: 'fd00::20', port: 8009, name: '[fd00::20]:8009' }],
  ['[fd00::20]:1', { host: 'fd00::20', port: 1 }],
  ['Living room', undefined],
  ['Room 2: TV', undefined],
  ['Bedroom', undefined],
])('--device %s', (text, device) => expect({ device: parseAddress(text) }).toMatchObject({ device }));

test('a whole name beats part of another, and a name with dots that no device has is a host’s', () => {
  const screens = ['TV', 'Bedroom TV', 'Dr.Who'].map((name) => ({
    id: `id${name.length}`,
    name,
    host: '192.168.1.20',
    port: 8009,
    hasScreen: true,
  }));
  expect(['tv', 'bed', 'dr.who', 'id10', 'tv.lan'].map((name) => pickDevice(screens, name).name)).toEqual([
    'TV',
    'Bedroom TV',
    'Dr.Who',
    'Bedroom TV',
    'tv.lan:8009',
  ]);
  expect(() => pickDevice(screens, 'Attic')).toThrow(/No screen is called "Attic".*"Bedroom TV"/);
  expect(() => parseAddress('tv:70000')).toThrow(/from 1 to 65535/);
});

describe('announcements', () => {
  const heard = (...packets) => {
    const announcements = new Announcements();
    for (const records of packets) announcements.hear(records, '192.168.1.20');
    return announcements.devices.map(({ name, host, hasScreen }) => [name, host, hasScreen]);
  };
  const TV = recordsOf({ name: 'TV', address: '192.168.1.20' });

  test('may come in any order and more than once, and a group has no screen', () => {
    const group = recordsOf({ name: 'All', address: '192.168.1.21', ca: 199_204 });
    expect(heard(TV.toReversed(), TV, group)).toEqual([
      ['All', '192.168.1.21', false],
      ['TV', '192.168.1.20', true],
    ]);
  });

  test('of several addresses, give the one that the device spoke from', () => {
    expect(heard([{ ...TV[3], data: '169.254.3.3' }, ...TV])).toEqual([['TV', '192.168.1.20', true]]);
  });

  test('are dropped after a goodbye, if for another service, or if they point at this computer', () => {
    const printer = TV.map((record) => JSON.parse(JSON.stringify(record).replaceAll('_googlecast', '_ipp')));
    const local = ['127.0.0.1', '0.0.0.0'].map((address) => recordsOf({ name: address, address }));
    expect(heard(TV, [{ ...TV[0], ttl: 0 }], printer, ...local)).toEqual([]);
  });
});

test('any bytes in a frame give a message or a named fault', async () => {
  await fc.assert(
    fc.property(fc.uint8Array({ maxLength: 40 }), (bytes) => {
      try {
        expect([...new FrameReader().push(framed(bytes))]).toHaveLength(1);
      } catch (error) {
        expect(error).toBeInstanceOf(BadFrame);
      }
    }),
  );
});

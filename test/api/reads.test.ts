import { beforeEach, describe, expect, test } from 'vitest';
import { ADMIN } from '../support/api.ts';
import { ttiOf } from '../support/pages.ts';
import { startWorker } from '../support/worker.ts';

const workers = {
  d1: await startWorker(),
  kv: await startWorker({ ADMIN_TOKEN: ADMIN, PAGE_READS: 'kv' }),
};
const TTI = `PN,10001\nPS,8200\nOL,1,\x1bAGr}~e\nFL,101,0,1A0,400,0,100\nPN,10002\nOL,1,Two\n${['1A0', '101', '899'].map((id) => ttiOf(id, id)).join('')}`;

describe.each(Object.entries(workers))('reading from %s', (_, api) => {
  test('a frame in each form', async () => {
    const { path } = await api.service(TTI).then(api.settled);
    const get = (format) => api.get(`${path}/pages/100/1.${format}`);
    expect((await get('packed')).text).toMatch(/^[\w-]{1167}$/);
    expect((await get('ol')).text.split('\n')[1]).toBe('OL,1,\x1bAGr}~e'.padEnd(46));
    expect((await get('cast')).json.defaultG0Charset).toBe('g0_latin__german');
    expect((await get('txt')).text.split('\n')[1]).toBe(' Grüße');
    expect((await get('ans')).text).toContain('38;5;196;48;5;16mGrüße');
    expect((await get('cells')).json.rows[1][3]).toEqual({
      char: 'ü',
      fg: 1,
      bg: 0,
      flash: false,
      conceal: false,
      boxed: false,
      separated: false,
      height: 'normal',
      width: 'normal',
    });
    expect((await api.get(`${path}/pages/100?format=tti`)).text.match(/^PN/gm)).toHaveLength(2);
  });

  test('again is a 304, until the page changes or goes', async () => {
    const { path } = await api.service(TTI).then(api.settled);
    const first = await api.get(`${path}/pages/101/1.packed`);
    const again = async () =>
      (await api.get(`${path}/pages/101/1.packed`, { headers: { 'If-None-Match': first.headers.get('ETag') } })).status;
    expect([await again(), first.headers.get('Access-Control-Allow-Origin')]).toEqual([304, '*']);
    await api.must('PUT', `${path}/pages/101`, ttiOf('101', 'New'));
    await expect.poll(again).toBe(200);
    await api.must('DELETE', `${path}/pages/101`);
    await expect.poll(again).toBe(404);
  });

  test('a service stops when it is made private or deleted', async () => {
    const { path } = await api.service(TTI).then(api.settled);
    const status = async () => (await api.get(`${path}/pages/100/1.packed`)).status;
    expect(await status()).toBe(200);
    await api.must('PUT', path, { private: true });
    await expect.poll(status).toBe(404);
    await api.must('PUT', path, { private: false });
    await expect.poll(status).toBe(200);
    await api.must('DELETE', path);
    await expect.poll(status).toBe(404);
  });

  test('the list, a part at a time', async () => {
    const { path } = await api.service(TTI).then(api.settled);
    for (const id of ['99', '2008']) await api.must('PUT', `${path}/pages/${id}`, 'OL,1,x');
    const parts = [];
    for (let cursor = ''; cursor !== null; ) {
      const { json } = await api.get(`${path}/pages?limit=3${cursor && `&cursor=${cursor}`}`);
      parts.push(json.pages.map(({ page, frames }) => `${page}:${frames}`).join(' '));
      cursor = json.next;
    }
    expect(parts).toEqual(['99:1 100:2 101:1', '1A0:1 899:1 2008:1']);
  });

  test('a magazine', async () => {
    const { path } = await api.service(TTI).then(api.settled);
    const { pages } = (await api.get(`${path}/magazines/1.json`)).json;
    expect(Object.keys(pages)).toEqual(['100', '101', '1A0']);
    // teletext-service takes index 0 for a page that has no subpages, and shows any other index as the subpage's number.
    expect([100, 101].map((id) => pages[id].subpages.map(Boolean))).toEqual([[false, true, true], [true]]);
    expect(pages[100].subpages[1]).toEqual({
      packed: (await api.get(`${path}/pages/100/1.packed`)).text,
      encoding: 'g0_latin__german',
      fastext: { red: '101', yellow: '1A0', blue: '400', index: '100' },
    });
  });
});

describe('the cost of a read', () => {
  const api = workers.d1;
  const fresh = { headers: { 'Cache-Control': 'no-cache' } };

  beforeEach(async () => void (await api.setClock(Date.now())));

  test('the cache answers an anonymous read with no query and no object, until the second is over or there is a write', async () => {
    const { name, path } = await api.service(TTI);
    const first = await api.get(`${path}/pages/101/1.txt`);
    await api.usage();
    const again = await api.get(`${path}/pages/101/1.txt`);
    expect([again.text, await api.usage()]).toMatchObject([first.text, { queries: 0, objectEvents: 0 }]);
    expect(
      [first, again].flatMap(({ headers }) => [...headers.keys()].filter((key) => key.startsWith('x-edgefax'))),
    ).toEqual([]);
    await api.must('PUT', `${path}/pages/101`, 'OL,1,New');
    expect(await api.row(path, '101')).toBe('New');

    // As if through another isolate, of which this one hears nothing.
    const db = await api.database();
    await db.prepare(`UPDATE services SET settings = '{"private":true}' WHERE name = ?`).bind(name).run();
    expect([await api.row(path, '101'), (await api.get(`${path}/pages/101/1.txt`, fresh)).status]).toEqual([
      'New',
      404,
    ]);
    await api.advanceClock(1000);
    expect(await api.row(path, '101')).toBe(404);
  });

  test('it keeps nothing that was read with a token, and answers no such read', async () => {
    const { name, path } = await api.service(TTI, { private: true });
    const { id, token } = await api.token('reader', name);
    const read = (options) => api.call('GET', `${path}/pages/101/1.txt`, options);
    const { status, headers } = await read({ token });
    expect([status, headers.get('Cache-Control'), headers.has('X-Edgefax-Cacheable')]).toEqual([
      200,
      'private, no-store',
      false,
    ]);
    expect((await read({ token: null })).status).toBe(404);

    const db = await api.database();
    await db.prepare("UPDATE tokens SET service = 'other' WHERE id = ?").bind(id).run();
    expect((await read({ token })).status).toBe(404);
    await db.prepare('DELETE FROM tokens WHERE id = ?').bind(id).run();
    expect([(await read({ token })).status, (await read()).status]).toEqual([401, 200]);
    await db.batch([
      db.prepare("UPDATE pages SET frames = 0 WHERE service = ? AND page = '101'").bind(name),
      db.prepare('UPDATE services SET revision = revision + 1 WHERE name = ?').bind(name),
    ]);
    expect((await read()).status).toBe(404);
  });

  test('it keeps each answer’s own headers and body, however they are interleaved', async () => {
    const { path } = await api.service(TTI);
    const addresses = ['100/1.packed', '101/1.packed', '1A0/1.packed', '100/1.txt', '101/1.svg', '101'];
    const read = async (address, options) => {
      const { status, text, headers } = await api.get(`${path}/pages/${address}`, options);
      return { status, text, tag: headers.get('ETag'), type: headers.get('Content-Type') };
    };
    const first = [];
    for (const address of addresses) first.push(await read(address));
    expect([new Set(first.map(({ tag }) => tag)).size, new Set(first.map(({ type }) => type)).size]).toEqual([3, 3]);
    await api.usage();
    const rounds = Array.from({ length: 5 }, () => addresses.map((address) => read(address)));
    expect(await Promise.all(rounds.flat())).toEqual(rounds.flatMap(() => first));
    // In its default mode, fetch would add a Cache-Control header.
    const held = { headers: { 'If-None-Match': first[1].tag }, cache: 'force-cache' };
    expect(await Promise.all(addresses.slice(0, 3).map((address) => read(address, held)))).toMatchObject([
      first[0],
      { status: 304, tag: first[1].tag },
      first[2],
    ]);
    expect((await api.usage()).objectEvents).toBe(0);
  });

  test('a read with a token costs three queries: the token, the service and the page', async () => {
    const { name, path } = await api.service(TTI, { private: true });
    const { token } = await api.token('reader', name);
    const costs = [];
    for (const address of ['101/1.txt', '101', '102', '101/9.txt']) {
      await api.usage();
      const { status } = await api.call('GET', `${path}/pages/${address}`, { token });
      costs.push(`${status} ${(await api.usage()).queries}`);
    }
    expect(costs).toEqual(['200 3', '200 3', '404 3', '404 3']);
  });

  test('a private page is not read for someone who will be refused it', async () => {
    const { path } = await api.service(TTI, { private: true });
    const { token } = await api.token('reader', (await api.service(TTI)).name);
    for (const stranger of [null, token, 'efx_revoked']) {
      const rows = [];
      for (const page of ['101', '102']) {
        await api.usage();
        await api.call('GET', `${path}/pages/${page}`, { token: stranger, ...fresh });
        rows.push((await api.usage()).rowsRead);
      }
      expect(rows[0]).toBe(rows[1]);
    }
  });

  test('with no objects, the Worker reads a service that is called telstar', async () => {
    const path = '/v1/services/telstar';
    await api.must('PUT', path, {});
    await api.must('POST', `${path}/pages`, TTI);
    await api.fail({ objects: 'Exceeded allowed volume of requests in Durable Objects free tier.' });
    expect(await api.row(path, '101').finally(() => api.fail({}))).toBe('101');
  });

  test('with no objects to be had, the Worker reads by itself, and a write says why it cannot be made', async () => {
    const { path } = await api.service(TTI);
    await api.fail({ objects: 'Exceeded allowed volume of requests in Durable Objects free tier.' });
    const [text, written] = [
      await api.row(path, '101'),
      await api.call('PUT', `${path}/pages/101`, { body: 'OL,1,New' }),
    ];
    await api.fail({});
    expect([text, written.status, written.json.detail]).toEqual([
      '101',
      503,
      expect.stringMatching(/Durable Objects’ daily limit/),
    ]);
  });
});

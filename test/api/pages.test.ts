import { LIMITS, pack, WRITABLE } from '@edgefax/core';
import { describe, expect, test } from 'vitest';
import { frameOf, ttiOf } from '../support/pages.ts';
import { startWorker } from '../support/worker.ts';

const api = await startWorker();
const rowOf = async (path) => (await api.get(`${path}.txt`)).text.split('\n')[1];

describe('writing', () => {
  test('says what it did, and does nothing when nothing changed', async () => {
    const { path } = await api.service();
    const put = (text) => api.call('PUT', `${path}/pages/1a0`, { body: ttiOf('1A0', text) });
    expect(await put('One')).toMatchObject({
      status: 201,
      json: { page: '1A0', status: 'added', revision: 2, warnings: [] },
    });
    await api.usage();
    expect(await put('One')).toMatchObject({ status: 200, json: { status: 'unchanged', revision: 2 } });
    expect((await api.usage()).rowsWritten).toBe(0);
    expect(await put('Two')).toMatchObject({ status: 200, json: { status: 'changed', revision: 3 } });
  });

  test('keeps the previous version, and stores a shared frame once', async () => {
    const { name, path } = await api.service(ttiOf('100', 'Same', 'Old'));
    await api.must('PUT', `${path}/pages/100`, ttiOf('100', 'Same', 'New'));
    await api.must('DELETE', `${path}/pages/100`);
    const db = await api.database();
    const count = (table) => db.prepare(`SELECT count(*) AS n FROM ${table} WHERE service = ?`).bind(name).first('n');
    expect([await count('page_versions'), await count('frames')]).toEqual([3, 3]);
  });

  test.each(['packed', 'ol', 'cast', 'json', 'tti', 'edittf', 't42'])(
    'takes back its own %s, undeclared',
    async (format) => {
      const { path } = await api.service(ttiOf('100', '\x1bARound trip'));
      const { bytes } = await api.get(`${path}/pages/100/1.${format}`);
      await api.must('PUT', `${path}/pages/2008`, bytes);
      expect(await rowOf(`${path}/pages/2008/1`)).toBe(' Round trip');
    },
  );

  test('one frame leaves the others alone', async () => {
    const { path } = await api.service(`DE,First\n${ttiOf('100', 'A')}PN,10002\nDE,Second\n`);
    await api.must('PUT', `${path}/pages/100/7.ol`, 'OL,1,Seventh');
    await api.must('DELETE', `${path}/pages/100/1`);
    expect((await api.get(`${path}/pages/100`)).json.frames.map(({ number }) => number)).toEqual([2, 7]);
    expect((await api.get(`${path}/pages`)).json.pages).toMatchObject([
      { page: '100', frames: 2, description: 'Second' },
    ]);
    expect((await api.call('DELETE', `${path}/pages/100/1`)).status).toBe(404);
  });

  test('warns of artwork in the header row', async () => {
    const { path } = await api.service();
    expect((await api.must('PUT', `${path}/pages/100`, 'OL,0,        \x1bQ\x7f\x7f')).warnings).toMatchObject([
      { cause: expect.stringMatching(/row 0/) },
    ]);
  });

  test('honours If-Match with the tag of any rendering, and If-None-Match', async () => {
    const { path } = await api.service(ttiOf('100', 'One'));
    const tag = (await api.get(`${path}/pages/100/1.png`)).headers.get('ETag');
    const put = async (headers, text) =>
      (await api.call('PUT', `${path}/pages/100`, { body: ttiOf('100', text), headers })).status;
    expect([
      await put({ 'If-Match': `W/${tag}` }, 'Two'),
      await put({ 'If-Match': tag }, 'Three'),
      await put({ 'If-None-Match': '*' }, 'Four'),
    ]).toEqual([200, 412, 412]);
    expect((await api.call('DELETE', `${path}/pages/100`, { headers: { 'If-Match': tag } })).status).toBe(412);
    expect(await rowOf(`${path}/pages/100/1`)).toBe('Two');
  });

  test('by many at once loses no update', async () => {
    const { path } = await api.service(ttiOf('100', '0'));
    const increment = async () => {
      const { text, headers } = await api.get(`${path}/pages/100/1.txt`);
      const { status } = await api.call('PUT', `${path}/pages/100`, {
        body: ttiOf('100', Number(text) + 1),
        headers: { 'If-Match': headers.get('ETag') },
      });
      if (status === 412) await increment();
    };
    await Promise.all(
      Array.from({ length: 12 }, (_, index) => [
        increment(),
        api.must('PUT', `${path}/pages/200/${index + 1}.ol`, 'OL,1,x'),
      ]).flat(),
    );
    expect(await rowOf(`${path}/pages/100/1`)).toBe('12');
    expect((await api.get(`${path}/pages/200`)).json.frames).toHaveLength(12);
  });

  test('changes nothing when the database fails part way', async () => {
    const { path } = await api.service(ttiOf('100', 'Before'));
    await api.fail({ d1: 'INTO pages' });
    const failed = await api.call('POST', `${path}/pages`, { body: ttiOf('100', 'After') + ttiOf('101', 'New') });
    await api.fail({});
    expect(failed.status).toBe(500);
    expect([
      (await api.get(path)).json.revision,
      await rowOf(`${path}/pages/100/1`),
      (await api.get(`${path}/pages/101`)).status,
    ]).toEqual([2, 'Before', 404]);
  });
});

describe('limits', () => {
  const packed = (text) => pack(frameOf({ 1: text }).codes);
  const pages = (count, frames) =>
    Array.from({ length: count }, (_, page) => ({
      page: String(1000 + page),
      frames: Array.from({ length: frames }, (_, frame) => ({ packed: packed(`${page} ${frame}`) })),
    }));

  test('allow a request of the largest size', async () => {
    const { path } = await api.service();
    const { pages: results } = await api.must(
      'POST',
      `${path}/pages`,
      pages(LIMITS.pagesPerRequest, LIMITS.framesPerRequest / LIMITS.pagesPerRequest),
    );
    expect(results).toHaveLength(1000);
    expect(await rowOf(`${path}/pages/1999/5`)).toBe('999 4');
  });

  test.each([
    ['bytes', () => new Uint8Array(LIMITS.bodyBytes + 1), 413, /8388608 bytes/],
    ['pages', () => pages(1001, 1), 422, /1001 pages/],
    ['frames in a page', () => 'PN,100\n'.repeat(1000), 422, /most is 999/],
    ['frames in all', () => pages(6, 900), 422, /5400 frames/],
  ])('refuse too many %s', async (_, body, status, detail) => {
    const { path } = await api.service();
    expect(await api.call('POST', `${path}/pages`, { body: body() })).toMatchObject({
      status,
      json: { detail: expect.stringMatching(detail) },
    });
    expect((await api.get(`${path}/pages`)).json.pages).toEqual([]);
  });
});

describe('settings', () => {
  test('change only what is sent, and take back what GET gives', async () => {
    const { path } = await api.service('', { private: true, header: 'A\x1bC%H' });
    const changed = await api.must('PUT', path, { title: 'New' });
    expect(changed).toMatchObject({ title: 'New', private: true, header: 'A\x03%H', revision: 2 });
    expect(await api.must('PUT', path, changed)).toEqual(changed);
  });

  test.each([
    [{ timeZone: 'Mars/Olympus' }, /timeZone/],
    [{ header: 'x'.repeat(33) }, /at most 32/],
    [{ privat: true }, /privat/],
  ])('%j is refused', async (body, detail) => {
    expect(await api.call('PUT', '/v1/services/bad', { body })).toMatchObject({
      status: 422,
      json: { detail: expect.stringMatching(detail) },
    });
  });
});

test.each([
  ['GET', '/pages/10', 404],
  ['GET', '/pages/9AA', 400],
  ['GET', '/pages/100/2.packed', 404],
  ['GET', '/pages/100/0.packed', 400],
  ['GET', '/pages/100/1.doc', 400],
  ['GET', '/pages/100/1.cells?level=9', 400],
  ['GET', '/magazines/9.json', 400],
  ['GET', '/nothing', 404],
  ['GET', '/stream', 426],
  ['PATCH', '/pages/100', 405],
  ['PUT', '/pages/100', 422],
])('%s %s is a %i problem', async (method, rest, status) => {
  const { path } = await api.service(ttiOf('100', 'x'));
  const response = await api.call(method, path + rest);
  expect([response.status, response.headers.get('Content-Type')]).toEqual([status, 'application/problem+json']);
  expect(response.json).toMatchObject({ status, title: expect.any(String), detail: expect.any(String) });
});

test('OpenAPI comes from the schemas that validate', async () => {
  const { paths } = (await api.get('/openapi.json')).json;
  const { parameters } = paths['/v1/services/{service}/pages/{page}/{frame}.{format}'].get;
  expect(parameters.find(({ name }) => name === 'format')).toMatchObject({
    in: 'path',
    required: true,
    schema: { enum: WRITABLE },
  });
  expect(
    paths['/v1/services/{service}'].put.requestBody.content['application/json'].schema.properties.linesPerField,
  ).toMatchObject({ maximum: 305 });
  expect(paths['/v1/services/{service}/pages'].post.requestBody.description).toMatch(/^Pages in any/);
  expect(paths['/v1/keyring'].put.requestBody.content).toEqual({ 'application/json': {} });
});

// What the server does for the editor: live writes, and sign-in links.
import { expect, test } from 'vitest';
import { continues } from '../../workers/src/store/live.ts';
import { snapshotOf, ttiOf } from '../support/pages.ts';
import { startWorker } from '../support/worker.ts';

const api = await startWorker();

test('live writes share a version, replace no other, and leave no frames behind', async () => {
  const { name, path } = await api.service(ttiOf('100', 'First'));
  const write = (text, query = '?live=1') => api.must('PUT', `${path}/pages/100${query}`, ttiOf('100', text));
  for (const text of ['a', 'First', 'ab', 'abc']) await write(text);
  await write('Published', '');
  for (const text of ['abc', 'x', 'xy']) await write(text);
  const { versions } = await api.must('GET', `${path}/pages/100/history`);
  const texts = await Promise.all(versions.map(({ revision }) => api.row(path, '100', `?revision=${revision}`)));
  expect(texts).toEqual(['xy', 'Published', 'abc', 'First']);
  const db = await api.database();
  expect(await db.prepare('SELECT count(*) AS n FROM frames WHERE service = ?').bind(name).first('n')).toBe(4);
  expect((await api.get(`${path}/search?q=xy`)).json.results).toHaveLength(1);
});

test('they leave a frame that a version in the past has come to share', async () => {
  const { path } = await api.service(ttiOf('100', 'First'));
  const past = snapshotOf('2022-01-01T00:00:00', { 100: 'Shared' });
  const { path: other } = await api.service(past);
  await api.must('PUT', `${path}/pages/100?live=1`, await api.must('GET', `${other}/pages/100`));
  await api.must('POST', `${path}/pages`, past);
  await api.must('PUT', `${path}/pages/100?live=1`, ttiOf('100', 'Later'));
  expect(await api.row(path, '100', '?at=2022-06-01')).toBe('Shared');
});

test('a session of them ends after ten minutes, or a pause of two', () => {
  const goesOn = (minutes, last) =>
    continues(
      { session: { since: 0, at: 60_000 * last, revision: 7 } },
      { revision: 7, updated_at: 60_000 * last },
      60_000 * minutes,
    );
  expect([goesOn(9.9, 9), goesOn(10, 9), goesOn(2.9, 1), goesOn(3, 1)]).toEqual([true, false, true, false]);
});

test('a sign-in code is good once, for nothing else, and only while its maker’s token is', async () => {
  const codeFrom = async (token) => (await api.call('POST', '/v1/sign-ins', { token })).json.code;
  const swap = (code) => api.call('POST', '/v1/sign-in', { token: null, body: { code } });
  const code = await codeFrom();
  expect((await api.call('POST', '/v1/screen/key', { body: { invitation: code } })).status).toBe(404);
  expect((await swap((await api.must('POST', '/v1/screens')).invitation)).status).toBe(404);
  const { json: admin } = await swap(code);
  expect([admin.role, (await swap(code)).status]).toEqual(['admin', 404]);
  const later = await codeFrom(admin.token);
  await api.must('DELETE', `/v1/tokens/${admin.id}`);
  expect((await swap(later)).status).toBe(404);
});

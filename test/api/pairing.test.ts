import { expect, test } from 'vitest';
import { startWorker } from '../support/worker.ts';

const api = await startWorker({ PAIRING_CODE_SECONDS: '20' });
const post = (path, body) => api.call('POST', path, { body, token: null });
const newCode = async () => (await post('/v1/screen/code', { key: 'a'.repeat(32) })).json.code;

test('a code expires', async () => {
  await api.setClock(Date.now());
  const code = await newCode();
  await api.advanceClock(19_999);
  expect((await post('/v1/pairings', { code })).json.screen).toMatch(/^[0-9a-f]{32}$/);
  await api.advanceClock(1);
  expect((await post('/v1/pairings', { code })).status).toBe(404);
});

test('a sender cannot pass for the screen with its id', async () => {
  const { screen } = (await post('/v1/pairings', { code: await newCode() })).json;
  await api.socket(`/v1/screen?key=${screen}`);
  const sender = await api.socket(`/v1/screens/${screen}`);
  await expect.poll(() => sender.texts.map((text) => JSON.parse(text).screen)).toEqual([false]);
});

test('an invitation makes one browser its screen, and a sender can pass the screen on', async () => {
  const { screen, invitation } = (await post('/v1/screens')).json;
  const answers = await Promise.all([1, 2, 3].map(() => post('/v1/screen/key', { invitation })));
  expect(answers.map(({ status }) => status).sort()).toEqual([200, 404, 404]);
  await api.socket(`/v1/screen?key=${answers.find(({ status }) => status === 200).json.key}`);
  const sender = await api.socket(`/v1/screens/${screen}`);
  await expect.poll(() => sender.texts.map((text) => JSON.parse(text).screen)).toEqual([true]);
  const { code } = (await post(`/v1/screens/${screen}/code`)).json;
  expect((await post('/v1/pairings', { code })).json).toEqual({ screen });
});

test('an invitation is neither a screen’s key nor its id', async () => {
  const { screen, invitation } = (await post('/v1/screens')).json;
  await api.socket(`/v1/screen?key=${invitation}`);
  const sender = await api.socket(`/v1/screens/${screen}`);
  await expect.poll(() => sender.texts.map((text) => JSON.parse(text).screen)).toEqual([false]);
  expect(screen).not.toBe(invitation);
});

test('after ten wrong guesses even the right code is refused', async () => {
  for (let guess = 0; guess < 10; guess++) await post('/v1/pairings', { code: `WRONG${guess}` });
  const { status, headers } = await post('/v1/pairings', { code: await newCode() });
  expect([status, Number(headers.get('Retry-After')) > 0]).toEqual([429, true]);
});

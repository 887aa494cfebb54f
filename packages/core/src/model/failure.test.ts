import { expect, test } from 'vitest';
import { causeOf, Failure } from './failure.ts';

test('a system error is put into words, however it is wrapped, unless that has been done', () => {
  const cause = Object.assign(new Error('connect ECONNREFUSED'), { code: 'ECONNREFUSED' });
  expect(causeOf(new Error('fetch failed', { cause }))).toBe('nothing is listening there');
  expect(causeOf(new Failure('Cannot reach home.', { cause }))).toBe('Cannot reach home.');
});

import { expect, test } from 'vitest';
import { describeProgress } from './chunks.ts';

test('progress is a bar where the size is known, and a count for a pipe', () => {
  expect(describeProgress('tape.t42', 90e6, 360e6)).toBe('[######------------------] 25% of 360 MB: tape.t42');
  expect(describeProgress('the input', 90e6, 0)).toBe('Reading the input: 90 MB');
});

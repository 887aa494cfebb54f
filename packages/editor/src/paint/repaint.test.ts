import { expect, test } from 'vitest';
import { frameOf } from '../../../../test/support/pages.ts';
import { plainLook } from './looks.ts';
import { repaint } from './repaint.ts';

const DOUBLE_HEIGHT = 0x0d;

test('what a row made of a target while it was hidden is not remembered once it shows', () => {
  const rows = { 1: '  Title', 2: '   Words' };
  const red = [2 * 40 + 20, plainLook(1)];
  const tall = [40, { ...plainLook(0), fixed: DOUBLE_HEIGHT }];
  const frame = frameOf(rows);
  expect(repaint(frame, new Map([tall, red])).unmet).toContain(red[0]);
  const again = repaint(frame, new Map([red]));
  expect(again.unmet).toEqual([]);
  expect(again).toEqual(repaint(frameOf(rows), new Map([red])));
});

import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { linesOf, render } from '../../../../../test/support/layouts.ts';
import { ABROAD, HOME, SEA, viewRound } from './view.ts';

const at = (latitude, longitude) => ({ latitude, longitude });

test.each([
  [
    'Leeds',
    at(53.8, -1.55),
    [
      [57, -4.5, HOME],
      [54.6, -6.8, HOME],
      [53, -8, ABROAD],
      [55, 3, SEA],
    ],
  ],
  [
    'Vienna',
    at(48.2, 16.4),
    [
      [47.2, 13.5, HOME],
      [48.6, 11.5, ABROAD],
    ],
  ],
  [
    'Anadyr, by the date line',
    at(64.7, 177.5),
    [
      [67, -178, HOME],
      [61.5, -177, SEA],
    ],
  ],
  [
    'Sydney',
    at(-33.9, 151.2),
    [
      [-33, 147, HOME],
      [-34, 155, SEA],
    ],
  ],
])('the map for %s has land and sea where they are', (_, place, others) => {
  const view = viewRound(place, 72, 51);
  const found = others
    .map(([latitude, longitude]) => view.place(at(latitude, longitude)))
    .map(({ x, y }) => view.blocks[Math.floor(y)][Math.floor(x)]);
  expect(found).toEqual(others.map(([, , kind]) => kind));
});

test('any place on Earth has a map, with every label that is not warned of', async () => {
  const degrees = (most) => fc.integer({ min: -10 * most, max: 10 * most }).map((tenths) => tenths / 10);
  await fc.assert(
    fc.asyncProperty(
      degrees(88),
      degrees(180),
      fc.array(fc.tuple(degrees(2), degrees(3)), { maxLength: 6 }),
      async (latitude, longitude, near) => {
        const places = [[0, 0], ...near].map(([north, east], label) => ({
          ...at(latitude + north, longitude + east),
          label: `-1${label}`,
        }));
        const { pages, causes } = await render('{% map data %}', places);
        const labels = linesOf(pages[0].frames, '1').join(' ').split(' ');
        expect(labels).toContain('-10');
        expect(labels.filter((label) => /^-1\d$/.test(label)).length + Number.parseInt(causes[0] ?? 0, 10)).toBe(
          places.length,
        );
      },
    ),
    { numRuns: 30 },
  );
});

import { expect, test } from 'vitest';
import { faults, parsePackets, transmissions } from '../../../../test/support/packets.ts';
import { frameOf, fullPage, pageOf } from '../../../../test/support/pages.ts';
import { onAir } from '../../../../test/support/station.ts';
import { watch } from '../../../../test/support/television.ts';
import { adviceFor, readPages } from '../index.ts';
import { setPacket } from '../model/frame.ts';
import { DEFAULT_EXTENSION, writeExtension } from '../packets/extension.ts';

const RUSSIAN = 36;

function magazinePage(header) {
  const frame = frameOf({ 0: `XXXXXXXX${header}` });
  for (const designation of [0, 4])
    setPacket(frame, 29, writeExtension(designation, { ...DEFAULT_EXTENSION, charset: RUSSIAN }));
  return pageOf('2FF', frame);
}

const greeting = (id) => pageOf(id, frameOf({ 1: 'Priwet' }, { charset: RUSSIAN & 7 }));
const PAGES = [greeting('100'), greeting('200'), ...['201', '202', '203'].map((id) => fullPage(id))];
const headersOf = (stream) =>
  Object.fromEntries(transmissions(stream).map(({ page, text }) => [page, text.trimEnd().slice(0, 15)]));
const secondsOfM29 = (stream) =>
  parsePackets(stream)
    .filter(({ row }) => row === 29)
    .map(({ magazine, designation, index }) => `${magazine}/${designation} at ${Math.floor(index / 800)}`);

test('its M/29 goes out every 15 seconds, and a television applies it to that magazine alone', () => {
  const stream = onAir([...PAGES, magazinePage('')]).run(32);
  expect(secondsOfM29(stream)).toEqual([0, 15, 30].flatMap((second) => [`2/0 at ${second}`, `2/4 at ${second}`]));
  const { pages } = watch(stream, { level: '2.5', once: true });
  const shown = (id) => pages.find(({ page }) => page === id).text[1];
  expect([shown('200'), shown('100'), faults(stream)]).toEqual(['Привет', 'Priwet', []]);
  expect(readPages(stream).pages.map(({ id }) => id)).toEqual(PAGES.map(({ id }) => id));
});

test('its row 0 is that magazine’s header, from when it is stored until it is deleted', () => {
  const air = onAir(PAGES, { header: 'ALL %%#', timeZone: 'UTC' });
  air.run(1);
  air.put(magazinePage('SPORT %%# %H:%M'));
  const during = air.run(2);
  expect(headersOf(during)).toMatchObject({ 100: 'ALL 100', 200: 'SPORT 200 12:00', 203: 'SPORT 203 12:00' });
  expect(secondsOfM29(during)).toEqual(['2/0 at 0', '2/4 at 0']);
  air.put({ id: '2FF', frames: [] });
  const after = air.run(16);
  expect([headersOf(after)[200], secondsOfM29(after)]).toEqual(['ALL 200', []]);
});

test('an author is warned only of what is not used', () => {
  expect([magazinePage('SPORT'), pageOf('2FF', { 5: 'Lost' })].map((page) => adviceFor(page).length)).toEqual([0, 1]);
});

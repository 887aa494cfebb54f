import { expect, test } from 'vitest';
import { ACTIVE, at, ink, letters, withObjects, x26 } from '../../../../test/support/enhanced.ts';
import { linesOf, refusal, render, rowsOf } from '../../../../test/support/layouts.ts';
import { frameOf } from '../../../../test/support/pages.ts';
import { decodeDisplay, liveFrame } from '../index.ts';

const drawn = (rows, fields) => ({ id: '350', frames: [frameOf(rows, fields)] });

test('values fill their gaps, and no other cell changes', async () => {
  const page = drawn({
    1: '\x11\x7f\x03<town....>\x12<a>\x7f\x07#<....wind.speed>',
    2: '\x0d<...feels_like...>',
    4: ' <news....> x',
    5: ' <news....> y',
    6: '<t>',
  });
  const data = [{ Town: 'Köln', wind: { speed: 7 }, 'Feels like': '%t+00', news: 'Fair on the green' }];
  const { pages, causes } = await render(page, data, { t: 'data[0].wind.speed | times: 2' });
  const [frame] = pages[0].frames;
  const rows = rowsOf(liveFrame(frame, { time: 0, offset: 0, template: '', page: '350' }));
  expect([
    [...rows[1]].slice(3, 13).join(''),
    [...rows[1]].slice(19).join(''),
    rows[2],
    ...rows.slice(4, 7),
    causes,
  ]).toEqual(['Köln      ', '£               7', '       %t+00', ' Fair on    x', ' the green  y', '14', []]);
  expect([frame.charset, frame.codes.slice(53, 60)]).toEqual([0, page.frames[0].codes.slice(53, 60)]);
});

test('what is missing or too long is warned of, and part of a number is never shown', async () => {
  const { all, causes } = await render(drawn({ 1: '<a>', 2: '<name......>', 3: '<gone>', 4: '<pay...>' }), {
    a: 12345,
    pay: '£1,250,000 pa',
    name: 'Some words that run on',
  });
  expect(all).toEqual(['***', 'Some...', '********']);
  expect(causes).toEqual([
    '"12345" is too long for <a>',
    '"Some words that run on" is too long for <name>',
    'the data has nothing for <gone>, which is left blank',
    '"£1,250,000 pa" is too long for <pay>',
  ]);
  expect(await refusal(drawn({ 1: 'Art' }), {})).toMatch('has no fields');
});

test('the page’s own X/26 stays, but for letters within a gap', async () => {
  const rows = { 1: '<a-b...> x' };
  const own = [at(1), ...letters(2, '_')];
  const plain = drawn(rows, { packets: x26(at(1), 2 | (16 << 6) | (0x5f << 11), 9 | (18 << 6) | (0x65 << 11)) });
  expect((await render(plain, { a_b: 'naïve' })).all).toEqual(['naïve é']);
  const objects = withObjects((call) => [...own, ink(9, 1), at(5), call], [ACTIVE, letters(0, 'Hi')]);
  const [frame] = (await render(drawn(rows, { packets: objects }), { a_b: 'plain' })).pages[0].frames;
  const cells = decodeDisplay(frame, { level: '2.5' }).rows;
  expect([linesOf([frame], '2.5')[0], cells[1][9].fg, cells[5][0].char]).toEqual(['plain x', 1, 'H']);
});

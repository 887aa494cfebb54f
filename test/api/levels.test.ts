// Levels 2.5 and 3.5 through the server and the commands.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { decodeDisplay, findLinked, pageFromJson, writePage } from '@edgefax/core';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { levelPages, textOf, ttiOfPages, x28 } from '../support/enhanced.ts';
import { folder } from '../support/files.ts';
import { frameOf, pageOf, ttiOf } from '../support/pages.ts';
import { edgefax } from '../support/processes.ts';
import { sharedWorker } from '../support/worker.ts';

const api = await sharedWorker();
const PAGES = ttiOfPages(levelPages());
const put = (path, id, options) =>
  api.must('PUT', `${path}/pages/${id}`, ttiOfPages(levelPages(options).filter((page) => page.id === id)));
const rowsOf = (text) =>
  text
    .split('\n')
    .slice(1, 5)
    .map((row) => row.trim());
const DRAWN = ['Level 1 words 200', '▌', 'Object', '█Panel'];

test('cells has a palette and panels from Level 2.5, and is as it was below that', async () => {
  const { path } = await api.service(PAGES);
  const [usual, ...enhanced] = await Promise.all(
    ['', '?level=2.5', '?level=3.5'].map(async (query) => (await api.get(`${path}/pages/100/1.cells${query}`)).json),
  );
  expect([Object.keys(usual), usual.rows.slice(1, 4).map(textOf)]).toEqual([['rows'], ['Level 1 words 200', ' x', '']]);
  for (const { palette, rows, left, right } of enhanced) {
    expect([palette.length, palette[8], palette[rows[2][1].fg], palette[rows[2][1].bg]]).toEqual([
      32,
      'transparent',
      '#ff8800',
      '#113355',
    ]);
    expect([textOf(rows[3]), left, textOf(right[4])]).toEqual(['Object', new Array(25).fill([]), '█Panel']);
  }
  expect((await api.get(`${path}/pages/100/1.cells?level=4`)).status).toBe(400);
});

test('a PNG has the palette’s exact colours, and with a size, those of the margins', async () => {
  const { path } = await api.service(PAGES);
  async function coloursAt(query, ...places) {
    const { bytes } = await api.get(`${path}/pages/100/1.png?level=2.5${query}`);
    const { data, info } = await sharp(bytes).raw().toBuffer({ resolveWithObject: true });
    return [
      info.width,
      ...places.map(([x, y]) =>
        data
          .subarray(info.channels * (y * info.width + x))
          .subarray(0, 3)
          .toString('hex'),
      ),
    ];
  }
  expect(await coloursAt('&smooth=1', [20, 60], [32, 60], [728, 108])).toEqual([864, 'ff8800', '113355', '88cc44']);
  expect(await coloursAt('&size=1280x720', [5, 5], [5, 100], [5, 300])).toEqual([1280, '88cc44', '113355', '000000']);
});

test('a change to a linked page changes the answers and tags of those that use it, and no others', async () => {
  const { path } = await api.service(PAGES);
  const addresses = [
    '100/1.cells?level=2.5',
    '100?linked=1',
    '101/1.cells?level=2.5',
    '200/1.cells?level=2.5',
    '100/1.cells',
  ];
  const read = () => Promise.all(addresses.map((address) => api.get(`${path}/pages/${address}`)));
  async function changedBy(write) {
    const before = await read();
    await write();
    const after = await read();
    const asked = addresses.map((address, at) =>
      api.get(`${path}/pages/${address}`, { headers: { 'If-None-Match': before[at].headers.get('ETag') } }),
    );
    const statuses = (await Promise.all(asked)).map(({ status }) => status);
    return addresses.map((_, at) => `${after[at].text === before[at].text ? 'same' : 'new'} ${statuses[at]}`).join();
  }
  const magazine = writePage(pageOf('1FF', frameOf({}, { packets: [x28({ rows: 4 }, 29)] })), 'tti');
  expect([
    await changedBy(() => put(path, '1B0', { dots: 63 })),
    await changedBy(() => put(path, '1A1', { word: 'Other' })),
    await changedBy(() => api.must('DELETE', `${path}/pages/1FE`)),
    await changedBy(() => api.must('PUT', `${path}/pages/1FF`, magazine)),
  ]).toEqual([
    'new 200,new 200,same 304,same 304,same 304',
    'new 200,new 200,same 200,same 304,same 304',
    'same 200,new 200,new 200,same 304,same 304',
    'same 200,new 200,new 200,same 304,same 304',
  ]);
});

test('a page with its linked pages can be drawn anywhere, and written back with its tag', async () => {
  const { path } = await api.service(PAGES);
  const { json, headers } = await api.get(`${path}/pages/100?linked=1`);
  const { rows } = decodeDisplay(pageFromJson(json).frames[0], { page: '100', findPage: findLinked(json.linked) });
  expect([textOf(rows[3]), (await api.get(`${path}/pages/200?linked=1`)).json.linked]).toEqual([
    'Object',
    { '2FE': null, '2FF': null },
  ]);
  expect((await api.get(`${path}/pages/100`)).json).not.toHaveProperty('linked');
  const written = await api.call('PUT', `${path}/pages/100`, {
    body: json,
    headers: { 'If-Match': headers.get('ETag') },
  });
  expect(written.status).toBe(200);
});

test('the past is drawn with the linked pages of its time', async () => {
  const { path } = await api.service();
  const versions = [
    ['2020', 'Then', ['100', '1A1']],
    ['2021', 'Later', ['1A1']],
    ['2023', 'Now', ['1A1']],
  ];
  for (const [year, word, ids] of versions) {
    for (const page of levelPages({ word }).filter(({ id }) => ids.includes(id)))
      await api.must('POST', `${path}/pages`, writePage({ ...page, at: Date.parse(year) }, 'json'));
  }
  const wordAt = async (query) => rowsOf((await api.get(`${path}/pages/100/1.txt?level=2.5&${query}`)).text)[2];
  const [{ revision }] = (await api.get(`${path}/pages/100/history`)).json.versions;
  expect([await wordAt('at=2020-06-01'), await wordAt(`revision=${revision}`)]).toEqual(['Then', 'Now']);
  await api.must(
    'POST',
    `${path}/pages`,
    writePage({ ...pageOf('100', { 1: 'Gone' }), at: Date.parse('2022') }, 'json'),
  );
  expect(await wordAt(`revision=${revision}`)).toBe('Later');
});

test('a page at the moment of its import has the linked pages that came just after it', async () => {
  const { path } = await api.service();
  for (const id of ['100', '1A1']) await put(path, id);
  const [{ at }] = (await api.get(`${path}/pages/100/history`)).json.versions;
  expect(rowsOf((await api.get(`${path}/pages/100/1.txt?level=2.5&at=${at}`)).text)[2]).toBe('Object');
});

test('convert and show find linked pages in the file or beside it, and export in the service', async () => {
  const files = Object.fromEntries(levelPages().map((page, index) => [`file${index}.tti`, writePage(page, 'tti')]));
  const [beside, whole] = [
    folder({ ...files, 'broken.tti': 'PN,1A1x?', 'notes.json': '{"1A1":' }),
    folder({ 'all.tti': PAGES }),
  ];
  const { name } = await api.service(PAGES);
  const out = folder();
  const [converted, inOne, shown, plain, fromService] = await Promise.all([
    edgefax(['convert', join(beside, 'file0.tti'), '--to', 'txt', '--level', '2.5']),
    edgefax(['convert', join(whole, 'all.tti'), '--page', '101', '--to', 'txt', '--level', '3.5']),
    edgefax(['show', join(beside, 'file0.tti')]),
    edgefax(['show', join(beside, 'file0.tti'), '--level', '1.5']),
    edgefax(['show', '--service', name, ...api.flags]),
    edgefax(['export', '--service', name, '--format', 'txt', '--level', '2.5', '--out', out, ...api.flags]),
  ]);
  expect([rowsOf(converted.stdout), converted.stderr, rowsOf(inOne.stdout)[1]]).toEqual([DRAWN, '', 'Default']);
  expect(rowsOf(readFileSync(join(out, 'P100-1.txt'), 'utf8'))).toEqual(DRAWN);
  expect([shown.stdout, plain.stdout.includes('Object')]).toEqual([fromService.stdout, false]);
  expect(shown.stdout).toContain('38;2;255;136;0;48;2;17;51;85m▌');
});

test('image --level 2.5 publishes a picture in its own colours, beside the page’s words', async () => {
  const { name, path } = await api.service(ttiOf('100', 'Words'));
  const picture = await sharp({ create: { width: 9, height: 9, channels: 3, background: '#cc7733' } })
    .png()
    .toBuffer();
  const flags = ['--level', '2.5', '--fit', 'cover', '--rect', '10,1,9,2', '--service', name, '--page', '100'];
  expect((await edgefax(['image', join(folder({ 'a.png': picture }), 'a.png'), ...flags, ...api.flags])).code).toBe(0);
  const { rows, palette } = (await api.get(`${path}/pages/100/1.cells?level=2.5`)).json;
  const { char, fg, bg } = rows[1][15];
  expect([palette[char === ' ' ? bg : fg], textOf(rows[1].slice(0, 10)), palette[rows[1][0].fg]]).toEqual([
    '#cc7733',
    'Words',
    '#ffffff',
  ]);
});

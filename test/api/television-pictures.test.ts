import { WRITABLE } from '@edgefax/core';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { telstarOf, ttiOf } from '../support/pages.ts';
import { sharedWorker } from '../support/worker.ts';

const api = await sharedWorker();

describe('?size=', async () => {
  const white = Array.from({ length: 25 }, (_, row) => `OL,${row},\x1bW\x1b]\r\n`).join('');
  const { path } = await api.service(`PN,100\r\n${white}`);
  const get = (size) => api.get(`${path}/pages/100/1.png?smooth=1&size=${size}`);

  test.each([
    ['1280x720', { left: 252, top: 36, width: 776, height: 648 }],
    ['1920x1080', { left: 377, top: 54, width: 1166, height: 972 }],
    ['321x1080', { left: 17, top: 420, width: 287, height: 240 }],
  ])('%s has the page in the middle, inside the overscan margin', async (size, { left, top, width, height }) => {
    const { bytes } = await get(size);
    const whole = await sharp(bytes).metadata();
    const { info } = await sharp(bytes).trim({ background: '#000' }).toBuffer({ resolveWithObject: true });
    // The first column holds the colour code, and is still black.
    const column = 2 * (width / 80);
    expect([`${whole.width}x${whole.height}`, -info.trimOffsetTop, info.height]).toEqual([size, top, height]);
    expect([-info.trimOffsetLeft, info.width]).toEqual([left + Math.round(column), width - Math.round(column)]);
  });

  test('leaves the next plain picture as it was', async () => {
    const plain = async () => (await api.call('GET', `${path}/pages/100/1.png`)).bytes;
    const before = await plain();
    await get('640x480');
    expect([await plain(), await sharp(before).metadata()]).toMatchObject([before, { width: 720, height: 600 }]);
  });

  test.each(['1921x1080', '1280x239', '720p', '', '1e3x500'])('%j is refused with the rule', async (size) => {
    expect(await get(size)).toMatchObject({
      status: 400,
      json: { detail: expect.stringMatching(/320x240 to 1920x1080/) },
    });
  });
});

describe('?live=1', () => {
  const SETTINGS = { header: 'OURS %%# %%a %d %%b %H:%M/%S', timeZone: 'Asia/Tokyo' };
  const STORED = { page: '123', at: '2020-01-01T00:00:00Z' };
  const rowsOf = async (address) => (await api.get(address)).text.split('\n').map((row) => row.trim());

  async function serviceWith(tti, settings = SETTINGS) {
    const { path } = await api.service(tti, settings);
    const { frames } = await api.must('GET', `${path}/pages/123`);
    await api.must('POST', `${path}/pages`, { ...STORED, frames });
    return `${path}/pages/123`;
  }

  const CLOCK = `${ttiOf('123', 'Sydney %t+20')}OL,0,XXXXXXXXTEEFAX mpp DAY dd MTH\r\n`;

  test('fills in the header and the clocks, at the time asked for', async () => {
    const page = await serviceWith(CLOCK);
    const expected = ['P123   OURS 123 Thu 02 Jan 05:30/15', 'Sydney 06:30'];
    for (const address of ['/1.txt?', '?format=txt&'])
      expect((await rowsOf(`${page}${address}live=1&at=2020-01-01T20:30:15Z`)).slice(0, 2)).toEqual(expected);
    expect((await rowsOf(`${page}/1.txt?live=0`)).slice(0, 2)).toEqual([
      'XXXXXXXXTEEFAX mpp DAY dd MTH',
      'Sydney %t+20',
    ]);
  });

  test('gives, in every format, what that format makes of the filled-in page', async () => {
    const page = await serviceWith(CLOCK);
    const filled = await serviceWith(`${ttiOf('123', 'Sydney 06:30')}OL,0, P123   OURS 123 Thu 02 Jan 05:30/15\r\n`);
    for (const format of WRITABLE) {
      const get = async (address, more = '') =>
        (await api.get(`${address}/1.${format}?at=2020-01-01T20:30:15Z${more}`)).bytes.toString('latin1');
      expect(await get(page, '&live=1'), format).toBe(await get(filled));
      expect(await get(page), format).not.toBe(await get(filled));
    }
  });

  test('keeps time, and no cache holds it back', async () => {
    const address = `${await serviceWith(CLOCK)}/1.txt?live=1`;
    const first = await api.get(address);
    const again = () => api.get(address, { headers: { 'If-None-Match': first.headers.get('ETag') } });
    await expect.poll(async () => (await again()).status).toBe(200);
    expect((await again()).text).not.toBe(first.text);
  });

  test('leaves out a header that the page suppresses', async () => {
    expect((await rowsOf(`${await serviceWith(`${CLOCK}PS,8004\r\n`)}/1.txt?live=1`))[0]).toBe('');
  });

  test('draws a viewdata service as its callers see it', async () => {
    const { path } = await api.service(ttiOf('200', 'One', 'Two'), { viewdata: true, viewdataHeader: 'MINE' });
    await api.must('POST', `${path}/pages`, [telstarOf('5a', 'Hello [NAME]')]);
    expect((await rowsOf(`${path}/pages/5/1.txt?live=1`)).slice(0, 2)).toEqual([
      expect.stringMatching(/^MINE +5a/),
      'Hello GUEST',
    ]);
    expect((await api.get(`${path}/pages/5/1.rawv?live=1`)).text).toContain('Hello GUEST');
    expect((await rowsOf(`${path}/pages/200/2.txt?live=1`))[23]).toMatch('P200 2/2');
  });
});

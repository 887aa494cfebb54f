import { editorUrl } from '@edgefax/core';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { ADMIN } from '../support/api.ts';
import { colourAt, sharedBrowser } from '../support/browser.ts';
import { inCodePage } from '../support/code-pages.ts';
import { startWebServer } from '../support/local-servers.ts';
import { frameOf, rssOf, ttiOf } from '../support/pages.ts';
import { startEdgefax } from '../support/processes.ts';
import { startWorker } from '../support/worker.ts';

const [api, browser] = [await startWorker(), await sharedBrowser()];

async function signIn(section, tti = ttiOf('100', 'Hello'), tokenOf = () => ADMIN) {
  const service = await api.service(tti);
  const page = await browser.open(`${api.url}/console/?service=${service.name}#${section}`);
  const press = (name) => page.getByRole('button', { name }).first().click();
  const says = (text, part = 'body') => expect.poll(() => page.textContent(part)).toMatch(text);
  await page.fill('[name=token]', await tokenOf(service.name));
  await press('Sign in');
  return { ...service, page, press, says };
}

test('refuses a wrong token, and shows an editor only what an editor may use', async () => {
  const { name, page, press, says } = await signIn('publish', '', () => 'wrong');
  await says(/not valid/);
  await page.fill('[name=token]', (await api.token('editor', name)).token);
  await press('Sign in');
  await says(/^PagesPublishHistorySettingsOn air$/, '#tabs');
  await press('Sign out');
  await says(/Sign in/);
});

test('previews dropped files, and publishes only when told', async () => {
  const { path, page, press, says } = await signIn('publish');
  await says(/Drop page files/);
  const dataTransfer = await page.evaluateHandle(
    (files) => {
      const transfer = new DataTransfer();
      for (const [name, text] of files) transfer.items.add(new File([text], name));
      return transfer;
    },
    [
      ['a.tti', ttiOf('200', '\x1bQ\x7f\x7f')],
      ['201.md', 'Words'],
      ['<b>.tti', '\0\xff'],
    ],
  );
  await page.dispatchEvent('body', 'drop', { dataTransfer });
  await says(/<b>\.tti: .*Page 200Page 201/);
  expect([await colourAt(page.locator('canvas').first(), 1, 1), await api.row(path, '201')]).toEqual(['1001', 404]);
  await press('Publish 2 pages');
  await says(/Published 2 pages/);
  expect(await api.row(path, '201')).toBe('Words');
});

test('names its guess at an encoding, and takes the right one', async () => {
  const { path, page, press, says } = await signIn('publish');
  const buffer = inCodePage('windows-1251', 'Да');
  await page.setInputFiles('[name=files]', { name: 'P200.txt', mimeType: 'text/plain', buffer });
  await says(/it is not UTF-8, so it is read as/);
  await page.fill('[name=encoding]', 'windows-1251');
  await page.keyboard.press('Tab');
  await expect.poll(() => page.textContent('body')).not.toMatch(/not UTF-8/);
  await press('Publish 1 page');
  await expect.poll(() => api.row(path, '200')).toBe('Да');
});

test('holds back a file that is cut short until it is said to be whole, and anything beside bad settings', async () => {
  const { path, page, press, says } = await signIn('publish', ttiOf('100', 'a', 'b', 'c'));
  const choose = async (files) => {
    await page.setInputFiles(
      '[name=files]',
      Object.entries(files).map(([name, text]) => ({ name, mimeType: 'text/plain', buffer: Buffer.from(text) })),
    );
    await says(new RegExp(Object.keys(files).at(-1)));
    await press('Publish 1 page');
  };
  await choose({ 'a.tti': ttiOf('200', 'Secret'), 'edgefax.json': '{"private": true, "title": 7}' });
  await says(/Nothing has been published/);
  await choose({ 'cut.tti': `${ttiOf('100', 'New')}PN,100` });
  await says(/page 100 is left as it was.*tick “The files are whole”/);
  expect([await api.row(path), await api.row(path, '200')]).toEqual(['a', 404]);
  await page.check('[name=force]');
  await press('Publish 1 page');
  await expect.poll(() => api.row(path)).toBe('New');
});

test('publishes a picture, once it has a page, and an editor URL', async () => {
  const { path, page, press, says } = await signIn('publish');
  const buffer = await sharp({ create: { width: 90, height: 70, channels: 3, background: '#0f0' } })
    .png()
    .toBuffer();
  await page.setInputFiles('[name=files]', { name: 'green.png', mimeType: 'image/png', buffer });
  await press('Publish 1 page');
  await says(/page number first/);
  await page.fill('[name=page]', '300');
  await says(/Page 300/);
  await press('Publish 1 page');
  await says(/Published page 300/);
  expect((await api.get(`${path}/pages/300/1.cells`)).json.rows[12][20]).toSatisfy(
    ({ char, fg, bg }) => (char === ' ' ? bg : fg) === 2,
  );
  await page.fill('[name=page]', '301');
  await page.fill('[name=url]', editorUrl('301', frameOf({ 1: 'Drawn' })));
  await expect.poll(() => colourAt(page.locator('canvas'), 12, 20)).toBe('0001');
  await press('Publish 1 page');
  await expect.poll(() => api.row(path, '301')).toBe('Drawn');
});

test('marks the cells that changed, and restores', async () => {
  const { path, page, press, says } = await signIn('history');
  await api.must('PUT', `${path}/pages/100`, ttiOf('100', 'Hallo!'));
  await page.fill('[name=page]', '100');
  await press('Show');
  await expect
    .poll(() => page.$$eval('mark', (marks) => marks.map(({ style }) => `${style.top} ${style.left}`)))
    .toEqual(['4% 2.5%', '4% 12.5%']);
  await press('Restore');
  await says(/is as it was/);
  expect(await api.row(path)).toBe('Hello');
});

test('changes settings, attributes included, and explains a bad one', async () => {
  const { path, page, press, says } = await signIn('settings');
  await page.fill('[name=timeZone]', 'Mars');
  await press('Save');
  await says(/IANA time zone/);
  for (const [name, value] of Object.entries({ timeZone: 'Europe/Berlin', header: '␛BMine', historyDays: '30' }))
    await page.fill(`[name=${name}]`, value);
  await page.check('[name=private]');
  await press('Save');
  await says(/Saved/);
  expect(await api.must('GET', path)).toMatchObject({
    timeZone: 'Europe/Berlin',
    header: '\x02Mine',
    historyDays: 30,
    private: true,
  });
});

test('adds a source, shows its failure, and removes it', async () => {
  const answers = [rssOf('One'), 'nonsense'];
  const feed = await startWebServer((_, response) => response.end(answers.shift()));
  const { path, page, press, says } = await signIn('sources');
  for (const [name, value] of Object.entries({ name: 'news', url: feed.url, pages: '110-119' }))
    await page.fill(`[name=${name}]`, value);
  await page.check('[name=allowPrivate]');
  await press('Save');
  await expect.poll(() => api.row(path, '111')).toBe('News');
  await press('Refresh');
  await says(/not an RSS or Atom feed/);
  await press('Remove');
  await says(/No sources/);
});

test('makes a device that comes online, and revokes a token', async () => {
  const { path, page, press, says } = await signIn('devices');
  await page.fill('[name=name]', 'lounge');
  await press('Create');
  startEdgefax(['transmit', '--url', api.url, '--token', await page.textContent('code')]);
  await expect.poll(() => page.reload().then(() => page.textContent('table'))).toMatch(/lounge.*online/);
  await page.click('text=Tokens');
  await says(/New token/);
  await page.fill('[name=name]', 'laptop');
  await press('Create');
  const token = await page.textContent('code');
  const status = async () => (await api.call('PUT', path, { body: {}, token })).status;
  expect(await status()).toBe(200);
  page.on('dialog', (dialog) => dialog.accept());
  await page.getByRole('row', { name: 'laptop' }).getByRole('button').click();
  await expect.poll(status).toBe(401);
});

test('monitors the live stream until the section is left, and makes a service', async () => {
  const { path, page, press, says } = await signIn('on-air');
  await says(/at 32 a frame.*P100 .*0 parity/);
  await page.click('text=New service');
  await expect.poll(async () => (await api.must('GET', `${path}/relay`)).liveTimer).toBe(false);
  await page.fill('[name=name]', 'fresh');
  await press('Create');
  await expect.poll(() => page.inputValue('#services')).toBe('fresh');
});

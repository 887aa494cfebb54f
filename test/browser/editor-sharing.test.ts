// The editor among others: a server that comes and goes, a second editor, screens and the air.
import { describe, expect, test } from 'vitest';
import { colourAt, sharedBrowser } from '../support/browser.ts';
import { asEditor, openEditor } from '../support/editor-page.ts';
import { ttiOf } from '../support/pages.ts';
import { startEdgefax } from '../support/processes.ts';
import { startProxy } from '../support/proxy.ts';
import { recent } from '../support/teletext.ts';
import { watch } from '../support/television.ts';
import { sharedWorker } from '../support/worker.ts';

const [api, browser] = [await sharedWorker(), await sharedBrowser()];
const WHITE = '1111';

async function share(url = api.url) {
  const { name, path } = await api.service(ttiOf('100', 'Hello'));
  const address = `${url}/editor/?service=${name}&page=100`;
  const rows = async () =>
    (await api.get(`${path}/pages/100/1.txt`)).text
      .split('\n')
      .slice(1, 5)
      .map((row) => row.trimEnd());
  const versions = async () => (await api.must('GET', `${path}/pages/100/history`)).versions;
  return { name, path, address, rows, versions, open: (options) => openEditor(browser, address, options) };
}

describe('unpublished work', () => {
  test('survives a reload and a crash, and is merged with what was published meanwhile', async () => {
    const { path, address, rows, open } = await share();
    const { page, type, says } = await open();
    await type('{Enter}Kept');
    await page.reload();
    await says('#note', /unpublished work/);
    await type('{Enter}{Enter}Too');
    const crashed = page.waitForEvent('crash');
    (await page.context().newCDPSession(page)).send('Page.crash').catch(() => undefined);
    await crashed;
    await api.must('PUT', `${path}/pages/100`, ttiOf('100', 'Changed'));
    const again = asEditor(await page.context().newPage());
    await again.page.goto(address);
    await again.ready();
    await again.says('#note', /unpublished work/);
    await again.publish();
    expect(await rows()).toEqual(['Changed', 'Kept', 'Too', '']);
    expect(await again.page.evaluate(() => localStorage.length)).toBe(0);
    await again.says('#note', /^$/);
  });

  test('on a long carousel is stored in answer to the first key', async () => {
    const { path, open } = await share();
    await api.must('PUT', `${path}/pages/100`, ttiOf('100', ...'ABCDEFGH'));
    const { page } = await open();
    const drafts = await page.evaluate(async () => {
      document.body.dispatchEvent(new KeyboardEvent('keydown', { key: 'Z', bubbles: true }));
      await Promise.resolve();
      return Object.keys(localStorage).filter((key) => key.startsWith('edgefax.draft'));
    });
    expect(drafts).toHaveLength(1);
  });

  test('in two tabs is kept apart', async () => {
    const { address, rows, open } = await share();
    const first = await open();
    const second = asEditor(await first.page.context().newPage());
    await second.page.goto(address);
    await second.ready();
    await first.type('{Enter}First');
    await second.type('{Enter}{Enter}Second');
    await first.page.reload();
    await first.ready();
    await first.publish();
    expect(await rows()).toEqual(['Hello', 'First', '', '']);
    await second.page.reload();
    await second.ready();
    await second.publish();
    expect(await rows()).toEqual(['Hello', 'First', 'Second', '']);
  });

  test('that is dropped does not come back from a tab that only looked at it', async () => {
    const { address, open } = await share();
    const { page, type, click, says } = await open();
    await type('Oops');
    const other = await page.context().newPage();
    await other.goto(address);
    await asEditor(other).says('#note', /unpublished work/);
    await other.close();
    await click('Go back to the published page');
    await page.reload();
    await says('#state', /^Published$/);
  });

  test('is published when a server that was away comes back', async () => {
    const proxy = await startProxy(api.port);
    const { rows, open } = await share(proxy.url);
    const { type, says } = await open();
    proxy.isDown = true;
    proxy.cut();
    await type('J{Control+s}');
    await says('#state', /server is away.*will be published/);
    proxy.isDown = false;
    await says('#state', /^Published$/);
    expect((await rows())[0]).toBe('Jello');
  });

  test('is not sent for ever to a server that always says the page has changed', async () => {
    const { page, type, says } = await (await share()).open({ willRoute: true });
    await page.route('**/pages/100?*', (route) => route.fulfill({ status: 412, json: { detail: 'Changed' } }));
    await type('J{Control+s}');
    await says('#state', /^Not published: the server keeps saying/);
  });

  test('does not clash with itself when a write arrives and its answer is lost', async () => {
    const { rows, open } = await share();
    const { page, type, says, publish } = await open({ willRoute: true });
    const lose = async (route) => {
      if (route.request().method() === 'PUT') await route.fetch();
      await route.abort();
    };
    await page.route('**/pages/100*', lose);
    await type('J{Control+s}');
    await says('#state', /server is away/);
    await type('{Home}C');
    await page.unroute('**/pages/100*', lose);
    await publish();
    expect((await rows())[0]).toBe('Cello');
  });
});

test('two editors see each other’s changes, and are asked only about a real clash', async () => {
  const { rows, open } = await share();
  const [ann, bob] = [await open(), await open()];
  await ann.type('{Enter}Ann');
  await bob.type('{Enter}{Enter}{Escape}j');
  await bob.publish();
  await ann.shows(WHITE, 3, 0);
  await ann.publish();
  expect(await rows()).toEqual(['Hello', 'Ann', '■', '']);

  await ann.goTo(1, 0);
  await ann.type('Howdy{Enter}{Enter}{Enter}Aside');
  await bob.goTo(1, 0);
  await bob.type('Hiya!');
  await bob.publish();
  await ann.says('#state', /clash/);
  await ann.type('{Control+s}');
  await ann.says('dialog.clashes', /Subpage 1, row 1/);
  expect([await ann.page.locator('fieldset').count(), (await rows())[0]]).toEqual([1, 'Hiya!']);
  await ann.page.getByLabel('Theirs').check();
  await ann.click('Keep these');
  await expect.poll(rows).toEqual(['Hiya!', 'Ann', '■', 'Aside']);
});

test('after a clash is reviewed, the page has the keyboard again', async () => {
  const { open } = await share();
  const [ann, bob] = [await open(), await open()];
  await ann.type('Howdy');
  await bob.type('Hiya!');
  await bob.publish();
  await ann.click('Review');
  await ann.page.getByLabel('Mine').check();
  await ann.click('Keep these');
  await expect.poll(() => ann.page.evaluate(() => document.activeElement.id)).toBe('keys');
});

test.each([
  ['Description', 'Written by Bob'],
  ['Red link', '200'],
  ['Time on screen', '12'],
])(
  '%s shows someone else’s change though it has the keyboard, and keeps half-typed text through others',
  async (label, value) => {
    const { open } = await share();
    const [ann, bob] = [await open(), await open()];
    const field = ann.page.getByLabel(label);
    await field.focus();
    await bob.page.getByLabel(label).fill(value);
    await bob.publish();
    await expect.poll(() => field.inputValue()).toBe(value);
    await field.fill('3');
    await bob.page.getByLabel('Newsflash').check();
    await bob.publish();
    await expect.poll(() => ann.page.getByLabel('Newsflash').isChecked()).toBe(true);
    expect(await field.inputValue()).toBe('3');
  },
);

describe('live', () => {
  test('a keystroke reaches a paired receiver and, by libzvbi, the air', async () => {
    const { name, open } = await share();
    const pi = startEdgefax(['transmit', '--service', name, ...api.flags]);
    const television = await browser.open(`${api.url}/receiver/`);
    await expect.poll(() => television.textContent('#code')).toMatch(/code \w{6}/);
    const code = (await television.textContent('#code')).slice(-6);
    await browser.open(`${api.url}/?service=${name}&page=100&pair=${code}`);
    const onScreen = (row) => colourAt(television.locator('#screen'), row, 0);
    const onAir = () => {
      const { bytes } = pi;
      return watch(recent(bytes.subarray(0, bytes.length - (bytes.length % 42))), { only: '100' })
        .pages.at(-1)
        ?.text.slice(1, 3);
    };
    await expect.poll(onAir).toEqual(['Hello', '']);

    const { page, type } = await open();
    await page.getByLabel('Live').check();
    await type('J{Enter}{Escape}j');
    await expect.poll(() => onScreen(2)).toBe(WHITE);
    await expect.poll(onAir).toEqual(['Jello', '■']);
    await pi.stop();
  });

  test('it stops if the subpage is deleted under the typist', async () => {
    const { path, open } = await share();
    await api.must('PUT', `${path}/pages/100`, ttiOf('100', 'Apples', 'Bananas'));
    const { page, says } = await open();
    await page.getByLabel('Live').check();
    await api.must('DELETE', `${path}/pages/100/1`);
    await says('#state', /deleted the subpage/);
    expect(await page.getByLabel('Live').isChecked()).toBe(false);
  });

  test('two people typing at once make few writes, and one version', async () => {
    const { rows, versions, open } = await share();
    const words = 'The quick brown fox jumps over a dog';
    const editors = [await open(), await open()];
    await Promise.all(
      editors.map(async ({ page, type }, index) => {
        await page.getByLabel('Live').check();
        await type('{Enter}'.repeat(index + 1));
        await page.keyboard.type(words, { delay: 30 });
      }),
    );
    await expect.poll(rows).toEqual(['Hello', words, words, '']);
    const [latest, ...earlier] = await versions();
    expect(earlier).toHaveLength(1);
    expect(latest.revision - earlier[0].revision).toSatisfy((writes) => writes > 2 && writes < 2 * words.length);
  });
});

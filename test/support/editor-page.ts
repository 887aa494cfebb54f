import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { ADMIN } from './api.ts';
import { colourAt } from './browser.ts';

/** Gives an editor's tab the things that a person does in it. */
export function asEditor(page) {
  const pointOf = async ([x, y]) => {
    const box = await page.locator('#cells').boundingBox();
    return [box.x + ((x + 0.5) * box.width) / 80, box.y + ((y + 0.5) * box.height) / 75];
  };
  const click = (name) => page.getByRole('button', { name, exact: true }).last().click();
  async function says(part, text) {
    // The words follow a frame behind the page, and timers end in order.
    await page.evaluate(() => new Promise((resolve) => setTimeout(resolve, 20))).catch(() => undefined);
    await expect.poll(() => page.textContent(part)).toMatch(text);
  }
  /** Through points that are `[x, y]` in mosaic blocks. */
  async function drag(first, ...rest) {
    await page.mouse.move(...(await pointOf(first)));
    await page.mouse.down();
    for (const point of rest) await page.mouse.move(...(await pointOf(point)));
    await page.mouse.up();
  }
  /** Each character is typed. Other keys are named in braces, as in `{Escape}r`. */
  async function type(keys) {
    for (const [char, name] of keys.matchAll(/\{([^}]+)\}|./gu))
      await (name ? page.keyboard.press(name) : page.keyboard.type(char));
  }
  return {
    page,
    pointOf,
    click,
    says,
    drag,
    type,
    ready: () => says('#where', /^Row/),
    tool: (name) => page.click(`button[data-tool=${name}]`),
    goTo: (row, column) => drag([2 * column, 3 * row + 1]),
    shows: (colour, ...place) => expect.poll(() => colourAt(page.locator('#screen'), ...place)).toBe(colour),
    async publish() {
      await type('{Control+s}');
      await says('#state', /^Published$/);
    },
    async save(format) {
      await click('Save as');
      await page.selectOption('dialog [name=format]', format);
      const [download] = await Promise.all([page.waitForEvent('download'), click('Save')]);
      return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
    },
    /** As the browser would after Ctrl+V. A `file` is `[name, type, bytes]`. */
    paste: ({ text, file }) =>
      page.evaluate(
        ([words, given]) => {
          const clipboardData = new DataTransfer();
          if (words) clipboardData.setData('text/plain', words);
          if (given) clipboardData.items.add(new File([Uint8Array.from(given[2])], given[0], { type: given[1] }));
          document.activeElement.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true }));
        },
        [text, file && [file[0], file[1], [...file[2]]]],
      ),
  };
}

export const signedInAs = (token) => (page) =>
  page.context().addInitScript((secret) => sessionStorage.setItem('edgefax.token', secret), token);

/** A test that `willRoute` says so: when a tab's first route is added after it has loaded, the next request may slip past. */
export async function openEditor(browser, url, { token = ADMIN, willRoute = false, ...options } = {}) {
  async function prepare(page) {
    if (token) await signedInAs(token)(page);
    if (willRoute) await page.route('**/nothing', (route) => route.abort());
  }
  const editor = asEditor(await browser.open(url, { prepare, ...options }));
  await editor.ready();
  return editor;
}

import { afterAll, afterEach, expect } from 'vitest';
import { launchChromium } from '../../scripts/tools/chromium.ts';

/** Chromium for one test file. An uncaught error or a breach of the content security policy fails the test. */
export async function startBrowser() {
  const browser = await launchChromium();
  const errors = [];
  afterEach(async () => {
    await Promise.all(browser.contexts().map((context) => context.close()));
    expect(errors.splice(0)).toEqual([]);
  });
  afterAll(() => browser.close());
  return {
    async open(url, { prepare, ...options } = {}) {
      const page = await (
        await browser.newContext({ viewport: { width: 1280, height: 720 }, serviceWorkers: 'block', ...options })
      ).newPage();
      // Chrome has this, and its headless shell does not.
      await page.context().addInitScript(() => {
        window.chrome ??= {};
      });
      page.on('pageerror', (error) => errors.push(error.message));
      page.on('console', (message) => /Content Security Policy/.test(message.text()) && errors.push(message.text()));
      await prepare?.(page);
      await page.goto(url);
      return page;
    },
  };
}

/** The colour, as `rgba` digits such as `1001`, in the middle of one of a cell's six blocks on a canvas. */
export function colourAt(canvas, row, column, block = 2) {
  return canvas.evaluate(
    (element, [x, y]) => {
      const { data } = element.getContext('2d').getImageData(x * element.width, y * element.height, 1, 1);
      return [...data].map((value) => Math.round(value / 255)).join('');
    },
    [(2 * column + (block & 1) + 0.5) / 80, (3 * row + (block >> 1) + 0.5) / 75],
  );
}

/** A fingerprint of some rows of a canvas. */
export function rowsHash(canvas, first = 1, end = 25) {
  return canvas.evaluate(
    (element, [top, bottom]) => {
      const [y, height] = [Math.round((top * element.height) / 25), Math.floor(((bottom - top) * element.height) / 25)];
      return element
        .getContext('2d')
        .getImageData(0, y, element.width, height)
        .data.reduce((hash, byte) => (Math.imul(hash, 31) + byte) | 0, 0);
    },
    [first, end],
  );
}

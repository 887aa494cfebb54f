import { afterEach, expect } from 'vitest';
import { launchChromium } from '../../scripts/tools/chromium.ts';

let launched = null;

/**
 * Chromium, shared by the files of this process, and ending with it. Each page has a context of its own.
 * An uncaught error or a breach of the content security policy fails the test.
 */
export async function sharedBrowser() {
  launched ??= launchChromium();
  const browser = await launched;
  const errors = [];
  afterEach(async () => {
    await Promise.all(browser.contexts().map((context) => context.close()));
    expect(errors.splice(0)).toEqual([]);
  });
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

/** In the page: the size in pixels of what a canvas shows. One that has room for side panels shows only a part. */
function shownSize(element) {
  if (!element.style.objectViewBox && !element.style.objectPosition) return [element.width, element.height];
  const { left, right, top, bottom } = element.getBoundingClientRect();
  const pixels = (from, to) => Math.round(to * devicePixelRatio) - Math.round(from * devicePixelRatio);
  return [pixels(left, right), pixels(top, bottom)];
}

/** Runs `read(context, size, argument)` in the page, in one step, since a canvas may be cropped at any moment. */
export function readCanvas(canvas, read, argument) {
  const whole = new Function(
    'element',
    'given',
    `return (${read})(element.getContext('2d'), (${shownSize})(element), given)`,
  );
  return canvas.evaluate(whole, argument);
}

/** The colour, as `rgba` digits such as `1001`, in the middle of one of a cell's six blocks on a canvas. */
export function colourAt(canvas, row, column, block = 2) {
  return readCanvas(
    canvas,
    (context, [width, height], [x, y]) =>
      [...context.getImageData(x * width, y * height, 1, 1).data].map((value) => Math.round(value / 255)).join(''),
    [(2 * column + (block & 1) + 0.5) / 80, (3 * row + (block >> 1) + 0.5) / 75],
  );
}

/** A fingerprint of some rows of a canvas. */
export function rowsHash(canvas, first = 1, end = 25) {
  return readCanvas(
    canvas,
    (context, [width, height], [top, bottom]) =>
      context
        .getImageData(0, Math.round((top * height) / 25), width, Math.floor(((bottom - top) * height) / 25))
        .data.reduce((hash, byte) => (Math.imul(hash, 31) + byte) | 0, 0),
    [first, end],
  );
}

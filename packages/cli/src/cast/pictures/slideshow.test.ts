import { createFrame } from '@edgefax/core';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { SenderSlides } from './slide-sources.ts';
import { Slideshow } from './slideshow.ts';

beforeEach(() => vi.useFakeTimers({ now: Date.parse('2026-01-01T12:00:30Z') }));
afterEach(() => vi.useRealTimers());

/** `shown` has each picture, with the minutes and seconds of when it was loaded. */
function playing(contents, { seconds = 10, hasClock = true } = {}) {
  const run = { contents, shown: [], warnings: [], failure: undefined };
  run.slideshow = new Slideshow(
    async (picture) => void run.shown.push(`${picture} ${new Date().toISOString().slice(14, 19)}`),
    (warning) => run.warnings.push(warning),
  );
  run.source = {
    async load() {
      if (run.failure) throw run.failure;
      return run.contents.map((content, index) => ({
        number: index + 1,
        seconds,
        content,
        hasClock,
        picture: () => content,
      }));
    },
    watch(changed) {
      run.changed = changed;
      return () => undefined;
    },
  };
  return run;
}

const wait = (seconds) => vi.advanceTimersByTimeAsync(1000 * seconds);

test('a carousel keeps its time through an edit, and is not loaded again for its clock', async () => {
  const run = playing(['a', 'b']);
  await run.slideshow.play(run.source);
  await wait(4);
  run.changed();
  await wait(9);
  run.contents = ['a', 'c'];
  run.changed();
  await wait(30);
  expect(run.shown).toEqual(['a 00:30', 'b 00:40', 'c 00:43', 'a 00:50', 'c 01:00', 'a 01:10']);
});

test('a fast carousel is slowed until it can be read', async () => {
  const run = playing(['a', 'b'], { seconds: 1 });
  await run.slideshow.play(run.source);
  await wait(4);
  expect(run.shown).toEqual(['a 00:30', 'b 00:33']);
});

test.each([
  [true, 100, ['b 00:30', 'b 01:01', 'b 02:01']],
  [false, 400, ['b 00:30', 'b 05:30']],
])('a held frame is loaded again to keep the device awake; with a clock: %s', async (hasClock, seconds, shown) => {
  const run = playing(['a', 'b'], { hasClock });
  await run.slideshow.play(run.source, 2);
  await wait(seconds);
  expect(run.shown).toEqual(shown);
});

test('while the server is away the picture stays, with one warning, and then it carries on', async () => {
  const run = playing(['a', 'b']);
  await run.slideshow.play(run.source);
  run.failure = new Error('It is away.');
  run.changed();
  await wait(20);
  run.failure = undefined;
  await wait(3);
  run.slideshow.stop();
  await wait(600);
  expect([run.shown, run.warnings]).toEqual([['a 00:30', 'b 00:51'], ['warning: It is away. Trying again.']]);
});

test('of frames that a sender gives every second, one in three is shown, and a tick of the header is none', async () => {
  const loads = [];
  const frameOf = (at, code) => createFrame({ codes: new Uint8Array(1000).fill(0x20).fill(code, at, at + 1) });
  const [slideshow, source] = [
    new Slideshow(async () => void loads.push(new Date().getSeconds()), console.warn),
    new SenderSlides(frameOf(40, 48)),
  ];
  await slideshow.play(source);
  for (let second = 1; second <= 12; second++) {
    source.give(frameOf(second <= 5 ? 40 : 0, 48 + second));
    await wait(1);
  }
  expect(loads).toEqual([30, 33, 36]);
});

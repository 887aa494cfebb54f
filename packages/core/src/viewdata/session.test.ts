import { describe, expect, test } from 'vitest';
import { formOf, pidOf, telstarOf } from '../../../../test/support/pages.ts';
import { defaultSettings, readPages, Session, textOfCodes, Videotex } from '../index.ts';

const pagesOf = (frames) => readPages(JSON.stringify(frames)).pages;

/** Runs a session with no I/O: each key comes a second after the last. */
function visit(frames, { act = () => ({ ok: true }), gateway, settings, pages = pagesOf(frames) } = {}) {
  const session = new Session({ settings: { ...defaultSettings('s'), ...settings } });
  const screen = new Videotex();
  const effects = [];
  let time = 0;
  const answers = {
    send: ({ videotex }) => screen.write(videotex),
    load: ({ page }) => pages.find(({ id }) => id === page),
    act,
    gateway,
  };
  const run = (steps) => {
    for (let step = steps.next(); !step.done; step = steps.next(answers[step.value.type]?.(step.value)))
      effects.push(step.value);
  };
  const row = (number) =>
    textOfCodes(screen.codes.subarray(40 * number, 40 * number + 40))
      .replace(/[\x00-\x1f]/g, ' ')
      .trim();
  const type = (keys, gap = 1000) => {
    for (const key of keys) {
      time += gap;
      run(session.press(key, time, gap < 100));
    }
    return row(1);
  };
  run(session.start(time));
  return {
    type,
    row,
    effects,
    timeUp: () => [run(session.timeUp(time)), row(1)][1],
    timer: () => effects.findLast((effect) => effect.type === 'timer').milliseconds,
  };
}

const plain = (...ids) => ids.map((id) => telstarOf(id, id));

describe('routing', () => {
  const FRAMES = [
    ...plain('0a', '1a', '1b', '12a', '12z', '120a', '5a', '999999999a'),
    telstarOf('7a', '7a', { 'routing-table': [5, 12, 0, 0, 0, 0, 0, 0, 0, 0, 1] }),
    telstarOf('8a', '8a', { visible: false }),
  ];

  test.each([
    ['1', '1a'],
    ['12', '12a'],
    ['1_', '1b'],
    ['1__', '0a'],
    ['12_', '1a'],
    ['71', '12a'],
    ['7_', '1a'],
    ['*120_', '120a'],
    ['*12*5_', '5a'],
    ['*13\b2_', '12a'],
    ['*\b5', '5a'],
    ['12*_', '1a'],
    ['12*_*_', '0a'],
    ['*_', '0a'],
    ['1\r\n#', '1a'],
    ['1\x13A#', '1b'],
    ['*999999999_3', '999999999a'],
    ['1*00*09*_', '1a'],
    ['1*00*_*_', '0a'],
  ])('%j leads to %s', (keys, frame) => {
    expect(visit(FRAMES).type(keys)).toBe(frame);
  });

  test('after z comes the page with a 0 added', () => {
    expect(visit([...FRAMES, telstarOf('3a', '', { redirect: pidOf('12z') })]).type('3_')).toBe('120a');
  });

  test.each(['9', '8', '*44_', '*x_', '*1234567890125_', '*12345678901_'])(
    '%j is not found for a second, and the frame stays',
    (keys) => {
      const { type, row, timer, timeUp } = visit(FRAMES);
      expect([type(keys), row(23), timer()]).toEqual(['0a', 'Page not Found :', 1000]);
      expect([timeUp(), row(23)]).toEqual(['0a', 'Select item or *page_ :']);
    },
  );

  test.each(['*00', '*09'])('%s fetches the frame again at once', (keys) => {
    const pages = pagesOf(plain('0a'));
    const { type } = visit([], { pages });
    pages[0] = pagesOf([telstarOf('0a', 'New')])[0];
    expect(type(keys)).toBe('New');
  });

  test('a hash typed ahead is ignored, except in a command', () => {
    expect([visit(FRAMES).type('1_', 10), visit(FRAMES).type('*12_', 10)]).toEqual(['1a', '12a']);
  });

  test('digits, hash and star cancel the frame being drawn, and other keys do not', () => {
    const cancels = (key) => {
      const { type, effects } = visit(FRAMES);
      type(key);
      return effects.some((effect) => effect.type === 'cancel');
    };
    expect([...'1_*x'].map(cancels)).toEqual([true, true, true, false]);
  });

  test('starts at 99, then 0, unless it is told otherwise', () => {
    expect(
      [visit(plain('0a', '99a')), visit(plain('0a', '5a'), { settings: { startPage: '5' } })].map(({ row }) => row(1)),
    ).toEqual(['99a', '5a']);
  });
});

test('redirects are followed in chains, and a loop ends with a message', () => {
  const to = (id, target, more) => telstarOf(id, '', { redirect: pidOf(target), ...more });
  const { type, row } = visit([
    ...plain('0a', '3c'),
    to('1a', '2a'),
    to('2a', '3c'),
    to('4a', '5a'),
    to('5a', '4a'),
    to('6a', '3c', { visible: false }),
  ]);
  expect([type('4'), row(23), type('6'), type('1')]).toEqual(['0a', 'This page redirects in a loop', '0a', '3c']);
});

test('a carousel acts as hash after 16 seconds', () => {
  const { timer, timeUp } = visit([telstarOf('0a', 'One', { carousel: true }), telstarOf('0b', 'Two')]);
  expect([timer(), timeUp(), timer()]).toEqual([16_000, 'Two', undefined]);
});

test('an exit frame is drawn before the line is dropped', () => {
  const { type, effects } = visit([...plain('0a'), telstarOf('9a', 'Bye', { 'frame-type': 'exit' })]);
  expect([type('9'), effects.at(-1).type]).toEqual(['Bye', 'hangUp']);
});

describe('forms', () => {
  const ACTION = { exec: 'x', 'post-action-frame': pidOf('2a'), 'post-cancel-frame': pidOf('3a') };
  const FIELDS = [
    { type: 'numeric', length: 2, 'auto-submit': true },
    { type: 'alpha', required: true },
    { password: true, length: 3 },
  ];
  const FRAMES = [...plain('0a', '2a', '3a'), formOf('1a', FIELDS, ACTION)];

  test('take what each field allows, and send it', () => {
    const { type, row, effects } = visit(FRAMES);
    type('14x2_A1nx\bn_p4$5');
    expect([row(5), row(6), row(7)]).toEqual(['42', 'Ann', '***']);
    expect([type('_'), effects.find((effect) => effect.type === 'act').values, type('*_')]).toEqual([
      '2a',
      ['42', 'Ann', 'p4$'],
      '0a',
    ]);
  });

  test('can be cancelled', () => {
    const { type, effects } = visit(FRAMES);
    expect([type('14*_'), effects.some((effect) => effect.type === 'act')]).toEqual(['3a', false]);
  });

  test('show the action’s own frames in place of the service’s, visible or not', () => {
    const { type } = visit(FRAMES, {
      act: () => ({
        ok: true,
        pages: pagesOf([telstarOf('2a', 'Mine', { visible: false }), telstarOf('2b', 'Also mine')]),
      }),
    });
    expect([type('142A__'), type('_'), type('_')]).toEqual(['Mine', 'Also mine', '0a']);
  });

  test('show the error page on failure, or a plain one', () => {
    const act = () => ({ ok: false });
    expect(visit([...FRAMES, ...plain('9902a')], { act }).type('142A__')).toBe('9902a');
    const { type, row } = visit(FRAMES, { act });
    expect([type('142A__'), row(9), type('_')]).toEqual(['', 'Sorry, that did not work', '0a']);
  });

  test('a failed login goes no further, and a good one is greeted by name', () => {
    const act = ({ values }) => (values[1] === 'right' ? { ok: true, name: 'Ann' } : { ok: false });
    const { type } = visit(
      [telstarOf('0a', 'Hello [NAME]'), ...plain('9902a'), formOf('990a', [{}, {}], { exec: 'telstar.login' })],
      { act, settings: { requireLogin: true } },
    );
    expect([type('1_wrong_'), type('*0_'), type('*_'), type('1_right_')]).toEqual([
      '9902a',
      'Form 990a',
      'Form 990a',
      'Hello Ann',
    ]);
  });
});

test.each([
  [true, '0a'],
  [false, '9903a'],
])('after a gateway that connected (%s) comes %s', (connects, frame) => {
  const { type } = visit([...plain('0a', '9903a'), telstarOf('1a', 'Gate', { 'frame-type': 'gateway' })], {
    gateway: () => connects,
  });
  expect([type('1'), type('x')]).toEqual(['Gate', frame]);
});

test('teletext is browsed by three digits, hash and the initials of the colours', () => {
  const { type, row } = visit([], {
    pages: readPages(
      'PN,100\nOL,2,Index\nOL,24,Quiz\nFL,1A0\nPN,1A0\nOL,2,Hidden\nPN,200\nOL,2,One\nPN,200\nOL,2,Two\n',
    ).pages,
  });
  expect([row(1), row(23), type('r'), type('200'), row(23), type('_'), type('_'), type('*_')]).toEqual([
    'Index',
    'Quiz',
    'Hidden',
    'One',
    'P200 1/2, _ for more Page:',
    'Two',
    'One',
    'Hidden',
  ]);
});

import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { linesOf, refusal, render } from '../../../../../test/support/layouts.ts';
import { decodeFrame, liveFrame } from '../../index.ts';

const shown = async (template, data = {}, options = {}) => (await render(template, data, options)).all.join('\n');

describe('a value is text', () => {
  const PLACES = [
    '{{ data.x }}\n',
    '# {{ data.x }}',
    '- {{ data.x }}',
    '**{{ data.x }}**',
    '```\n{{ data.x }}\n```',
    '| | |\n|-|-|\n|{{ data.x }}| |',
    '---\nfooter: {{ data.x }}\n---\n',
    '{% capture a %}{{ data.x }}{% endcapture %}{{ a }}',
    '{% echo data.x %}',
    '{% cycle data.x, 1 %}',
  ];
  const SIGNS = [
    '*',
    '**',
    '_',
    '|',
    '`',
    '```',
    '# ',
    '- ',
    '1. ',
    '> ',
    '<red>',
    '<subpage>',
    '&amp;',
    '[a](101)',
    '![](sun)',
    '\\',
    '---',
    '~~',
    '%t+00',
    '{{ x }}',
    'a',
    '    ',
  ];

  test.each(PLACES)('in %j', async (template) => {
    await fc.assert(
      fc.asyncProperty(fc.array(fc.constantFrom(...SIGNS), { minLength: 1, maxLength: 3 }), async (signs) => {
        const x = signs.join('').trim() || 'a';
        const [frame] = (await render(template, { x })).pages[0].frames;
        const live = liveFrame(frame, { time: 0, offset: 0, template: '', page: '101' });
        const wanted = `${template.startsWith('- ') ? '- ' : ''}${x.replaceAll('|', '¦')}`.replace(/ +/g, ' ').trim();
        expect(linesOf([live]).slice(1).join('')).toBe(wanted);
      }),
      { numRuns: 25 },
    );
  });

  test('with its line breaks, and without its control codes', async () => {
    const { pages, all } = await render('| | |\n|-|-|\n|{{ data.x }}|1|\n\n```teletext\n{{ data.y }}\n```', {
      x: 'a\r\n\nb\x01c\fd',
      y: '\x02e␁f',
    });
    expect([pages.length, all]).toEqual([1, ['a 1', 'b c d', 'e f']]);
    expect(
      new Set(
        decodeFrame(pages[0].frames[0])
          .flat()
          .map(({ fg }) => fg),
      ),
    ).toEqual(new Set([7]));
  });

  test('while the template’s own clock runs', async () => {
    const [frame] = (await render('%t+02 {{ data }}', ['%%%%%%%%%%%%timedate'])).pages[0].frames;
    expect(linesOf([liveFrame(frame, { time: 0, offset: 0, template: '', page: '101' })])[1]).toBe(
      '01:00 %%%%%%%%%%%%timedate',
    );
  });
});

test.each([
  ['-0.2 | round', '0'],
  ['-0.2 | number: 0', '0'],
  ['-2.5 | round', '-3'],
  ['1.005 | round: 2', '1.01'],
  ['0.1 | plus: 0.2', '0.3'],
  ['nil | round', ''],
  ['1770413400000123', '1770413400000123'],
  ['"✅ ❌"', '+ x'],
  ['"⭐⭐"', '**'],
  ['nil | number: 1', ''],
  ['0 | divided_by: 0', ''],
  ['"n/a" | number', 'n/a'],
  ['1234.5 | signed: 2', '+1,234.50'],
  ['"2026-02-06" | day', 'Fri 6 Feb'],
  ['"2026-02-06T02:00Z" | date: "%A %-d %B %l:%M%P"', 'Thursday 5 February 9:00pm'],
  ['"2026-02-06T02:00" | time', '02:00'],
  ['"2026-02-06T02:00Z" | time: "Asia/Tokyo"', '11:00'],
  ['1770343200 | time', '21:00'],
  ['"now" | time', '08:00'],
  ['"2026-06-11" | relative_day', 'Tomorrow'],
  ['"soon" | day', 'soon'],
])('{{ %s }} in New York is "%s"', async (expression, text) => {
  expect(await shown(`({{ ${expression} }})`, {}, { zone: 'America/New_York' })).toBe(`(${text})`);
});

test('dates and numbers follow the language', async () => {
  expect(
    await shown('{{ today | long_day }} {{ today | relative_day }} {{ 1234.5 | number: 2 }}', {}, { language: 'de' }),
  ).toBe('Mittwoch 10. Juni Heute 1.234,50');
});

test('pages share front matter, and become subpages when the numbers run out', async () => {
  const template =
    '--- \nfooter: F\nred: Two {{ pages[1] }}\ngreen: Three {{ pages[2] }}\n---\n{% for n in (1..3) %}\n{% page %}\nN{{ n }}\n{% endfor %}';
  expect((await render(template, {}, { pages: ['300', '301'] })).lines).toEqual([
    ['N1', 'F', 'Two'],
    ['N2', '1/2', 'F', 'Two', 'N3', '2/2', 'F', 'Two'],
  ]);
});

test.each([
  ['{% assign a = 1 %}\n  {% if a %}\n\n{{ a | nope }}{% endif %}', /layout:4: undefined filter: nope/],
  ['a\n{% for x in data %}\nb', /layout:2: tag {% for x in data %} not closed/],
  ['\n\n{{ now | date: "%Q" }}', /layout:3: a date has no %Q/],
  ['\n{% include "/etc/passwd" %}', /layout:2: tag "include" not found/],
  ['\n{% reader wether %}', /layout:2: there is no reader "wether"/],
])('a mistake names its line: %j', async (template, message) => expect(await refusal(template, {})).toMatch(message));

test('a slip that leaves a blank is warned of', async () => {
  expect((await render('---\nmasthead: a\nicon: sunn\n---\n{{ dta }}', {})).warnings).toMatchObject([
    { line: 5, cause: expect.stringMatching(/^nothing is called "dta"/) },
    { line: 3, cause: expect.stringMatching(/^icon is "sunn"/) },
  ]);
});

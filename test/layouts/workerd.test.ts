// Layouts in workerd, with the clock standing still as it does on Cloudflare.
import { afterAll, expect, test } from 'vitest';
import { guideOf, layoutWorker } from '../../bench/guide.ts';

const worker = await layoutWorker('Date.now = performance.now = () => 0;');
afterAll(() => worker.dispose());

async function render(layout, body) {
  const response = await worker.dispatchFetch(`http://localhost/?layout=${encodeURIComponent(layout)}`, {
    method: 'POST',
    body,
  });
  return response.text();
}

const NUMBERS = JSON.stringify(Array.from({ length: 20_000 }, (_, at) => at));
const often = (body) =>
  `{% assign many = (1..999) | list %}{% for i in many %}{% for j in many %}${body}{% endfor %}{% endfor %}`;

test.each([
  ['loops within loops', often('{% for k in many %}{% endfor %}')],
  ['a long range', '{% for i in (1..9999999999) %}{% endfor %}'],
  [
    'text that doubles',
    '{% assign a = "x" %}{% for i in (1..99) %}{% capture a %}{{ a }}{{ a }}{% endcapture %}{% endfor %}',
  ],
  ['a list that doubles', '{% for i in (1..60) %}{% assign a = nil | list | push: a | push: a %}{% endfor %}{{ a }}'],
  ['searches', often('{% if data contains -1 %}{% endif %}')],
  ['a long condition', often(`{% if ${'1 == 2 or '.repeat(500)}false %}{% endif %}`)],
  ['endless words', often('word '.repeat(100))],
])('a template with %s is refused', async (_, template) => {
  expect(await render(template, NUMBERS)).toMatch(/^the template (does|makes) too much/);
});

test('a gzipped guide is read, and dates are in words', async () => {
  expect(await render('tv', guideOf(2))).toMatch(/Channel 0\.+ 102\n 20:00 Programme 40 on 0\n.*Wed 10 Jun/s);
});

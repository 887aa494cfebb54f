import { expect, test } from 'vitest';
import { linesOf } from '../../../../../test/support/layouts.ts';
import { feedPages, liveFrame, readFeed } from '../../index.ts';

const NAMES =
  'xmlns:media="http://search.yahoo.com/mrss/" xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:itunes="http://www.itunes.com/dtds/podcast-1.0.dtd"';
const rss = (...items) =>
  Buffer.from(
    `<rss version="2.0" ${NAMES}><channel><title>T</title>${items.map((item) => `<item>${item}</item>`).join('')}</channel></rss>`,
  );
const atom = (entry) =>
  Buffer.from(
    `<feed xmlns="http://www.w3.org/2005/Atom" ${NAMES}><title>T</title><entry><title>t</title>${entry}</entry></feed>`,
  );
const described = (html) => rss(`<title>t</title><description><![CDATA[${html}]]></description>`);
const json = (item) =>
  Buffer.from(
    JSON.stringify({
      version: 'https://jsonfeed.org/version/1.1',
      title: 'T',
      items: [{ id: '1', title: 't', ...item }],
    }),
  );

test.each([
  [described('<table><tr><td>Reds</td><td>3</td></tr><tr><th>Blues</th><td>0</td></tr></table>'), 'Reds 3\nBlues 0'],
  [described('<dl><dt>Tide</dt><dd>4 m</dd></dl>'), 'Tide\n4 m'],
  [described('<img alt="a > b" src=x>Words<a title=\'1>0\'>!</a>'), 'Words!'],
  [described('10<sup>6</sup> at <del>£20</del><ins>£10</ins>'), '10^6 at (struck out: £20) £10'],
  [described('Hold <Shift> &amp; click'), 'Hold <Shift> & click'],
  [described('Bun\u00addes\u200btag'), 'Bundestag'],
  [rss('<title>t</title><itunes:summary>An episode</itunes:summary>'), 'An episode'],
  [rss('<title>t</title><dc:description>A notice</dc:description>'), 'A notice'],
  [
    rss('<title>t</title><description>Story</description><media:description>A longer caption</media:description>'),
    'Story',
  ],
  [atom('<media:group><media:description>One\n\nTwo</media:description></media:group>'), 'One\nTwo'],
  [atom('<summary>Use &lt;b&gt;bold&lt;/b&gt;\n   sparingly</summary>'), 'Use <b>bold</b> sparingly'],
  [atom('<summary>Hi</summary><content type="image/png">iVBORw0KGgoAAAANSUhEUg==</content>'), 'Hi'],
  [json({ content_text: 'a <b>c</b>' }), 'a <b>c</b>'],
])('a story has its text: %#', (feed, text) => expect(readFeed(feed).stories[0].text).toBe(text));

test.each([
  ['runs forwards is turned round', [1, 2, 4, 3, 5], '54321'],
  ['has a lead that is not its newest is left alone', [4, 5, 3, 1, 2], '45312'],
])('a feed that %s', (_, days, order) => {
  const feed = rss(...days.map((day) => `<title>${day}</title><pubDate>0${day} Mar 2026 08:00:00 BST</pubDate>`));
  const { stories } = readFeed(feed);
  expect(stories.map(({ title }) => title).join('')).toBe(order);
  expect(stories[0].time).toBe(Date.UTC(2026, 2, Number(order[0]), 7));
});

test('a made-up headline ends at a whole word', () => {
  const [{ title }] = readFeed(
    described(`${'word '.repeat(12)}and 1,250,000 more`)
      .toString()
      .replace('<title>t</title>', ''),
  ).stories;
  expect(title).toBe(`${'word '.repeat(12)}and...`);
});

test('a story has no emoji, and starts no clock', () => {
  const { pages, replaced } = feedPages(readFeed(described('Party 🎉👍🏽 at %t+00')), {
    first: 110,
    last: 111,
    home: '100',
  });
  const live = liveFrame(pages[1].frames[0], { time: 0, offset: 0, template: '', page: '111' });
  expect([linesOf([live]).includes('Party at %t+00'), replaced]).toEqual([true, []]);
});

test('an error page is named as one', () => {
  expect(() => readFeed(Buffer.from('<!DOCTYPE html><title>502 Bad Gateway</title>'))).toThrow(
    'an HTML page ("502 Bad Gateway")',
  );
});

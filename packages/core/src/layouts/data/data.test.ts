import * as fc from 'fast-check';
import { gzipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { calendarOf, refusal, render } from '../../../../../test/support/layouts.ts';

describe('CSV', () => {
  const SUM =
    '{% assign rows = data | sort: "Preis" %}{% for row in rows %}{{ row.Name }}={{ row.Preis }} {% endfor %}{{ data | sum: "Preis" }}';

  test.each([
    ['commas', 'Name,Preis\n"Öl, fein",10.50\nEi,9', '10.50'],
    ['semicolons and decimal commas', '\ufeffName;Preis\r\nÖl, fein;10,50\r\nEi;9\r\n', '10,50'],
    ['tabs in UTF-16', Buffer.from('\ufeffName\tPreis\nÖl, fein\t10,50\nEi\t9', 'utf16le'), '10,50'],
    ['a title and empty rows', 'Liste, Mai\n\n;;\nName;Preis;\nÖl, fein;10,50;\n;;\nEi;9;', '10,50'],
    ['a padded title', 'Liste,\nName,Preis\n"Öl, fein", "10,50"\nEi,9', '10,50'],
    ['a hint for Excel', 'sep=|\nName|Preis\nÖl, fein|10.50\nEi|9', '10.50'],
    ['Windows-1252, gzipped', gzipSync(Buffer.from('Name;Preis\nÖl, fein;10,50\nEi;9', 'latin1')), '10,50'],
  ])('with %s', async (_, csv, price) => expect((await render(SUM, csv)).all).toEqual([`Ei=9 Öl, fein=${price} 19.5`]));

  test('keeps what is not a number, and every cell of a ragged row', async () => {
    expect((await render('table', 'Our list\na,a\n007,"two\nlines",extra\n5" disk')).all.slice(0, 5)).toEqual([
      'Our list',
      'a a 2 Column 3',
      '007 two extra',
      'lines',
      '5" disk',
    ]);
  });

  test.each([
    ['Name,Score,,,\nAnn,5,,,\nCy,7,late,paid,cash\nDi,8,,,', 'Name 3'],
    ['Name,,,\nAnn,1,2,3\nBob,4,5,6', 'Name 2'],
    ['Darts, winter\nTeam,P,W,Pts\nAsh,1,1,2', 'Team 1'],
    ['Darts,,,Updated 3 Feb\nTeam,2024,2025,2026\nAsh,1,1,2', '2024 1'],
    [',Mon,Tue\nAnn,in,out', 'Column 1 1'],
    ['Shopping\nmilk, skimmed\neggs\nbread', 'Shopping 3'],
  ])('%j has its headings found', async (csv, found) => {
    expect(
      (await render('{% for pair in data[0] limit: 1 %}{{ pair[0] }}{% endfor %} {{ data.size }}', csv)).all,
    ).toEqual([found]);
  });

  test('sorts, groups and adds money, with what is missing last', async () => {
    const template = `{% assign rows = data | sort: 'n', 'descending' %}{{ rows | map: 'k' | join: '' }} {{ data | sum: 'n' }} {{ data | group_by: 'n' | size }}`;
    expect((await render(template, 'k,n\na,£9.50\nb,\nc,"£1,200"\nd,-\ne,£9.50')).all).toEqual(['caedb 1219 4']);
  });

  test('names a column that the template asks for and it lacks', async () => {
    expect((await render('{{ data[0].b }}{{ data[0].A }}', 'a,b\n1,')).causes).toEqual([
      'the template asks for "A", and the columns are a, b',
    ]);
  });

  test('compares numbers by value', async () => {
    expect(
      (
        await render(
          '{% for r in data %}{% if r.n > 9 or r.n == 1.5 %}{{ r.n }} {% endif %}{% endfor %}',
          'n\n1,50\n2\n10',
        )
      ).all,
    ).toEqual(['1,50 10']);
  });
});

test('XML has keys for elements and attributes', async () => {
  const xml =
    '<?xml version="1.0" encoding="ISO-8859-1"?><tides port="Caf\xe9"><tide m="4">06:10</tide><note>a &amp; <![CDATA[<b>]]></note></tides>';
  const template =
    '{% assign all = data.tides.tide | list %}{% for t in all %}{{ t.text }} {{ t.m }}{% endfor %} {{ data.tides.port }} {{ data.tides.note }}';
  expect((await render(template, Buffer.from(xml, 'latin1'))).all).toEqual(['06:10 4 Café a & <b>']);
});

const GUIDE = `<?xml version="1.0" encoding="ISO-8859-1"?><!DOCTYPE tv SYSTEM "xmltv.dtd"><tv>
  <channel id="a"><display-name>Alpha</display-name><display-name>1</display-name></channel><channel id="b"><display-name>Beta</display-name></channel>
  <programme channel="b" start="202606101200 BST" stop="20260610150000 +0100"><title>Golf</title></programme>
  <programme channel="a" start="20260610133000 +0100"><title lang="cy">Tywydd</title><title lang="en">Weather</title></programme>
  <programme channel="a" start="2026061011"><title>Caf\xe9 &amp; bar</title></programme>
  <programme channel="a" start="20260610190000 +0100" stop="20260610200000 +0100"><title>Quiz</title><desc>Questions.</desc></programme></tv>`;

describe('a guide', () => {
  const bytes = Buffer.from(GUIDE, 'latin1');
  async function* trickle(whole) {
    for (const byte of whole) yield Uint8Array.of(byte);
  }

  test.each([bytes, gzipSync(bytes)])('gives now, next and tonight, however it arrives', async (whole) => {
    const { lines } = await render('tv', undefined, { files: [{ content: trickle(whole) }], zone: 'Europe/London' });
    expect(lines[0].slice(1, 6).map((line) => line.replace(/\.+/, ''))).toEqual([
      'Alpha 102',
      '12:00 Café & bar',
      '13:30 Weather',
      'Beta 103',
      '12:00 Golf',
    ]);
    expect(lines[1].slice(0, 4)).toEqual(['Alpha, Wed 10 Jun', '13:30 Weather', '19:00 Quiz', 'Questions.']);
  });

  test('joins programmes that share a slot, and owns up to times that it cannot read', async () => {
    const more =
      '<programme channel="b" start="2026-06-10T11:00Z"><title>News</title></programme><programme channel="b" start="20260610 XYZ"/></tv>';
    const { all, causes } = await render('tv', GUIDE.replace('</tv>', more));
    expect([all.includes('11:00 Golf; News'), causes]).toEqual([true, [expect.stringContaining('"20260610 XYZ"')]]);
  });

  test('keeps the chosen channels, and names those that it lacks', async () => {
    const { lines, causes } = await render('tv', bytes, { channels: 'beta, 1, Gamma' });
    expect([lines.slice(1).map(([first]) => first.split(',')[0]), causes]).toEqual([
      ['Beta', 'Alpha'],
      ['the guide has no channel Gamma; it has Alpha, Beta'],
    ]);
  });
});

test.each([
  ...['weather', 'news', 'football', 'tv', 'calendar', 'departures', 'rates', 'home', 'table', '{{ data }}'].map(
    (layout) => [layout, '<html><head><title>503 Busy</title>', 'an HTML page ("503 Busy")'],
  ),
  ['table', ' \n', 'nothing in it'],
  ['table', 'a,b\n1,"open', 'never closed'],
  ['table', 'PK\x03\x04', 'save the data as CSV'],
  ['tv', GUIDE.slice(0, -30), 'cut short'],
  ['tv', gzipSync(Buffer.from(GUIDE)).slice(0, -40), 'cut short'],
  ['calendar', calendarOf('SUMMARY:x').slice(0, -16), 'cut short'],
  ['weather', '{"error":true,"reason":"Too many calls"}', 'the provider sent an error: Too many calls'],
  ['weather', '{\n"latitude": 1,', 'file:2: the JSON breaks'],
  ['football', '{"name":"x","matches":[{"date":"2026-01-01","team1":"a"}]}', 'matches.0.team2 is missing'],
  ['rates', '<rss/>', 'not the ECB'],
])('%s names what is wrong with its data: %#', async (layout, data, cause) => {
  expect(await refusal(layout, data)).toMatch(/^FormatError file/);
  expect(await refusal(layout, data)).toContain(cause);
});

test.each([
  ['tv', GUIDE],
  ['table', 'T\na;b\n"1";2,5\n'],
  ['table', '{"a":[{"b":{"c":1}},[2],null]}'],
  ['rates', '<a><Cube time="2026-06-09"><Cube currency="USD" rate="1.1"/></Cube></a>'],
  [
    'calendar',
    calendarOf(
      'UID:a\nSUMMARY:x\nDTSTART;TZID=Europe/Paris:20260601T100000\nDURATION:PT1H\nRRULE:FREQ=WEEKLY;BYDAY=MO,FR;COUNT=9\nEXDATE:20260612T080000Z',
    ),
  ],
])('damaged data for %s gives pages or a FormatError', async (layout, text) => {
  await fc.assert(
    fc.asyncProperty(
      fc.nat(text.length),
      fc.nat(6),
      fc.string({ unit: fc.constantFrom(...'<>"[{,;:=\n09-T'), maxLength: 4 }),
      async (at, cut, insert) => {
        expect(await refusal(layout, text.slice(0, at) + insert + text.slice(at + cut))).toMatch(
          /^(no error|FormatError)/,
        );
      },
    ),
  );
});

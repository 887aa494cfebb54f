// Every built-in layout on recorded replies. It runs only where that data is: see docs/testing.md.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { decodeFrame, writePage } from '@edgefax/core';
import { describe, expect, test } from 'vitest';
import { hasSamples, SAMPLES } from '../support/files.ts';
import { render } from '../support/layouts.ts';
import { looks, watch } from '../support/television.ts';

const [LONDON, BERLIN] = [{ zone: 'Europe/London' }, { zone: 'Europe/Berlin' }];
const renderFile = (layout, file, options) => render(layout, readFileSync(join(SAMPLES, file)), options);
const weather = (file, now, zone) => ['weather', `live/weather/${file}.json`, { now, zone }];
const calendar = (file, now, days, zone) => ['calendar', `live/calendar/${file}.ics`, { now, days, ...zone }];
const feed = (file) => ['news', `reported/${file}`, {}];

const CASES = [
  [
    ...weather('open-meteo-new-york', '2026-02-06T21:30Z'),
    ['Now -1°C\nOvercast\nWind SE 5 km/h', 'High 0°C', 'sunset 17:19', '7 Feb Slight snow -5 -18'],
  ],
  [...weather('open-meteo-two-places', '2026-10-18T18:00Z'), ['Today: Overcast\nHigh 73°F', '20 Oct Thunderstorm 71']],
  [...weather('open-meteo-two-places', '2026-10-30T18:00Z'), ['Tue\n3 Nov\nOpen-Meteo.com']],
  [
    ...weather('met-norway-oslo', '2026-02-06T21:00Z', 'Europe/Oslo'),
    ['Now -6°C\nSnow 0.5 mm/h\nWind NE 6 m/s', 'MET Norway'],
  ],
  [
    'football',
    'live/football/openfootball-en1-2025-26.json',
    { now: '2026-03-13', matches: 20 },
    [
      '1 Arsenal 30 20 7 3 +37 67\n2 Manchester City 29',
      '20 Wolverhampton 30 3 7 20 -30 16',
      'Manchester City P-P Crystal Palace',
    ],
  ],
  [
    'football',
    'live/football/openligadb-bl1-2023-12.json',
    { now: '2023-11-26', ...BERLIN },
    [
      '1. FC Köln 0-1 FC Bayern München',
      'Borussia Dortmund 4-2',
      'Sunday 26 November\nHeidenheim 1846 15:30 VfL Bochum',
    ],
  ],
  [
    'tv',
    'live/tv/xmltv-uk-2015.xml',
    { now: '2015-11-26T20:05Z', ...LONDON },
    ['102\n19:30 Watchdog\n20:30 EastEnders', '104\n20:00 Coronation Street'],
  ],
  [
    'tv',
    'live/tv/xmltv-fr-2013.xml',
    { now: '2013-07-04T19:00Z', zone: 'Europe/Paris' },
    ['20:50 Falco', '20:45 FBI : portés disparus', '102\n20:50 Odysseus'],
  ],
  [
    ...calendar('google-makerspace', '2019-02-28', 1, BERLIN),
    [
      '08:30 Montessori Schulklasse',
      '15:00 Workshop DiReBio\n15:00 #TEC - für Jugendliche',
      '18:00 OpenLab',
      '20:00 "Bioökonomie-Tag"',
    ],
  ],
  [...calendar('google-makerspace', '2019-03-07', 1, BERLIN), ['Today\n15:00']],
  [...calendar('google-makerspace', '2019-02-24', 1, BERLIN), ['11:00 mB-onTour: repairCafé']],
  [...calendar('google-makerspace', '2019-04-04', 1, BERLIN), ['18:00 OpenLab']],
  [
    ...calendar('outlook-bin-days', '2020-04-14', 10, LONDON),
    ['days\nFriday 17 April\nAll day Refuse black bin\nThursday 23 April\nAll day Blue Recycle bin'],
  ],
  [
    ...calendar('outlook-bin-days', '2020-09-15', 30, LONDON),
    ['17 September\nAll day Refuse black bin\nThursday 24 September\nAll day Blue Recycle bin\nCalendar'],
  ],
  [...calendar('apple-statuses', '2022-07-05', 9, LONDON), ['5 July Today\n00:00 Tentative\n17:00 Confirmed\n']],
  [
    ...calendar('apple-statuses', '2022-07-04', 9, { zone: 'America/Vancouver' }),
    ['16:00 Tentative', '09:00 Confirmed'],
  ],
  [
    ...calendar('outlook-bin-days', '2020-05-28', 2, LONDON),
    ['days\nFriday 29 May Tomorrow\nAll day Refuse black bin'],
  ],
  [
    ...calendar('outlook-bin-days', '2020-09-03', 2, LONDON),
    ['days\nFriday 4 September Tomorrow\nAll day Refuse black bin'],
  ],
  [...weather('open-meteo-new-york', '2026-02-12T17:00Z'), ['High 0°C']],
  ['rates', 'live/rates/ecb-daily-2015.xml', {}, ['US Dollar 1.1831', 'Pound 0.78230', 'Yen 141.17']],
  ['rates', 'live/rates/ecb-daily-2018.xml', { base: 'GBP' }, ['US Dollar 1.3370']],
  ['rates', 'live/rates/ecb-hist-90d.xml', {}, ['US Dollar 1.1790 +0.0036']],
  [
    'departures',
    'live/transport/tfl-line-status.json',
    {},
    ['District Part Suspended', 'Piccadilly Severe Delays\nPart Suspended', 'Powered by TfL Open Data'],
  ],
  [
    'departures',
    'live/transport/tfl-arrivals.json',
    { now: '2025-07-27T16:22:51Z', ...LONDON },
    ['Pl\n17:25 Jubilee Stratford Westbound 15'],
  ],
  [
    'departures',
    'live/transport/vbb-departures.json',
    { now: '2021-10-12T15:40Z', ...BERLIN },
    ['Pl\n17:44 S3 S Erkner Bhf 3', '17:45 U8 S+U Wittenau\n'],
  ],
  [
    'home',
    'live/home/ha-states-lights.json',
    {},
    ['Dinner table Light 1 On', 'aftership 4 packages', 'Hallway Lights Unknown', 'Sun Below horizon\nRises 07:14'],
  ],
  [
    'home',
    'live/home/ha-states-climate.json',
    {},
    ['Living Room Temperature 74.0 °F', 'Humidity 49 %', 'My ecobee3 Cool\nNow 74°F\nSet to 72°F'],
  ],
  [
    'table',
    'live/csv/sheets-formatted-numbers.csv',
    {},
    ['123456 654,321 1.23 one', '\n3 1/7 4.57 four', '1,271,591.00', '567890 317,898'],
  ],
  ['table', 'live/csv/sheets-mini-gapminder.csv', {}, ['Algeria Africa 1952 43.077', 'Burkina Faso 4469979 543.2552']],
  ['news', 'feeds/bbc-science.xml', LONDON, ['physics\nFri 22 Apr 2022, 05:30']],
  ['news', 'feeds/guardian-cycling.xml', {}, ['Laura Kenny']],
  [...feed('table-scores.xml'), ['Rovers 2 1 United']],
  [...feed('definition-list.atom'), ['Level\n1.42 m']],
  [...feed('video-channel.atom'), ['A new axle from an old bolt.']],
  [...feed('dc-description.rdf'), ['The roof is mended']],
  [...feed('plain-text-brackets.atom'), ['Press <Enter> to run it.']],
  [...feed('plain-title-tag.atom'), ['Styling the <select> box']],
  ['news', 'reported/oldest-first.xml', { stories: 3 }, ['6 June', '5 June', '4 June']],
  [...feed('soft-hyphens.xml'), ['Straßenbahn fährt wieder']],
  [...feed('zero-width.xml'), ['Wheat rises']],
  [...feed('untitled-post.xml'), ['on Thursday while the...']],
];

describe.runIf(hasSamples)('recorded replies', () => {
  test.each(CASES)('%s from %s: %#', async (layout, file, options, parts) => {
    const { all, causes, pages } = await renderFile(layout, file, options);
    const text = all.join('\n');
    for (const part of parts) expect(text).toContain(part);
    expect(text).not.toMatch(/NaN|undefined|null|-0(?![.\d])(?<!\d-0)/);
    expect(causes.filter((cause) => !/off the map/.test(cause))).toEqual([]);
    const [first] = pages[0].frames;
    const sent = writePage({ id: '101', frames: [first] }, 't42');
    expect(looks(watch(Buffer.concat([sent, sent]), { level: '1' }).pages[0].rows)).toEqual(
      looks(decodeFrame(first, '1')),
    );
  });

  test.each([
    ['google-makerspace', '2018-05-26', 3, 'All day mB - OnTour: Maker Fair', 2],
    ['google-makerspace', '2018-05-28', 1, 'Maker Fair', 0],
    ['google-makerspace', '2019-02-16', 1, 'repairCafé', 0],
    ['google-makerspace', '2019-03-07', 1, 'Montessori', 0],
    ['apple-statuses', '2022-07-04', 9, 'Cancelled', 0],
  ])('%s from %s for %i days has "%s" %i times', async (file, now, days, words, times) => {
    const { all } = await renderFile(...calendar(file, `${now}T00:30Z`, days, BERLIN));
    expect(all.filter((line) => line.includes(words))).toHaveLength(times);
  });

  test('Outlook’s bins are out on as many days as Outlook shows', async () => {
    const { all } = await renderFile(...calendar('outlook-bin-days', '2020-05-25', 103, LONDON));
    expect(all.filter((line) => line.startsWith('All day'))).toHaveLength(15);
  });
});

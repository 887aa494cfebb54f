// On replies written for these tests. test/layouts/samples.test.ts has real ones.
import { describe, expect, test } from 'vitest';
import { calendarOf, refusal, render } from '../../../../../test/support/layouts.ts';
import { builtInLayouts } from '../../layouts.ts';

const including = (...lines) => expect.arrayContaining(lines);

describe('weather', () => {
  const time = Array.from({ length: 6 }, (_, day) => `2026-06-1${day}`);
  const FORECAST = {
    latitude: 53.8,
    longitude: -1.55,
    utc_offset_seconds: 3600,
    timezone: 'Europe/London',
    current: {
      time: '2026-06-10T12:45',
      temperature_2m: -0.2,
      weather_code: 61,
      wind_speed_10m: 16.1,
      wind_direction_10m: 350,
    },
    hourly: { time: ['2026-06-10T12:00', '2026-06-10T15:00'], temperature_2m: [5, 10], weather_code: [0, 95] },
    daily: {
      time,
      weather_code: [3, 0, null],
      temperature_2m_max: [10, 20.5, null],
      temperature_2m_min: [0, -0.4, null],
    },
  };

  test('has now, today and the days ahead, with blanks for what is missing', async () => {
    const { lines } = await render('weather', FORECAST, { place: 'Leeds, UK' });
    expect(lines[0]).toEqual(
      including(
        'Leeds, UK: Wed 10 Jun',
        'Now 0°C',
        'Slight rain',
        'Wind N 16 km/h',
        'High 10°C, low 0°C',
        '15:00',
        'Open-Meteo.com Wed 10 Jun 12:45',
      ),
    );
    expect(lines[1].slice(2, 6)).toEqual(['Thu', '11 Jun Clear 21 0', 'Fri', '12 Jun']);
  });

  test('moves on with the time, and changes units', async () => {
    expect((await render('weather', FORECAST, { now: '2026-06-10T14:10Z', units: 'us' })).all).toEqual(
      including('Now 50°F', 'Thunderstorm'),
    );
    expect((await render('weather', FORECAST, { now: '2026-07-01' })).all).toEqual(
      including('There is no forecast for today.', 'The forecast has run out.'),
    );
  });

  test('gives the rain that is to fall in this hour', async () => {
    const hourly = { time: ['2026-06-10T12:00', '2026-06-10T13:00'], precipitation: [9, 0.1] };
    const reply = { ...FORECAST, hourly, hourly_units: { precipitation: 'inch' } };
    expect((await render('weather', reply, { now: '2026-06-10T11:50Z' })).all).toContain('Slight rain 2.5 mm/h');
  });

  test('puts other places on the map', async () => {
    const london = {
      ...FORECAST,
      latitude: 51.5,
      longitude: 0,
      current: { ...FORECAST.current, temperature_2m: 17 },
      hourly: undefined,
      daily: undefined,
    };
    const { pages, lines } = await render('weather', [FORECAST, london]);
    expect([pages[0].frames.length, lines[2].slice(0, 3)]).toEqual([1, ['Temperatures now, °C', '0', '17']]);
  });

  test('works out MET Norway’s days in the zone', async () => {
    const step = (at, air_temperature, symbol_code) => ({
      time: at,
      data: { instant: { details: { air_temperature } }, next_6_hours: { summary: { symbol_code } } },
    });
    const timeseries = [
      step('2026-06-10T12:00:00Z', 15, 'lightrainshowers_day'),
      step('2026-06-10T23:00:00Z', 4, 'fog'),
      step('2026-06-11T09:00:00Z', 19, 'heavysleet'),
    ];
    const { all } = await render(
      'weather',
      { geometry: { coordinates: [10, 60] }, properties: { meta: {}, timeseries } },
      { zone: 'Europe/Oslo' },
    );
    expect(all).toEqual(
      including('Light showers', 'High 15°C, low 15°C', '11 Jun Heavy sleet 19 4', 'MET Norway Wed 10 Jun 14:00'),
    );
  });
});

describe('news', () => {
  const item = (title, words) =>
    `<item><title>${title}</title><description>${'word '.repeat(words)}</description><pubDate>09 Jun 2026 08:00 GMT</pubDate></item>`;
  const FEED = `<rss version="2.0"><channel><title>Bugle</title>${item('One', 20)}${item('Long', 110)}${item('Two', 20)}${item('Longer', 110)}</channel></rss>`;

  test('gives each headline its story’s page, which short stories share', async () => {
    const { lines, pages } = await render('news', FEED);
    expect(lines[0].slice(1, 5).map((line) => line.replace(/\.+/, ''))).toEqual([
      'One 102',
      'Long 103',
      'Two 102',
      'Longer 104',
    ]);
    expect(lines[1]).toEqual(including('One', 'Two', 'Tue 9 Jun 2026, 08:00'));
    expect(pages[3].frames[0].links.slice(0, 4)).toEqual(['102', '103', '101', '100']);
  });

  test('says when there are too few pages, and needs only one', async () => {
    expect((await render('news', FEED, { pages: ['110', '111', '112'] })).causes).toEqual([
      '3 pages have room for 3 of the 4 stories',
    ]);
    expect((await render('news', FEED, { pages: ['110'] })).all.filter((line) => line.endsWith('Longer'))).toHaveLength(
      2,
    );
  });
});

test('football works out the table, and keeps results apart from fixtures', async () => {
  const match = (date, team1, team2, ft, more) => ({ date: `2026-06-${date}`, team1, team2, score: { ft }, ...more });
  const matches = [
    match('01', 'Ash FC', 'Birch', [1, 0]),
    match('02', 'Cedar', 'Birch', [3, 0]),
    match('13', 'Ash FC', 'Cedar', undefined, { time: '15:00' }),
    match('14', 'Birch', 'Ash FC', undefined, { status: 'postponed' }),
  ];
  const { lines } = await render('football', { name: 'Trees', matches });
  expect(lines.map((page) => page.slice(1, -2))).toEqual([
    ['Team P W D L GD Pts', '1 Cedar 1 1 0 0 +3 3', '2 Ash 1 1 0 0 +1 3', '3 Birch 2 0 0 2 -4 0'],
    ['Tuesday 2 June', 'Cedar 3-0 Birch', 'Monday 1 June', 'Ash 1-0 Birch'],
    ['Saturday 13 June', 'Ash 15:00 Cedar', 'Sunday 14 June', 'Birch P-P Ash', 'P-P postponed'],
  ]);
});

test('departures show delays and cancellations, and not what has gone', async () => {
  const at = (minute) => minute && `2026-06-10T14:${minute}:00+02:00`;
  const departure = (planned, when, more) => ({
    plannedWhen: at(planned),
    when: at(when),
    direction: 'Zoo (Ost)',
    line: { name: 'S1' },
    platform: null,
    ...more,
  });
  const departures = [
    departure('20', null, { cancelled: true }),
    departure('10', '14', { platform: '2' }),
    departure('01', '01'),
  ];
  const { all } = await render('departures', { departures }, { zone: 'Europe/Berlin', now: '2026-06-10T12:05Z' });
  expect(all.slice(2, 6)).toEqual(['14:10 S1 Zoo (Ost) 2', 'Expected 14:14, +4', '14:20 S1 Zoo (Ost)', 'Cancelled']);
});

test('rates can have any base, and a currency that has gone is blank', async () => {
  const day = (time, usd) =>
    `<Cube time="${time}"><Cube currency="USD" rate="${usd}"/><Cube currency="GBP" rate="0.8"/></Cube>`;
  const { all, causes } = await render('rates', `<Cube>${day('2026-06-08', 1.3)}${day('2026-06-09', 1.2)}</Cube>`, {
    base: 'gbp',
    currencies: 'USD,EUR,HRK',
  });
  expect(all.slice(2, 6)).toEqual([
    'USD US Dollar 1.5000 -0.1250',
    'EUR Euro 1.2500 0.0000',
    'HRK Croatian Kuna',
    'ECB reference rates, 9 Jun 2026',
  ]);
  expect(causes).toEqual([expect.stringMatching(/no rate for HRK/)]);
});

test('a home shows units, and people only when asked', async () => {
  const states = [
    { entity_id: 'person.someone', state: 'not_home' },
    { entity_id: 'group.family', state: 'Work' },
    { entity_id: 'sensor.version', state: '2026.10' },
    { entity_id: 'sensor.loft', state: '0', attributes: { unit_of_measurement: '°C' } },
    { entity_id: 'sensor.shed', state: 'unavailable', attributes: { unit_of_measurement: '°C' } },
    { entity_id: 'binary_sensor.back_door', state: 'on', attributes: { device_class: 'door' } },
  ];
  expect((await render('home', states)).all.slice(0, -2)).toEqual([
    'Readings',
    'Version 2026.10',
    'Loft 0 °C',
    'Shed Unavailable',
    'Sensors',
    'Back door Open',
  ]);
  expect((await render('home', states, { entities: 'sensor.loft,person' })).all.slice(0, -2)).toEqual([
    'Loft 0 °C',
    'Someone Not home',
  ]);
});

test('two calendars make one diary', async () => {
  const files = [
    'SUMMARY:Ferry\nLOCATION:Dock\\nHull\nDTSTART:20260610T200000Z\nDTEND:20260611T070000Z',
    'SUMMARY:Bins\nDTSTART;VALUE=DATE:20260611',
  ].map((event) => ({ content: calendarOf(event) }));
  expect((await render('calendar', undefined, { files })).all.slice(1, -2)).toEqual([
    'Wednesday 10 June Today',
    '20:00 Ferry',
    'Dock, Hull',
    'Thursday 11 June Tomorrow',
    'All day Bins',
    'To 07:00 Ferry',
    'Dock, Hull',
  ]);
});

test.each([
  [
    [
      { a: 1, b: { c: null } },
      { b: { c: 0 }, d: false },
    ],
    ['a b c d', '1', '0 false'],
  ],
  [
    {
      rows: [
        ['x', 'y'],
        [1, 2],
      ],
      at: 'noon',
      errors: [],
    },
    ['at: noon', 'x y', '1 2'],
  ],
  [{ loft_degrees: 12 }, ['loft degrees 12']],
])('a table is made of %j', async (json, lines) =>
  expect((await render('table', json)).all.slice(0, -2)).toEqual(lines),
);

test('a copy of a template is the same layout, and a wrong setting is named', async () => {
  const { template } = builtInLayouts().find(({ name }) => name === 'table');
  expect((await render(template, 'a,b\n1,2', { columns: 'B' })).pages).toEqual((await render('table', 'b\n2')).pages);
  expect(await refusal('calendar', calendarOf(), { day: '3' })).toMatch(
    'no setting "day"; it has title, language, index, days',
  );
  expect(await refusal('calendar', calendarOf(), { days: 'x' })).toMatch('days must be a whole number from 1 to 366');
});

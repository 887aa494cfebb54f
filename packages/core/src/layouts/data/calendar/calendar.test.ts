import { expect, test } from 'vitest';
import { calendarOf, render } from '../../../../../../test/support/layouts.ts';

const TEMPLATE = `{% reader calendar %}
{% for day in data.days %}{% for e in day.events %}{{ day.day | date: '%d/%m' }} {% unless e.isAllDay %}{{ e.start | time }}{% endunless %} {{ e.title }}<br>{% endfor %}{% endfor %}`;
const eventsIn = (...events) =>
  render(TEMPLATE, calendarOf(...events), { now: '2026-03-23T09:00Z', zone: 'Europe/London', days: 15 });

const OUTLOOK = `BEGIN:VTIMEZONE\nTZID:Customized Time Zone
  BEGIN:STANDARD\nDTSTART:16010101T030000\nTZOFFSETFROM:+0200\nTZOFFSETTO:+0100\nRRULE:FREQ=YEARLY;BYDAY=-1SU;BYMONTH=10\nEND:STANDARD
  BEGIN:DAYLIGHT\nDTSTART:16010101T020000\nTZOFFSETFROM:+0100\nTZOFFSETTO:+0200\nRRULE:FREQ=YEARLY;BYDAY=-1SU;BYMONTH=3\nEND:DAYLIGHT\nEND:VTIMEZONE`;
const WEEKLY = 'UID:a\nSUMMARY:Choir\nDTSTART;TZID=Europe/London:20100104T190000\nRRULE:FREQ=WEEKLY';
const change = (id, rest) => `UID:a\nRECURRENCE-ID${id}\n${rest}`;

test.each([
  ['keeps its hour when the clocks change', [WEEKLY], ['23/03 19:00 Choir', '30/03 19:00 Choir', '06/04 19:00 Choir']],
  [
    'follows another zone’s clocks',
    ['SUMMARY:Call\nDTSTART;TZID=America/New_York:20260101T090000\nRRULE:FREQ=WEEKLY'],
    ['26/03 13:00 Call', '02/04 14:00 Call'],
  ],
  ['knows Windows’ names', ['SUMMARY:x\nDTSTART;TZID=Pacific Standard Time:20260323T200000'], ['24/03 03:00 x']],
  [
    'has a zone of its own',
    [OUTLOOK, 'SUMMARY:x\nDTSTART;TZID=Customized Time Zone:20260401T120000'],
    ['01/04 11:00 x'],
  ],
  [
    'has exceptions, in any form',
    [`${WEEKLY}\nEXDATE:20260330T180000Z\nEXDATE;VALUE=DATE:20260323\nRDATE:20260401T100000Z`],
    ['01/04 11:00 Choir', '06/04 19:00 Choir'],
  ],
  [
    'is moved in and out, and cancelled',
    [
      change(':20260105T190000Z', 'SUMMARY:In\nDTSTART:20260325T100000Z'),
      WEEKLY,
      change(':20260323T190000Z', 'SUMMARY:Out\nDTSTART:20260601T100000Z'),
      change(';TZID=Europe/London:20260330T190000', 'STATUS:CANCELLED'),
    ],
    ['25/03 10:00 In', '06/04 19:00 Choir'],
  ],
  [
    'is changed from one day on',
    [
      WEEKLY,
      change(
        ';RANGE=THISANDFUTURE;TZID=Europe/London:20260330T190000',
        'SUMMARY:Late\nDTSTART;TZID=Europe/London:20260330T200000',
      ),
    ],
    ['23/03 19:00 Choir', '30/03 20:00 Late', '06/04 20:00 Late'],
  ],
  [
    'is all day, as Outlook moves and ends it',
    [
      OUTLOOK,
      'UID:a\nSUMMARY:Bin\nDTSTART;VALUE=DATE:20260305\nRRULE:FREQ=WEEKLY;UNTIL=20260401T220000Z',
      change(';TZID=Customized Time Zone:20260326T000000', 'SUMMARY:Bin\nDTSTART;VALUE=DATE:20260327'),
    ],
    ['27/03 Bin', '02/04 Bin'],
  ],
  [
    'lasts for days, without its end',
    ['SUMMARY:Away\nDTSTART;VALUE=DATE:20260321\nDTEND;VALUE=DATE:20260325'],
    ['23/03 Away', '24/03 Away'],
  ],
  ['ends at midnight', ['SUMMARY:x\nDTSTART:20260323T220000Z\nDTEND:20260324T000000Z'], ['23/03 22:00 x']],
  [
    'is on the 30th, or the last day',
    ['SUMMARY:x\nDTSTART:20260130\nRRULE:FREQ=MONTHLY;BYMONTHDAY=28, 29, 30;BYSETPOS=-1'],
    ['30/03 x'],
  ],
  ['is in a numbered week', ['SUMMARY:x\nDTSTART:20250401\nRRULE:FREQ=YEARLY;BYWEEKNO=14'], ['31/03 x']],
  [
    'has spaces after its lines',
    ['BEGIN:VEVENT \nSUMMARY:x \nDTSTART:20260401T100000Z \nEND:VEVENT '],
    ['01/04 11:00 x'],
  ],
  ['has a count', ['SUMMARY:x\nDTSTART:20260321T100000\nRRULE:FREQ=DAILY;COUNT=4'], ['23/03 10:00 x', '24/03 10:00 x']],
  [
    'has a later version',
    ['UID:a\nSEQUENCE:2\nSUMMARY:New\nDTSTART:20260324', 'UID:a\nSEQUENCE:1\nSUMMARY:Old\nDTSTART:20260325'],
    ['24/03 New'],
  ],
  [
    'is on a day that never comes',
    ['SUMMARY:x\nDTSTART:20200101T100000Z\nRRULE:FREQ=DAILY;BYMONTH=2;BYMONTHDAY=30'],
    [],
  ],
  ['is cancelled', [`${WEEKLY}\nSTATUS:CANCELLED`], []],
])('an event that %s', async (_, events, lines) => {
  expect(await eventsIn(...events)).toMatchObject({ all: lines, causes: [] });
});

test('an event that cannot be worked out is named, and the rest are shown', async () => {
  const { all, causes } = await eventsIn(
    'SUMMARY:Tick\nDTSTART:20260301T100000Z\nRRULE:FREQ=SECONDLY',
    'SUMMARY:Lost',
    'SUMMARY:Torn\nno colon here',
    'SUMMARY:Odd\nDTSTART;TZID=Narnia:20260324T100000',
  );
  expect([all, causes]).toEqual([
    ['24/03 10:00 Odd'],
    [
      expect.stringMatching(/^"Torn" is left out: invalid line/),
      '"Tick" is left out: it repeats too often to be worked out',
      '"Lost" is left out: it has no start',
      expect.stringMatching(/"Narnia" is unknown/),
    ],
  ]);
});

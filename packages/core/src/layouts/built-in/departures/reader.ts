import * as z from 'zod/mini';
import { replyOf } from '../../data/reply.ts';
import { reader } from '../../reader.ts';
import { count, list, looseName } from '../../settings.ts';
import { isoOf, MINUTE } from '../../time.ts';
import { PROVIDERS } from './providers.ts';

export const departures = reader({
  summary: 'A departure board; the state of each line',
  from: 'arrivals or line status from TfL, or departures from transport.rest',
  settings: z.object({ lines: list('all unless given'), departures: count('how many', 15, 200) }),
  read: (input) => replyOf(input, 'a reply from TfL or transport.rest', PROVIDERS),
  values(boards, { settings, now }) {
    const isWanted = (line = ''): boolean =>
      settings.lines.length === 0 || settings.lines.map(looseName).includes(looseName(line));
    const all = boards.flatMap((board) => board.departures ?? []);
    // One that is due in this very minute has not gone.
    const coming = all.filter(({ expected, line }) => expected >= now - (now % MINUTE) && isWanted(line));
    const time = boards.find((board) => board.time)?.time;
    return {
      credit: [...new Set(boards.map(({ credit }) => credit))].join(', '),
      time: time && isoOf(time),
      stop: [...new Set(all.flatMap(({ stop }) => stop ?? []))].join(', '),
      hasBoard: boards.some((board) => board.departures),
      departures: coming
        .sort((a, b) => a.planned - b.planned)
        .slice(0, settings.departures)
        .map((each) => ({
          ...each,
          planned: isoOf(each.planned),
          expected: isoOf(each.expected),
          delay: Math.round((each.expected - each.planned) / MINUTE),
        })),
      lines: boards.flatMap(({ lines = [] }) => lines).filter(({ name }) => isWanted(name)),
    };
  },
});

import * as z from 'zod/mini';
import { FormatError, printable } from '../../../model/warnings.ts';
import { replyOf } from '../../data/reply.ts';
import { reader } from '../../reader.ts';
import { count, looseName, text } from '../../settings.ts';
import { dayOf } from '../../time.ts';
import { type Match, providers, type Standing } from './providers.ts';

/** By points, goal difference, then goals. It knows nothing of points that were deducted. */
function tableOf(matches: Match[]): Standing[] {
  const rows = new Map<string, Standing>();
  for (const { home, away, score } of matches) {
    for (const [side, team] of [home, away].entries()) {
      const row = rows.get(team) ?? { team, won: 0, drawn: 0, lost: 0, scored: 0, conceded: 0, points: 0 };
      rows.set(team, row);
      if (!score) continue;
      row[(['lost', 'drawn', 'won'] as const)[Math.sign(score[side] - score[1 - side]) + 1]]++;
      row.scored += score[side];
      row.conceded += score[1 - side];
      row.points = 3 * row.won + row.drawn;
    }
  }
  const difference = ({ scored, conceded }: Standing): number => scored - conceded;
  return [...rows.values()].sort(
    (a, b) =>
      b.points - a.points || difference(b) - difference(a) || b.scored - a.scored || a.team.localeCompare(b.team, 'en'),
  );
}

/** At least so many, and the rest of the last one's day. */
const wholeDays = (matches: Match[], least: number): Match[] =>
  matches.filter(({ day }, at) => at < least || day === matches[least - 1].day);

/** No results service prints these. */
const familiar = (team: string): string => team.replace(/ A?FC$|^AFC (?=\S{7})/, '');

export const football = reader({
  summary: 'A league’s table, results and fixtures',
  from: 'a season from openfootball, or matches or a table from OpenLigaDB',
  settings: z.object({
    team: text('one to pick out in yellow'),
    matches: count('how many results, and how many fixtures', 10, 400),
  }),
  read: (input, { zone }) => replyOf(input, 'football from openfootball or OpenLigaDB', providers(zone)),
  values(leagues, { settings, now, zone, warn }) {
    const names = [...new Set(leagues.flatMap(({ name }) => name ?? []))];
    if (names.length > 1)
      throw new FormatError(`it shows one league, and was given ${printable(names.join(' and '), 200)}`);
    const when = ({ day, time }: Match): string => day + (time ?? '~');
    const matches = [
      ...new Map(leagues.flatMap((league) => league.matches).map((match) => [match.day + match.home, match])).values(),
    ].sort((a, b) => Number(when(a) > when(b)) - Number(when(a) < when(b)));
    const table =
      leagues.find((league) => league.table)?.table ??
      (leagues.some(({ isSeason }) => isSeason) ? tableOf(matches) : []);
    const isOurs = (team: string): boolean =>
      Boolean(settings.team) && looseName(team).includes(looseName(settings.team ?? ''));
    if (
      settings.team &&
      ![...table.map(({ team }) => team), ...matches.flatMap(({ home, away }) => [home, away])].some(isOurs)
    )
      warn(`no team is called ${settings.team}`);
    const shown = (match: Match) => ({
      ...match,
      home: familiar(match.home),
      away: familiar(match.away),
      isOurs: isOurs(match.home) || isOurs(match.away),
    });
    const latest = matches.filter(({ score }) => score).sort((a, b) => Date.parse(b.day) - Date.parse(a.day));
    const today = dayOf(now, zone);
    return {
      name: names[0],
      credit: leagues[0].credit,
      latest: latest[0]?.day,
      table: table.map((row) => ({
        ...row,
        team: familiar(row.team),
        played: row.won + row.drawn + row.lost,
        difference: row.scored - row.conceded,
        isOurs: isOurs(row.team),
      })),
      results: wholeDays(latest, settings.matches).map(shown),
      fixtures: wholeDays(
        matches.filter(({ score, day }) => !score && day >= today),
        settings.matches,
      ).map(shown),
    };
  },
});

import * as z from 'zod/mini';
import { instant, maybe, maybeNumber, maybeText, shape } from '../../data/reply.ts';
import { dayOf, isoOf, wallTime } from '../../time.ts';

export interface Match {
  day: string;
  /** On the clock, such as 15:00. */
  time: string | undefined;
  home: string;
  away: string;
  /** Once it is over. */
  score: number[] | undefined;
  /** Such as "postponed". */
  status?: string | undefined;
}

export interface Standing {
  team: string;
  won: number;
  drawn: number;
  lost: number;
  scored: number;
  conceded: number;
  points: number;
}

export interface League {
  credit: string;
  name?: string | undefined;
  matches: Match[];
  /** Whether the matches are the whole season's, so that a table can be worked out. */
  isSeason: boolean;
  table?: Standing[];
}

const score = maybe(z.array(z.number()).check(z.length(2)));

/** Its times are those at the ground. */
const openfootball = shape(
  z.object({
    name: z.string(),
    matches: z.array(
      z.object({
        date: z.iso.date(),
        time: maybeText,
        team1: z.string(),
        team2: z.string(),
        status: maybeText,
        score: maybe(z.union([shape(z.object({ ft: score, et: score }), ({ ft, et }) => et ?? ft), score])),
      }),
    ),
  }),
  ({ name, matches }): League => ({
    credit: 'openfootball',
    name,
    isSeason: true,
    matches: matches.map(({ date, time, team1, team2, score, status }) => ({
      day: date,
      time,
      home: team1,
      away: team2,
      score,
      status,
    })),
  }),
);

const FULL_TIME = 2;
const team = z.object({ teamName: z.string() });
const result = z.object({ resultTypeID: z.number(), pointsTeam1: z.number(), pointsTeam2: z.number() });
const openLigaMatch = z.object({
  matchDateTimeUTC: instant,
  leagueName: maybeText,
  group: maybe(z.object({ groupOrderID: maybeNumber })),
  team1: team,
  team2: team,
  matchIsFinished: z.boolean(),
  matchResults: z.array(result),
});

const openLigaMatches = (zone: string): z.ZodMiniType<League> =>
  shape(z.array(openLigaMatch), (matches) => ({
    credit: 'OpenLigaDB',
    name: matches[0]?.leagueName,
    isSeason: matches.some(({ group }) => group?.groupOrderID === 1),
    matches: matches.map(({ matchDateTimeUTC: start, team1, team2, matchIsFinished, matchResults }) => {
      const final = matchIsFinished ? matchResults.find(({ resultTypeID }) => resultTypeID === FULL_TIME) : undefined;
      const time = isoOf(wallTime(start, zone)).slice(11, 16);
      return {
        day: dayOf(start, zone),
        time,
        home: team1.teamName,
        away: team2.teamName,
        score: final && [final.pointsTeam1, final.pointsTeam2],
      };
    }),
  }));

const openLigaTable = shape(
  z.array(
    z.object({
      teamName: z.string(),
      won: z.number(),
      draw: z.number(),
      lost: z.number(),
      goals: z.number(),
      opponentGoals: z.number(),
      points: z.number(),
    }),
  ),
  (rows): League => ({
    credit: 'OpenLigaDB',
    matches: [],
    isSeason: false,
    table: rows.map(({ teamName, won, draw, lost, goals, opponentGoals, points }) => ({
      team: teamName,
      won,
      drawn: draw,
      lost,
      scored: goals,
      conceded: opponentGoals,
      points,
    })),
  }),
);

export const providers = (zone: string): z.ZodMiniType<League>[] => [
  openfootball,
  openLigaMatches(zone),
  openLigaTable,
];

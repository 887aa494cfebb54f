import * as z from 'zod/mini';
import { instant, maybe, maybeNumber, maybeText, shape } from '../../data/reply.ts';

export interface Departure {
  stop: string | undefined;
  /** As in the timetable, where there is one. */
  planned: number;
  expected: number;
  line: string | undefined;
  destination: string | undefined;
  platform: string | undefined;
  /** Such as "Westbound". */
  direction?: string | undefined;
  isCancelled: boolean;
}

export interface Line {
  name: string;
  isGood: boolean;
  statuses: string[];
  reasons: string[];
}

export interface Board {
  credit: string;
  time?: number | undefined;
  departures?: Departure[];
  lines?: Line[];
}

const TFL = 'Powered by TfL Open Data';
const GOOD_SERVICE = 10;

/** TfL writes the word where it has no value. */
const tflText = shape(maybeText, (text) =>
  text === 'null' ? undefined : text?.replace(/( Underground| Rail| DLR) Station$/, '') || undefined,
);

const tflArrivals = shape(
  z.array(
    z.object({
      expectedArrival: instant,
      timestamp: maybe(instant),
      stationName: tflText,
      lineName: tflText,
      platformName: tflText,
      destinationName: tflText,
      towards: tflText,
    }),
  ),
  (arrivals): Board => ({
    credit: TFL,
    time: arrivals[0]?.timestamp,
    departures: arrivals.map(({ expectedArrival, stationName, lineName, platformName, destinationName, towards }) => ({
      stop: stationName,
      planned: expectedArrival,
      expected: expectedArrival,
      line: lineName,
      destination: destinationName ?? towards,
      platform: /(?:^|Platform )(\w{1,3})$/.exec(platformName ?? '')?.[1],
      direction: /^\w+bound/.exec(platformName ?? '')?.[0],
      isCancelled: false,
    })),
  }),
);

const tflStatus = shape(
  z.array(
    z.object({
      name: z.string(),
      lineStatuses: z.array(
        z.object({ statusSeverity: z.number(), statusSeverityDescription: z.string(), reason: maybeText }),
      ),
    }),
  ),
  (lines): Board => ({
    credit: TFL,
    lines: lines.map(({ name, lineStatuses }) => ({
      name,
      isGood: lineStatuses.every(({ statusSeverity }) => statusSeverity === GOOD_SERVICE),
      statuses: [...new Set(lineStatuses.map((each) => each.statusSeverityDescription))],
      reasons: [...new Set(lineStatuses.flatMap(({ reason }) => reason?.trim() || []))],
    })),
  }),
);

const named = maybe(z.object({ name: maybeText }));
const restDeparture = z.object({
  when: maybe(instant),
  plannedWhen: z.nullable(instant),
  cancelled: maybe(z.boolean()),
  platform: maybeText,
  plannedPlatform: maybeText,
  direction: maybeText,
  line: named,
  stop: named,
});

function restBoard(departures: z.output<typeof restDeparture>[], seconds?: number): Board {
  // It puts the town after each name. That says nothing where it is the stop's own.
  const town = / \([^()]*\)$/.exec(departures[0]?.stop?.name ?? '')?.[0] ?? '';
  const short = (name: string | undefined): string | undefined =>
    town && name?.endsWith(town) ? name.slice(0, -town.length) : name;
  return {
    credit: 'transport.rest',
    time: seconds && 1000 * seconds,
    departures: departures.flatMap(
      ({ when, plannedWhen, cancelled = false, platform, plannedPlatform, direction, line, stop }) => {
        const planned = plannedWhen ?? when;
        if (planned === undefined) return [];
        return {
          stop: short(stop?.name),
          planned,
          expected: when ?? planned,
          line: line?.name,
          destination: short(direction),
          platform: platform ?? plannedPlatform,
          isCancelled: cancelled,
        };
      },
    ),
  };
}

export const PROVIDERS: z.ZodMiniType<Board>[] = [
  tflArrivals,
  tflStatus,
  shape(z.object({ departures: z.array(restDeparture), realtimeDataUpdatedAt: maybeNumber }), (reply) =>
    restBoard(reply.departures, reply.realtimeDataUpdatedAt),
  ),
  shape(z.array(restDeparture), (departures) => restBoard(departures)),
];

// The transmitter's flags. The one-file build and `edgefax transmit` both take them from here.
import { type Lines, MAX_DVB_LINES, type Output } from '@edgefax/core/air';
import { Failure, linesOf, MAX_PID } from '@edgefax/core/internal';
import { linesFor, VBI_LINES } from './lines.ts';

export interface Flag {
  name: string;
  short?: string;
  /** What the value is called in the help. Without one, the flag is a switch. */
  value?: string;
  help: string;
}

export const OUTPUT_FLAGS: readonly Flag[] = [
  { name: 'seconds', value: 'N', help: 'stop after this much stream' },
  { name: 'format', value: 'F', help: 't42 (the default), ts for DVB, or cea608 for NTSC captions' },
  { name: 'pid', value: 'N', help: 'with --format ts, the teletext’s PID; 0x100 unless given' },
  {
    name: 'exec',
    value: 'COMMAND',
    help: 'feed and supervise this program, such as "teletext", instead of writing to stdout',
  },
  {
    name: 'packet-server',
    value: '[HOST:]PORT',
    help: 'also serve emulators, as vbit2 does; only to this computer unless a HOST such as 0.0.0.0 is given',
  },
  { name: 'lines', value: 'N[,M]', help: 'teletext lines in each field, or in even and odd fields' },
  { name: 'even-mask', short: 'm', value: 'MASK', help: 'lines to leave free in even fields, such as 0xFFF0' },
  { name: 'odd-mask', short: 'o', value: 'MASK', help: 'lines to leave free in odd fields' },
  { name: 'white-level', short: 'l', value: 'N', help: 'signal level, 0 to 100' },
  { name: 'full-field', short: 'f', help: 'use every line of the picture' },
];

export const TRANSMIT_FLAGS: readonly Flag[] = [
  { name: 'service', value: 'S', help: 'the service to send; a device token needs none' },
  { name: 'live', help: 'copy the server’s own paced stream instead of looping pages here' },
  { name: 'cache', value: 'DIR', help: 'keep the pages here, to start without the server' },
  { name: 'status', value: 'FILE', help: 'keep saying here whether packets are being taken, for the doctor' },
  ...OUTPUT_FLAGS,
];

/** Flag values by name in camel case, as given on the command line. */
export type FlagValues = Record<string, string | boolean | undefined>;

export const STREAM_FORMATS = ['t42', 'ts', 'cea608'] as const;

export interface OutputOptions {
  format: (typeof STREAM_FORMATS)[number];
  seconds?: number | undefined;
  /** Of the teletext in a transport stream. */
  pid?: number | undefined;
  /** A program and its own arguments. */
  exec?: string[] | undefined;
  /** Where emulators can connect. */
  packetServer?: { host: string; port: number } | undefined;
  lines?: Lines | undefined;
  output: Output;
}

export interface TransmitOptions extends OutputOptions {
  url: string;
  token?: string | undefined;
  service?: string | undefined;
  live?: boolean;
  cache?: string | undefined;
  status?: string | undefined;
  /** How often to ping a quiet relay, in milliseconds. */
  heartbeat?: number | undefined;
}

function whole(flag: string, text: string | boolean | undefined, most: number, least = 0): number | undefined {
  if (text === undefined) return undefined;
  const value = /^(0x[0-9a-f]+|\d+)$/i.test(String(text)) ? Number(text) : Number.NaN;
  const spelt = (bound: number): string =>
    most > 999 && bound > 0 ? `0x${bound.toString(16).toUpperCase()}` : `${bound}`;
  if (!(value >= least && value <= most))
    throw new Failure(`--${flag} takes a whole number from ${spelt(least)} to ${spelt(most)}, not "${text}".`);
  return value;
}

/** Lower PIDs are kept for MPEG's and DVB's own tables. */
const FIRST_PID = 0x20;

/** Splits at spaces, keeping quoted parts whole. No shell sees the command, so nothing else in it is special. */
function splitCommand(command: string): string[] {
  const words = [...command.matchAll(/"([^"]*)"|'([^']*)'|\S+/g)].map(
    ([word, double, single]) => double ?? single ?? word,
  );
  if (words.length === 0) throw new Failure('--exec needs a program, such as "teletext".');
  return words;
}

function parseAddress(text: string): OutputOptions['packetServer'] {
  const [, host = '127.0.0.1', port] = /^(?:\[?(.+?)\]?:)?(\d{1,5})$/.exec(text) ?? [];
  if (!(Number(port) <= 0xffff))
    throw new Failure(`--packet-server takes a port, such as 19761 or 0.0.0.0:19761, not "${text}".`);
  return { host, port: Number(port) };
}

export function parseOutput(values: FlagValues): Output {
  const output: Output = {
    evenMask: whole('even-mask', values.evenMask, 0xffff),
    oddMask: whole('odd-mask', values.oddMask, 0xffff),
    whiteLevel: whole('white-level', values.whiteLevel, 100),
    fullField: values.fullField === undefined ? undefined : Boolean(values.fullField),
  };
  return Object.fromEntries(Object.entries(output).filter(([, value]) => value !== undefined));
}

export function parseOutputOptions(values: FlagValues): OutputOptions {
  const format = STREAM_FORMATS.find((name) => name === (values.format ?? 't42'));
  if (!format) throw new Failure(`--format takes ${STREAM_FORMATS.join(', ')}, not "${values.format}".`);
  const seconds = values.seconds === undefined ? undefined : Number(values.seconds);
  if (seconds !== undefined && !(seconds > 0))
    throw new Failure(`--seconds takes a number above 0, not "${values.seconds}".`);
  const counts =
    values.lines === undefined
      ? undefined
      : String(values.lines)
          .split(',', 2)
          .map((count) => whole('lines', count, 305) ?? 0);
  const exec = values.exec === undefined ? undefined : splitCommand(String(values.exec));
  const options = {
    format,
    seconds,
    pid: whole('pid', values.pid, MAX_PID, FIRST_PID),
    exec,
    packetServer: values.packetServer === undefined ? undefined : parseAddress(String(values.packetServer)),
    lines: counts && ([counts[0], counts[1] ?? counts[0]] as const),
    output: parseOutput(values),
  };
  if (options.pid !== undefined && format !== 'ts') throw new Failure('--pid goes with --format ts.');
  if (linesFor(options, {})?.every((count) => count === 0))
    throw new Failure('That leaves no line for teletext in either field.');
  const most = Math.max(...(options.lines ?? linesOf(options.output) ?? [0]));
  if (format === 'ts' && most > MAX_DVB_LINES) throw new Failure(`DVB carries at most ${MAX_DVB_LINES} lines a field.`);
  if (options.packetServer && most > VBI_LINES)
    throw new Failure(`A packet server carries at most ${VBI_LINES} lines a field.`);
  if (options.packetServer && format === 'cea608') throw new Failure('--packet-server does not go with cea608.');
  return options;
}

export function parseTransmitOptions(
  values: FlagValues,
  server: { url: string; token?: string | undefined },
): TransmitOptions {
  const text = (value: string | boolean | undefined): string | undefined =>
    value === undefined ? undefined : String(value);
  if (values.service === undefined && server.token === undefined)
    throw new Failure('Give --service, or a device token in EDGEFAX_TOKEN.');
  const heartbeat = Number(process.env.EDGEFAX_HEARTBEAT_SECONDS) * 1000 || undefined;
  return {
    ...parseOutputOptions(values),
    ...server,
    service: text(values.service),
    live: Boolean(values.live),
    cache: text(values.cache),
    status: text(values.status),
    heartbeat,
  };
}

// How many lines are filled, and the masks that make raspi-teletext take just that many.
import { type Lines, MAX_DVB_LINES, type Output } from '@edgefax/core/air';
import { linesOf } from '@edgefax/core/internal';
import type { OutputOptions } from './options.ts';

/** What raspi-teletext fills in each field without `-f`, and what a packet server's frames hold. */
export const VBI_LINES = 16;
/** It refills its queue of this many packets once a field, so even with `-f` it takes no more. */
const QUEUE_PACKETS = 63;

const atMost = ([even, odd]: Lines, most: Lines): Lines => [Math.min(even, most[0]), Math.min(odd, most[1])];
const both = (count: number): Lines => [count, count];
const feedsTeletext = ({ exec, format }: OutputOptions): boolean => exec !== undefined && format === 't42';

/** The output settings in force. What the server says of a device outranks its flags, so it can be tuned from afar. */
export function outputFor(options: OutputOptions, remote: Output): Output {
  const hasMask = remote.evenMask !== undefined || remote.oddMask !== undefined;
  return { ...options.output, ...(hasMask && { evenMask: undefined, oddMask: undefined }), ...remote };
}

/** Where a command names raspi-teletext's program, if it does; -1 if not. */
export const teletextIn = (command: string[]): number => command.findIndex((word) => /(^|\/)teletext$/.test(word));

/** Masks, and `-f`, that are written into the command itself. */
function masksIn(command: string[] = []): Output {
  const after = (flag: string): number | undefined => {
    const value = command.includes(flag) ? command[command.indexOf(flag) + 1] : '';
    return /^(0x[0-9a-f]{1,4}|\d{1,5})$/i.test(value) ? Number(value) : undefined;
  };
  const fullField = teletextIn(command) >= 0 && command.lastIndexOf('-f') > teletextIn(command);
  return { evenMask: after('-m'), oddMask: after('-o'), fullField };
}

const isFullField = (options: OutputOptions, remote: Output): boolean =>
  Boolean(outputFor(options, remote).fullField || masksIn(options.exec).fullField);

/** The lines that flags or the server have asked for; undefined if that is left to the service. */
export function chosenLines(options: OutputOptions, remote: Output): Lines | undefined {
  const masked = linesOf(outputFor(options, remote)) ?? linesOf(masksIn(options.exec));
  if (linesOf(remote) || !options.lines) return masked ?? (options.format === 'ts' ? both(MAX_DVB_LINES) : undefined);
  return masked && feedsTeletext(options) ? atMost(options.lines, masked) : options.lines;
}

/** The lines to fill, given the `service`'s own where those are known. Undefined leaves it to the service. */
export function linesFor(options: OutputOptions, remote: Output, service?: Lines): Lines | undefined {
  const isLimited = options.exec !== undefined || options.packetServer !== undefined;
  const lines =
    chosenLines(options, remote) ?? (isLimited ? atMost(service ?? both(VBI_LINES), both(VBI_LINES)) : undefined);
  if (!lines) return undefined;
  if (options.format === 'ts' || options.packetServer) return atMost(lines, both(VBI_LINES));
  return feedsTeletext(options) && isFullField(options, remote) ? atMost(lines, both(QUEUE_PACKETS)) : lines;
}

/** A mask that leaves only the first so many of its lines. */
function narrowed(mask: number, lines: number): number {
  let free = 0;
  let result = mask;
  for (let bit = 1; bit <= 0x8000; bit <<= 1) if (!(mask & bit) && ++free > lines) result |= bit;
  return result;
}

/** How the program is set up to take these lines. Any that it drew beyond them would be filler, and break the 20 ms rule. */
export function programOutput(options: OutputOptions, remote: Output, [even, odd]: Lines): Output {
  const output = outputFor(options, remote);
  if (!feedsTeletext(options) || isFullField(options, remote)) return output;
  const { evenMask, oddMask } = linesOf(output) ? output : masksIn(options.exec);
  const given = [evenMask ?? oddMask ?? 0, oddMask ?? evenMask ?? 0];
  const masks = [narrowed(given[0], even), narrowed(given[1], odd)];
  if (masks.join() === given.join()) return output;
  return {
    ...output,
    evenMask: masks[0],
    oddMask: masks[1] === masks[0] && oddMask === undefined ? undefined : masks[1],
  };
}

/** What to tell a user who has asked for more lines than the program takes. */
export function linesNote(options: OutputOptions, remote: Output, service?: Lines): string | undefined {
  if (!feedsTeletext(options)) return undefined;
  const most = Math.max(...(chosenLines(options, remote) ?? service ?? [0]));
  if (!isFullField(options, remote))
    return most > VBI_LINES
      ? `Without -f, raspi-teletext takes ${VBI_LINES} lines a field, and not ${most}.`
      : undefined;
  return most > QUEUE_PACKETS
    ? `Even with -f, raspi-teletext's queue takes ${QUEUE_PACKETS} packets a field, and not ${most}. The stream is paced to that, and its other lines are filler.`
    : undefined;
}

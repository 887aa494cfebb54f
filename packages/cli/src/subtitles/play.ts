import { setTimeout as sleep } from 'node:timers/promises';
import type { Caption, Cue } from '@edgefax/core/air';

/** The limits of a caption's `seconds`. */
const LEAST_SECONDS = 0.5;
const MOST_SECONDS = 600;

/** What to send, and when. Each caption has its own time to stay, so none is left up if the command dies. */
function changesOf(cues: readonly Cue[]): (Caption & { at: number; until: number })[] {
  return cues.flatMap(({ start, end, text }, index) => {
    const seconds = (end - start) / 1000;
    const next = cues[index + 1]?.start ?? Number.POSITIVE_INFINITY;
    // One that the next replaces must not run out while that is on its way.
    const stay = Math.max(LEAST_SECONDS, next - end < 100 ? seconds + LEAST_SECONDS : seconds);
    const shows = Array.from({ length: Math.ceil(stay / MOST_SECONDS) }, (_, part) => ({
      at: start + 1000 * MOST_SECONDS * part,
      until: end,
      text,
      seconds: Math.max(LEAST_SECONDS, Math.min(MOST_SECONDS, stay - MOST_SECONDS * part)),
    }));
    const isBrief = seconds < LEAST_SECONDS && next - end >= 100;
    return isBrief ? [...shows, { at: end, until: next, text: '', seconds: LEAST_SECONDS }] : shows;
  });
}

/** Sends each caption at its time, counting from `from` milliseconds into the film. Stopping takes the last one down. */
export async function playCues(
  cues: readonly Cue[],
  from: number,
  send: (caption: Caption) => Promise<void>,
  signal: AbortSignal,
): Promise<void> {
  const began = performance.now() - from;
  const now = (): number => performance.now() - began;
  const waitUntil = (time: number): Promise<unknown> =>
    sleep(Math.max(0, time - now()), undefined, { signal }).catch(() => undefined);
  const remaining = cues.filter(({ end }) => end > from).map((cue) => ({ ...cue, start: Math.max(cue.start, from) }));
  for (const { at, until, ...caption } of changesOf(remaining)) {
    await waitUntil(at);
    if (signal.aborted) break;
    // A slow answer makes one caption late, and not all that follow.
    if (now() < until) await send(caption);
  }
  await waitUntil(remaining.at(-1)?.end ?? 0);
  if (signal.aborted) await send({ text: '', seconds: LEAST_SECONDS });
}

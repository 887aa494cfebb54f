// SRT and WebVTT files.
import type { Cue } from '@edgefax/core/air';
import { describeWarning } from '@edgefax/core/formats';
import { decodeText, describeReplaced, Failure, printable, unicodeOf, unshownInCaption } from '@edgefax/core/internal';
import { parseText } from 'media-captions';
import { readInput } from '../files/input.ts';
import { say } from '../terminal.ts';
import { CueMarkup } from './markup.ts';
import { timelineOf } from './timeline.ts';

const ARROW = /-{1,3} ?>/;
const isTiming = (line = ''): boolean => /^-?\d{1,2} ?:[\d:., ]{2,24}-{1,3} ?>/.test(line.trim());

/** As the parser spells it. A caption from before the start is there from the start. */
function timeIn(text: string): string {
  const [time] = text
    .trim()
    .replace(/ ?([:.,]) ?(?=\d)/g, '$1')
    .split(/\s/);
  return time.startsWith('-') ? '00:00.000' : time.replace(',', '.');
}

/**
 * The parser wants exactly one blank line before each cue and none inside it, and takes anything after SRT's times for
 * words. Each line keeps its number.
 */
function tidy(text: string, isSrt: boolean): { line: number; text: string }[] {
  const lines = text.split(/\r\n|\r|\n/).map((each, index) => ({ line: index + 1, text: each }));
  // In WebVTT a line of spaces is part of a cue, but people also leave one before the next.
  const endsCue = (each: string, index: number): boolean =>
    !isSrt && (each === '' || (!isTiming(lines[index - 1]?.text) && isTiming(lines[index + 2]?.text)));
  const kept = lines.filter((each, index) => each.text.trim() || endsCue(each.text, index));
  return kept.flatMap(({ line, text }, index) => {
    if (isSrt && /^\d+$/.test(text.trim()) && isTiming(kept[index + 1]?.text)) return [];
    if (!isTiming(text)) return [{ line, text: text.trim() }];
    const [start, end] = text.split(ARROW).map(timeIn);
    return ['', `${start} --> ${end}`].map((each) => ({ line, text: each }));
  });
}

/** A file's captions, wrapped and in order. Warnings are printed. */
export async function readSubtitles(file: string, encoding: string | undefined): Promise<Cue[]> {
  const warn = (cause: string, line?: number): void => say(`warning: ${describeWarning({ file, line, cause })}`);
  const { text } = unicodeOf({ decoded: decodeText(await readInput(file), encoding), encoding, warn });
  const isSrt = !/^\s*WEBVTT/.test(text);
  const lines = tidy(text, isSrt);
  const { cues } = await parseText(lines.map((each) => each.text).join('\n'), { type: isSrt ? 'srt' : 'vtt' });
  const markup = new CueMarkup(text);
  const timeline = timelineOf(
    cues.map((cue) => ({
      start: Math.round(1000 * cue.startTime),
      end: Math.round(1000 * cue.endTime),
      text: markup.captionOf(cue.text),
    })),
  );
  if (timeline.length === 0) throw new Failure(`${file} has no captions in SRT or WebVTT.`);
  for (const { line, text: timing } of lines.filter((each) => isTiming(each.text))) {
    if ((await parseText(timing, { type: 'srt' })).cues.length === 0)
      warn(`"${printable(timing, 40)}" is not a start and a later end, so its caption is left out`, line);
  }
  const replaced = timeline.flatMap(({ text: caption }) => unshownInCaption(caption));
  if (replaced.length > 0) warn(describeReplaced(replaced));
  return timeline;
}

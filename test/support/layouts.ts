import { decodeFrame, textOfCells } from '@edgefax/core';
import { renderLayout } from '@edgefax/core/layouts';

export const rowsOf = (frame, level) => textOfCells(decodeFrame(frame, level), { reveal: true, mosaics: true });

/** Every row that has words, without its mosaics or its runs of spaces. */
export const linesOf = (frames, level) =>
  frames
    .flatMap((frame) => textOfCells(decodeFrame(frame, level), { reveal: true, mosaics: false }))
    .map((row) => row.replace(/ +/g, ' ').trim())
    .filter(Boolean);

const PAGES = Array.from({ length: 40 }, (_, at) => String(101 + at));

/** `data` is a file's text or bytes, or else values. `lines` has those of each page, and `all` of them all. */
export async function render(
  layout,
  data,
  { now = '2026-06-10T12:00Z', zone, pages = PAGES, files, ...settings } = {},
) {
  const isFile = typeof data === 'string' || data instanceof Uint8Array;
  const given = isFile ? { files: [{ name: 'file', content: data }] } : { data, files };
  const result = await renderLayout({ layout, ...given, pages, now: Date.parse(now), zone, settings });
  const lines = result.pages.map(({ frames }) => linesOf(frames));
  return { ...result, lines, all: lines.flat(), causes: result.warnings.map(({ cause }) => cause) };
}

/** The error's place and words. */
export const refusal = (...given) =>
  render(...given).then(
    () => 'no error',
    ({ name, file, line, message }) => `${name} ${[file, line].filter(Boolean).join(':')}: ${message}`,
  );

export const calendarOf = (...events) =>
  [
    'BEGIN:VCALENDAR',
    ...events.map((lines) => (lines.startsWith('BEGIN') ? lines : `BEGIN:VEVENT\n${lines}\nEND:VEVENT`)),
    'END:VCALENDAR\n',
  ]
    .join('\n')
    .replace(/\n\s*/g, '\r\n');

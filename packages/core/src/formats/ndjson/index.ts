import type { Cell } from '../../display/cell.ts';
import { decodeFrame } from '../../display/decode.ts';
import { hotspotsOf } from '../../display/links.ts';
import { sextantPart } from '../../display/sextant-part.ts';
import { textOfCell } from '../../display/text.ts';
import type { Anchor, Frame } from '../../model/frame.ts';
import { FormatError } from '../../model/warnings.ts';
import type { Format } from '../format.ts';
import { unicodeOf } from '../syntax/legacy.ts';
import { countLines } from '../syntax/lines.ts';
import { COLOUR_LETTERS } from './blocks.ts';
import { readArchive } from './reader.ts';

const numberOf = (page: string): number | string => (/^\d+$/.test(page) ? Number(page) : page);

function blocksOfRow(cells: Cell[], anchors: Anchor[]): unknown[][] {
  const blocks: { head: unknown[]; text: string }[] = [];
  for (const [column, cell] of cells.entries()) {
    const anchor = anchors.find((each) => column >= each.column && column < each.column + each.width);
    const link = anchor && (anchor.frame ? [numberOf(anchor.page), anchor.frame] : numberOf(anchor.page));
    const head = [COLOUR_LETTERS[cell.fg] + COLOUR_LETTERS[cell.bg], ...(anchor ? [link] : [])];
    const char = sextantPart(cell) ?? textOfCell(cell, { reveal: true, mosaics: true });
    const last = blocks[blocks.length - 1];
    if (String(last?.head) === String(head)) last.text += char;
    else blocks.push({ head, text: char });
  }
  return blocks.map(({ head, text }) => [...head, text]);
}

function rowsOf(frame: Frame): unknown[] {
  const cells = decodeFrame(frame);
  const anchors = frame.anchors ?? hotspotsOf(cells, frame, true);
  return cells.map((row, index) =>
    blocksOfRow(
      row,
      anchors.filter((anchor) => anchor.row === index),
    ),
  );
}

export const ndjson: Format = {
  name: 'ndjson',
  summary: 'The teletext archive’s snapshots: coloured Unicode text, a row to a line',
  contentType: 'application/x-ndjson',
  extensions: ['ndjson', 'jsonl'],
  holds: 'pages',
  frameMark: /"page"\s*:/gi,
  detect: ({ decoded }) => /^\s*\{[^\r\n]{0,200}"(scraper|sub_page)"\s*:/im.test(decoded.text.slice(0, 2000)),
  countLines: ({ decoded }) => countLines(decoded, (line) => /^\s*(\[[[\]]|\{)/.test(line)),
  read(source) {
    const { pages: versions, reader } = readArchive(unicodeOf(source).text);
    const pages = new Map<string, (typeof versions)[number]>();
    for (const page of versions) if ((page.at ?? 0) >= (pages.get(page.id)?.at ?? 0)) pages.set(page.id, page);
    const superseded = versions.length - pages.size;
    if (pages.size === 0 && reader.notes.length > 0)
      throw new FormatError(`it holds no pages; ${reader.notes[0].cause}`, reader.notes[0]);
    for (const { cause, line } of reader.notes) (line ? source.cutShort : source.warn)(cause, line);
    if (superseded > 0)
      source.warn(`earlier versions left out, which "edgefax import" would keep as history: ${superseded}`);
    return [...pages.values()];
  },
  write({ id, frames, at }, { current }) {
    const timestamp = at === undefined ? undefined : new Date(at).toISOString().slice(0, 19);
    const lines = frames.flatMap((frame) => [
      { page: numberOf(id), sub_page: frame.number, timestamp },
      ...rowsOf(frame),
    ]);
    return [{ scraper: 'edgefax', timestamp, current: current || undefined }, ...lines]
      .map((line) => `${JSON.stringify(line)}\n`)
      .join('');
  },
};

import { formatOutputLine } from '../../charsets/output-line.ts';
import { type Frame, findPacket, isBlank, ROWS, rowOf } from '../../model/frame.ts';
import { isNineHundreds, type Page } from '../../model/page.ts';
import { FormatError } from '../../model/warnings.ts';
import { subcodeOfFrame } from '../../packets/header.ts';
import { hex } from '../../packets/packet.ts';
import { statusOf } from './status.ts';

function linesOf(page: Page, frame: Frame, previous: Frame | undefined): string[] {
  const subcode = page.frames.length === 1 ? frame.subcode : undefined;
  const subpage = !subcode && (page.frames.length > 1 || frame.number > 1) ? frame.number : 0;
  const description = frame.description ? [`DE,${frame.description.replace(/[\r\n]+/g, ' ')}`] : [];
  const pageNumber = `PN,${page.id}${String(Math.min(subpage, 99)).padStart(2, '0')}`;
  // Editors look for the description at the top; further down, only a place after `PN` says whose it is.
  const lines = previous ? [pageNumber, ...description] : [...description, pageNumber];
  if (frame.number !== (previous?.number ?? 0) + 1) lines.push(`FN,${frame.number}`);
  lines.push(
    `SC,${hex(subcode ?? subcodeOfFrame(subpage), 4)}`,
    `PS,${hex(statusOf(frame), 4)}`,
    `RE,${hex(frame.charset >> 3, 1)}`,
  );
  lines.push(`CT,${frame.cycle.length},${frame.cycle.unit === 'cycles' ? 'C' : 'T'}`);
  if ([frame, previous].some((each) => each?.function || each?.coding))
    lines.push(`PF,${hex(frame.function, 1)},${frame.coding}`);
  const rows = Array.from({ length: ROWS }, (_, row) => ({ row, data: rowOf(frame.codes, row) }));
  for (const { row, data } of [...frame.packets, ...rows.filter(({ data }) => !isBlank(data))]) {
    lines.push(`OL,${row},${formatOutputLine(data)}`);
  }
  if (frame.links.some((link) => link !== null) || findPacket(frame, 27, 0)) {
    lines.push(`FL,${frame.links.map((link) => link ?? '8FF').join()}`);
  }
  return lines;
}

export function writeTti(page: Page): string {
  if (!/^[1-8][0-9A-F]{2}$/.test(page.id) && !isNineHundreds(page.id))
    throw new FormatError(`.tti has no room for page ${page.id}, which is not a teletext number`);
  const lines = page.frames.flatMap((frame, index) => linesOf(page, frame, page.frames[index - 1]));
  return `${lines.join('\r\n')}\r\n`;
}

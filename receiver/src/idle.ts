import { typeset, wrap } from '@edgefax/core/compose';
import { type Cells, decodeFrame, SEXTANTS } from '@edgefax/core/display';
import { createFrame } from '@edgefax/core/pages';
import { encode } from 'uqr';
import type { PairingView } from './pairing.ts';

const MASTHEAD = ['\x04\x1d', '\x04\x1d\x03          \x0fE D G E F A X', '', '\x04\x1d'];

const centre = (text: string, prefix: string): string =>
  ' '.repeat(Math.max(0, ((40 - text.length) >> 1) - prefix.length)) + prefix + text;

/** Draws a QR code in mosaics, a block to a module, in the middle of the page from `top` down. */
function drawQr(cells: Cells, text: string, top: number): void {
  const { size, data } = encode(text, { border: 3 });
  const [columns, rows] = [Math.ceil(size / 2), Math.ceil(size / 3)];
  if (top + rows > cells.length) return;
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      const blocks = [0, 1, 2, 3, 4, 5].reduce(
        (sum, block) => sum | (Number(data[3 * row + (block >> 1)]?.[2 * column + (block & 1)] ?? 0) << block),
        0,
      );
      Object.assign(cells[top + row][((40 - columns) >> 1) + column], { char: SEXTANTS[blocks], fg: 0, bg: 7 });
    }
  }
}

/** The idle screen. Without `pairing`, it is that of a Cast device, or of a screen whose sender is on its way. */
export function idleCells(pairing: PairingView | undefined): Cells {
  const frame = createFrame();
  const rows = MASTHEAD.map((text, row): [number, string] => [row + 1, text]);
  const say = (row: number, text: string, colour: string): number =>
    rows.push(...wrap(text, 38).map((line, more): [number, string] => [row + more, centre(line, colour)]));
  if (!pairing) {
    say(11, 'Ready to cast', '\x02\x0d');
    say(14, 'Choose a page on your phone or laptop', '\x06');
  } else if (!pairing.code) say(11, pairing.trouble ?? 'Getting a pairing code', '\x06');
  else {
    const isPaired = pairing.senders > 0;
    say(
      5,
      isPaired ? 'Paired. Others can join with' : `At ${location.host} press Pair and enter`,
      isPaired ? '\x02' : '\x06',
    );
    rows.push([8, centre([...pairing.code.replace(/^.../, '$& ')].join(' '), '\x03\x0f')]);
  }
  typeset(frame, rows);
  const cells = decodeFrame(frame);
  if (pairing?.code) drawQr(cells, `${location.origin}/?pair=${pairing.code}`, 10);
  return cells;
}

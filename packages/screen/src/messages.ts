// The pages that a screen makes up for itself.

import { typeset, wrap } from '@edgefax/core/compose';
import { createFrame, type Frame } from '@edgefax/core/pages';

const centred = (text: string, prefix: string): string =>
  ' '.repeat(Math.max(0, ((40 - text.length) >> 1) - prefix.length)) + prefix + text;

/** A heading and a few words in the middle of an empty page. With `index`, every Fastext key leads there. */
export function messageFrame(heading: string, detail: string, index?: string): Frame {
  const frame = createFrame({ links: new Array(6).fill(index ?? null) });
  const lines = wrap(detail, 36)
    .slice(0, 8)
    .map((line, row) => [12 + row, centred(line, '\x06')] as const);
  typeset(frame, [[9, centred(heading, '\x03\x0d')], ...lines, [24, index ? '\x01Index' : '']]);
  return frame;
}

/** A red box at the foot of the page. */
export function errorFrame(cause: string): Frame {
  const frame = createFrame();
  const lines = wrap(cause, 33).slice(0, 4);
  typeset(
    frame,
    lines.map((line, row) => [24 - lines.length + row, `\x01\x1d\x07\x0b\x0b${line.padEnd(35)}`]),
  );
  return frame;
}

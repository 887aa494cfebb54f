import { blocksOf } from '@edgefax/core/display';
import { fullRows, sextantPart } from '@edgefax/core/internal';
import type { CSSProperties, ReactElement } from 'react';
import type { TeletextFrame } from '../animation/types.ts';
import { cssColor, DEFAULTS } from '../canvas.ts';
import { cellAt, rgbOf } from '../page-frames.ts';
import { displayBehind, rgbIn } from '../shown-frames.ts';

export interface TeletextDomProps {
  frame: TeletextFrame;
  fontFamily?: string | undefined;
  backgroundColor?: string | undefined;
}

interface Run {
  text: string;
  color: string | undefined;
  backgroundColor: string | undefined;
  /** For a run of one mosaic. */
  blocks: number | undefined;
  isTall: boolean;
}

/** Few fonts have sextants, so a mosaic is three stripes of gradient behind a space, which a screen reader passes over. */
function mosaicStyle(blocks: number): CSSProperties {
  const ink = (block: number): string => ((blocks >> block) & 1 ? 'currentColor' : '#0000');
  return {
    backgroundImage: [0, 2, 4].map((block) => `linear-gradient(90deg,${ink(block)} 50%,${ink(block + 1)} 0)`).join(),
    backgroundSize: '1ch 34%',
    backgroundPosition: '0 0,0 50%,0 100%',
    backgroundRepeat: 'repeat-x',
  };
}

function runsOf(frame: TeletextFrame, row: number): Run[] {
  const runs: Run[] = [];
  const display = displayBehind(frame);
  const papers = display && fullRows(display)[row].map(({ bg }) => rgbIn(display, bg));
  for (let at = row * frame.columns; at < (row + 1) * frame.columns; at++) {
    const cell = cellAt(frame, at);
    const blocks = blocksOf(sextantPart(cell) ?? '') || undefined;
    const isLetter = blocksOf(cell.char) === undefined && cell.height !== 'bottom' && cell.width !== 'right';
    const backgroundColor = frame.styles && cssColor(papers?.[at % frame.columns] ?? rgbOf(cell.bg));
    const last = runs[runs.length - 1];
    const run = {
      text: isLetter ? cell.char : ' ',
      color: cssColor(frame.colors[at]),
      backgroundColor,
      blocks,
      isTall: isLetter && cell.height === 'top',
    };
    // A space joins the words on either side, so that they are read as a sentence.
    const isSame =
      last &&
      last.backgroundColor === backgroundColor &&
      last.blocks === blocks &&
      ((!isLetter && !blocks) || (last.color === run.color && last.isTall === run.isTall));
    if (isSame) last.text += run.text;
    else runs.push(run);
  }
  return runs;
}

function spanOf({ text, color, backgroundColor, blocks, isTall }: Run, key: number): ReactElement {
  const box = backgroundColor || blocks ? { display: 'inline-block', verticalAlign: 'top' } : {};
  const tall = { display: 'inline-block', transform: 'scaleY(2)', transformOrigin: 'top' };
  return (
    <span key={key} style={{ color, backgroundColor, ...box, ...(blocks && mosaicStyle(blocks)) }}>
      {isTall ? <span style={tall}>{text}</span> : text}
    </span>
  );
}

/** One element for each row, to go in a `<pre>`. */
export function renderDomFrame(frame: TeletextFrame): ReactElement[] {
  const rows = Array.from({ length: frame.rows }, (_, row) => row);
  return rows.map((row) => (
    <span key={row}>
      {runsOf(frame, row).map(spanOf)}
      {row < frame.rows - 1 && '\n'}
    </span>
  ));
}

export function TeletextDom({
  frame,
  fontFamily = DEFAULTS.fontFamily,
  backgroundColor = DEFAULTS.backgroundColor,
}: TeletextDomProps): ReactElement {
  return (
    <pre style={{ margin: 0, overflow: 'auto hidden', lineHeight: 1, fontFamily, backgroundColor }}>
      {renderDomFrame(frame)}
    </pre>
  );
}

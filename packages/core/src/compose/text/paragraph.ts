import { CODE } from '../../model/attributes.ts';
import { lengthOf, visible } from '../visible.ts';
import { aligned, code, wrapColoured } from './lines.ts';

export interface Paragraph {
  text: string;
  colour: number;
  /** A bullet or number. Later lines hang under the text. */
  marker?: string;
  /** Set against the right margin of the last line, in white, after dots: a page number. */
  tail?: string | undefined;
  isTall?: boolean;
  isCentred?: boolean;
  /** Keeps its own spaces, as code does. */
  isVerbatim?: boolean;
}

/** `room` is the cells that each line may take, codes included. */
export function paragraphLines(paragraph: Paragraph, room: number): string[] {
  const { text, colour, marker = '', tail, isTall, isCentred, isVerbatim } = paragraph;
  const size = isTall ? CODE.doubleHeight : '';
  const width = Math.max(8, room - 1 - size.length - lengthOf(marker) - (tail ? tail.length + 1 : 0));
  const lines = isVerbatim
    ? visible(text)
        .split('\n')
        .flatMap((line) => line.replace(/[\x00-\x1f]/g, ' ').match(new RegExp(`.{1,${width}}`, 'gu')) ?? [''])
        .map((line) => code(colour) + line)
    : wrapColoured(text, width, colour);
  return lines.map((line, index) => {
    const start = index === 0 ? marker : ' '.repeat(lengthOf(marker));
    const isLast = index === lines.length - 1;
    const end = tail && isLast ? '.'.repeat(width + 1 - lengthOf(line)) + CODE.white + tail : '';
    // A marker ends in a space, which the first word's colour can take.
    if (marker)
      return (
        code(colour) + size + start.slice(0, -1) + (line[0] === code(colour) ? ' ' : line[0]) + line.slice(1) + end
      );
    return line[0] + size + (isCentred && !tail ? aligned(line, width, 'centre') : line).slice(1) + end;
  });
}

import { visible } from './visible.ts';

/** Breaks text into lines of at most `width` characters, at spaces where it can. Its own line breaks are kept. */
export function wrap(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const paragraph of visible(text).split(/\r\n|\r|\n/)) {
    let line: string[] = [];
    for (const word of paragraph.split(/[\x00-\x20\x7f-\x9f]+/).filter(Boolean)) {
      let chars = Array.from(word);
      if (line.length > 0 && line.length + 1 + chars.length <= width) chars = [...line, ' ', ...chars];
      else if (line.length > 0) lines.push(line.join(''));
      let start = 0;
      for (; chars.length - start > width; start += width) lines.push(chars.slice(start, start + width).join(''));
      line = chars.slice(start);
    }
    lines.push(line.join(''));
  }
  return lines;
}

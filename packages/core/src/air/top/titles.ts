import { plainCode } from '../../compose/from-unicode.ts';
import type { Frame } from '../../model/frame.ts';

export const TITLE_LENGTH = 12;

/** A page's name in TOP, from its first description. Empty if it has none. */
export function titleOf(frames: readonly Frame[]): string {
  const { description = '', charset = 0 } = frames.find((frame) => frame.description.trim()) ?? {};
  const letters = Array.from(description.replace(/[\s\x00-\x1f]+/g, ' ').trim()).slice(0, TITLE_LENGTH);
  return String.fromCharCode(...letters.map((letter) => plainCode(letter, charset))).trimEnd();
}

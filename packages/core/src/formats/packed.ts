import { createFrame } from '../model/frame.ts';
import { pack, packingProblem, unpack } from '../model/packing.ts';
import { FormatError } from '../model/warnings.ts';
import { type Format, PLAIN_TEXT } from './format.ts';

/** Unpacks a page as people pass it on: wrapped over lines, padded, or in plain base64. */
export function readPacked(text: string, line?: number): Uint8Array {
  const digits = text
    .replace(/\s/g, '')
    .replace(/={1,2}$/, '')
    .replace(/\+/g, '-')
    .replace(/\//g, '_');
  const problem = packingProblem(digits);
  if (problem) throw new FormatError(problem, { line });
  return unpack(digits);
}

export const packed: Format = {
  name: 'packed',
  summary: 'The 1,000 codes of a frame as 1,167 characters of base64url',
  contentType: PLAIN_TEXT,
  extensions: ['packed'],
  holds: 'frame',
  detect: ({ decoded: { text } }) =>
    text.length < 2000 && /^\s*[\w+/-]{40}/.test(text) && /^[\w+/-]{1000,}={0,2}$/.test(text.replace(/\s/g, '')),
  read(source) {
    const codes = readPacked(source.decoded.text);
    return [{ id: source.pageId(), frames: [createFrame({ codes })] }];
  },
  write: ({ frames: [frame] }) => pack(frame.codes),
};

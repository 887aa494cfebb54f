// Every code that a key or a button can write, in words.
import { ATTRIBUTE, COLOUR_NAMES } from '@edgefax/core/pages';

export interface CodeEntry {
  code: number;
  name: string;
  /** What stands for it when codes are shown. */
  sign: string;
  /** Each of these writes it, after Esc. */
  keys: string[];
  does: string;
}

const colours = (first: number, kind: 'text' | 'mosaics'): CodeEntry[] =>
  COLOUR_NAMES.map((colour, index) => {
    const letter = 'krgybmcw'[index];
    return {
      code: first + index,
      name: `${colour[0].toUpperCase()}${colour.slice(1)} ${kind}`,
      sign: kind === 'text' ? 'A' : '▚',
      keys: kind === 'text' ? [letter, `${index}`] : [letter.toUpperCase(), `Shift+${index}`],
      does: `what follows in this row is ${colour} ${kind}`,
    };
  });

const entry = (code: number, name: string, sign: string, keys: string[], does: string): CodeEntry => ({
  code,
  name,
  sign,
  keys,
  does,
});

export const CODES: readonly CodeEntry[] = [
  ...colours(ATTRIBUTE.textColour, 'text'),
  ...colours(ATTRIBUTE.mosaicColour, 'mosaics'),
  entry(ATTRIBUTE.newBackground, 'New background', 'NB', ['N'], 'the colour in force becomes the background'),
  entry(ATTRIBUTE.blackBackground, 'Black background', 'BB', ['n'], 'the background is black from here'),
  entry(ATTRIBUTE.doubleHeight, 'Double height', 'DH', ['D'], 'what follows is twice as tall, and hides the next row'),
  entry(ATTRIBUTE.normalSize, 'Normal size', 'NS', ['d'], 'ends double height and width'),
  entry(ATTRIBUTE.doubleWidth, 'Double width', 'DW', ['Ctrl+D'], 'each character covers the next cell too'),
  entry(ATTRIBUTE.doubleSize, 'Double size', 'DS', ['Ctrl+Shift+D'], 'double height and width together'),
  entry(ATTRIBUTE.flash, 'Flash', 'FL', ['F'], 'what follows flashes'),
  entry(ATTRIBUTE.steady, 'Steady', 'ST', ['f'], 'ends flashing'),
  entry(ATTRIBUTE.separated, 'Separated', 'SP', ['S'], 'mosaics have gaps between their blocks'),
  entry(ATTRIBUTE.contiguous, 'Joined', 'JN', ['s'], 'the blocks of mosaics touch'),
  entry(ATTRIBUTE.hold, 'Hold', 'HO', ['H'], 'codes show the last mosaic in place of a gap'),
  entry(ATTRIBUTE.release, 'Release', 'RE', ['h'], 'codes show as gaps again'),
  entry(ATTRIBUTE.startBox, 'Start box', '[', ['X', '['], 'two of these open a box, as for a subtitle'),
  entry(ATTRIBUTE.endBox, 'End box', ']', [']'], 'two of these close a box'),
  entry(ATTRIBUTE.conceal, 'Conceal', '?', ['o', 'O'], 'hides what follows until Reveal, as far as the next colour'),
  entry(ATTRIBUTE.switchSet, 'Second set', '2', ['Ctrl+S'], 'changes between the page’s two character sets'),
  entry(0x7f, 'Solid block', '■', ['j', 'J'], 'a full cell'),
];

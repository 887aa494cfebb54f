// Which code page a text that is not Unicode is in. Nothing in it says, so the answer comes with how sure it is.

import { analyse } from 'chardet';
import { decodeAs } from './encoding.ts';

/** In order of likelihood, each with the names that chardet has for it. */
const CODE_PAGES: Record<string, string[]> = {
  'windows-1252': ['windows-1252', 'ISO-8859-1'],
  'windows-1250': ['windows-1250', 'ISO-8859-2'],
  'windows-1251': ['windows-1251'],
  'windows-1253': ['windows-1253', 'ISO-8859-7'],
  'windows-1254': ['windows-1254', 'ISO-8859-9'],
  'windows-1257': ['windows-1257'],
  'iso-8859-2': ['ISO-8859-2'],
  'iso-8859-7': ['ISO-8859-7'],
  'koi8-r': ['KOI8-R'],
};

/** What text in its right code page hardly ever has. */
const ODDITIES = [
  // Control codes, gaps in the code page, and box drawing.
  /[\x80-\x9f\ufffd\u2500-\u259f]/gu,
  // A sign inside a word, or an accent by itself.
  /(?<=\p{L})[^\p{L}\p{N}\x00-\x7f’‘–—…·\xa0\xad](?=\p{L})|(?<=\p{L})[¹³¼½¾](?=\p{L})|(?<=\p{L})[‚„]|[¤¦¨¯¸ˇ˘˙˛˝ˆ˜‰†‡ƒ]/gu,
  // Two alphabets in one word.
  /[a-z](?=[\p{sc=Cyrl}\p{sc=Grek}])|[\p{sc=Cyrl}\p{sc=Grek}](?=[a-z])/giu,
  // A Latin word in which four letters running have accents.
  /(?:(?![a-z])\p{sc=Latn}){4}/giu,
  // A capital after a small letter.
  /(?<=\p{Ll})(?![A-Z])\p{Lu}|(?<=\P{L}\p{Ll})(?<![a-z])[A-Z]/gu,
  // Letters out of their place.
  /ς\p{L}|(?<!\p{L})[ъьы]|¶\p{L}|(?<!\p{L})(?![a-zA-Z])\p{sc=Latn}\d|(?<=\p{L})σ(?![\p{L}'’.])/gu,
];

/** The letters that languages add to the Latin alphabet. chardet knows only some of them, and needs many words. */
const ALPHABETS = [
  ...['äöüßé', 'àâæçéèêëîïôœùûü', 'áéíñóúü', 'áàâãçéêíóôõú', 'àèéìíòóù', 'àçéèíïòóúü', 'åäöé', 'åæøé', 'éèëïöü'],
  ...['áæðéíóöúýþ', 'áčďéěíňóřšťúůýž', 'áäčďéíĺľňóôŕšťúýž', 'ąćęłńóśźż', 'áéíóöőúüű', 'čćđšž', 'ăâîşţ'],
  ...['âçğıİîöşüû', 'ąčęėįšųūž', 'āčēģīķļņšūž', 'äõöüšž'],
];

/** How many of a text's Latin letters the best-fitting language lacks. */
function misfitsIn(text: string): number {
  const letters = [...new Set(text.match(/(?![a-zA-Zªº])\p{sc=Latn}/gu))];
  const lacks = (alphabet: string, letter: string): boolean =>
    !alphabet.includes(letter) && !alphabet.includes(letter.toLowerCase());
  return Math.min(...ALPHABETS.map((alphabet) => letters.filter((letter) => lacks(alphabet, letter)).length));
}

const SAMPLE_BYTES = 8192;
/** How far ahead of any other plausible reading chardet's confidence, out of 100, must be. */
const LEAD = 25;
const LEAST_LETTERS = 16;

export interface CodePageGuess {
  encoding: string;
  isSure: boolean;
}

/** The stretches that have a byte from 80 up. In a long text in English, or in JSON, they are all that tells. */
function sampleOf(bytes: Uint8Array): Uint8Array {
  const sample: number[] = [];
  for (let start = 0; start < bytes.length && sample.length < SAMPLE_BYTES; start += 256) {
    const stretch = bytes.subarray(start, start + 256);
    if (stretch.some((byte) => byte > 0x7f)) sample.push(...stretch);
    else if (sample.at(-1) !== 0x20) sample.push(0x20);
  }
  return Uint8Array.from(sample);
}

export function guessCodePage(bytes: Uint8Array): CodePageGuess {
  const sample = sampleOf(bytes);
  const matches = analyse(sample);
  const readings = Object.entries(CODE_PAGES).map(([encoding, names]) => {
    const text = decodeAs(encoding, sample);
    const oddities = ODDITIES.reduce((sum, pattern) => sum + (text.match(pattern)?.length ?? 0), 0);
    return {
      encoding,
      text,
      oddities,
      misfits: misfitsIn(text),
      confidence: matches.find(({ name }) => names.includes(name))?.confidence ?? 0,
    };
  });
  // A few words can favour any language, so a likelier code page gives way only to a clear lead.
  const standing = (index: number): number => readings[index].confidence - (index > 0 ? 10 : 0);
  const [best, ...others] = [...readings.keys()]
    .sort(
      (a, b) =>
        readings[a].oddities - readings[b].oddities ||
        readings[a].misfits - readings[b].misfits ||
        standing(b) - standing(a),
    )
    .map((index) => readings[index]);
  const rivals = others.filter(({ text, oddities }) => text !== best.text && oddities === 0);
  // One word, or one or two letters among many, can look right in any code page.
  const count = (pattern: RegExp): number => best.text.match(pattern)?.length ?? 0;
  const hasEnough = count(/\p{L}/gu) >= LEAST_LETTERS && ![1, 2].includes(count(/(?![a-z])\p{L}/giu));
  const isAhead = best.confidence >= LEAD && rivals.every(({ confidence }) => best.confidence >= confidence + LEAD);
  const isSure = best.oddities + best.misfits === 0 && hasEnough && isAhead;
  return { encoding: best.encoding, isSure };
}

// Bytes from 80 up in the rows of a .tti file that is not Unicode. Each is an attribute, a teletext character with its
// top bit set, part of some UTF-8, or a letter of a code page, and only the rest of the file tells which.
import { blocksOf } from '../../charsets/sextants.ts';
import { mosaicModeAfter } from '../../model/attributes.ts';
import { COLUMNS } from '../../model/frame.ts';
import { hasOddParity } from '../../packets/hamming.ts';
import type { Source } from '../format.ts';
import { bytesOf, decodeText, UTF_8_CHARACTER } from '../syntax/encoding.ts';
import { LegacyDecoder } from '../syntax/legacy.ts';
import { tallyHighBytes } from '../syntax/punctuation.ts';

/** Text that needs no more decoding, or one byte that is in doubt. */
type Token = { text: string; isByte?: true };

const SHOWABLE =
  /[\x80-\xbf×÷\u2010-\u266f\u{1fb00}-\u{1fbff}]|[À-ſȘ-ț]|(?=\p{L})[\p{sc=Grek}\p{sc=Cyrl}\p{sc=Hebr}\p{sc=Arab}]/u;
/** The attributes that a code page has as daggers and the like, or not at all; and those that only some have as letters. */
const PLAINLY_ATTRIBUTES = /[\x81-\x83\x86-\x89\x98]/;
const LIKELY_ATTRIBUTES = /[\x8d\x8f\x90\x9d]/;
/** An apostrophe, or a letter such as š, inside a word. */
const IN_A_WORD = /^[a-zA-Z\xc0-\xff][\x8a\x8c\x8e\x92\x9a\x9c\x9e\x9f][a-z\xe0-\xff]/;

const utf8 = (bytes: string): string => new TextDecoder().decode(bytesOf(bytes));
const lowered = (byte: string): string => String.fromCharCode(byte.charCodeAt(0) & 0x7f);

/** Some tools save a row as it went out, parity bits and all. */
function withoutParity(text: string): string {
  const isAsSent = text.length === COLUMNS && [...text].every((char) => hasOddParity(char.charCodeAt(0)));
  return isAsSent ? text.replace(/[\xa0-\xff]/g, lowered) : text;
}

/** Top-bit characters make valid UTF-8 now and then, but seldom more of it than not. */
function isUtf8Run(run: string): boolean {
  const characters = run.match(UTF_8_CHARACTER)?.filter((bytes) => SHOWABLE.test(utf8(bytes))) ?? [];
  return characters.length > (run.replace(UTF_8_CHARACTER, '').match(/[\xa0-\xfe]/g)?.length ?? 0);
}

/** `areLetters` says that bytes 80-9F in text are a code page's, and not attributes. */
function tokensOf(row: string, areLetters: boolean): Token[] {
  const tokens: Token[] = [];
  const character = new RegExp(UTF_8_CHARACTER.source, 'y');
  let isMosaic = false;
  for (const { 0: run, index: start } of row.matchAll(/\x1b[@-_]|[\x80-\xff]+|./gs)) {
    const hasUtf8 = run.length > 1 && isUtf8Run(run);
    for (let at = 0; at < run.length; ) {
      character.lastIndex = at;
      const bytes = (hasUtf8 && character.exec(run)?.[0]) || '';
      const char = utf8(bytes);
      const isUtf8 = SHOWABLE.test(char) && (!isMosaic || char < '\xa0' || blocksOf(char) !== undefined);
      const isEscape = run[0] === '\x1b';
      const text = isUtf8 ? char : run.slice(at, isEscape ? 2 : at + 1);
      const code = isEscape && text.length > 1 ? text.charCodeAt(1) - 0x40 : text.charCodeAt(0);
      const isHigh = !isUtf8 && code >= 0x80;
      const isLetter = code >= 0xa0 || areLetters || IN_A_WORD.test(row.slice(start + at - 1, start + at + 2));
      if (isHigh && isLetter && !isMosaic) tokens.push({ text, isByte: true });
      else {
        tokens.push({ text: isHigh && code >= 0xa0 ? lowered(text) : text });
        if (code < 0xa0) isMosaic = mosaicModeAfter(code & 0x7f, isMosaic);
      }
      at += isUtf8 ? bytes.length : text.length;
    }
  }
  return tokens;
}

export class HighBytes {
  private readonly source: Source;
  private readonly legacy: LegacyDecoder;
  /** `maybe` where the only high attributes are those that a code page has as quotes and dashes. */
  private areCodes: 'yes' | 'maybe' | 'no';
  private readonly areLetters: boolean;

  /** `rows` are the texts of all the file's `OL` lines. */
  constructor(source: Source, rows: string[]) {
    this.source = source;
    this.legacy = new LegacyDecoder(source);
    const tokenise = (areLetters: boolean): Token[][] =>
      rows.filter((row) => /[\x1b\x80-\xff]/.test(row)).map((row) => tokensOf(withoutParity(row), areLetters));
    const tokenised = tokenise(false);
    const all = tokenised
      .flat()
      .filter(({ isByte }) => !isByte)
      .map(({ text }) => text)
      .join('');
    const attributes = all.replace(/[^\x80-\x9f]/g, '');
    const isPlain = PLAINLY_ATTRIBUTES.test(attributes) || (!this.legacy.isGiven && LIKELY_ATTRIBUTES.test(attributes));
    const beginsRow = !this.legacy.isGiven && tokenised.some(([first]) => /^[\x80-\x9f]$/.test(first.text));
    const isUsual = attributes.length > all.replace(/[^\x1b]/g, '').length;
    const doubtful = isUsual && beginsRow ? 'maybe' : 'no';
    const codes = isUsual && isPlain ? 'yes' : doubtful;
    const tally = tallyHighBytes(rows.join('\n').replace(/\x1b./g, ' '));
    const isProse = tally.all > 0 && tally.inProse === tally.all;
    this.areCodes = this.legacy.isGiven || isProse ? 'no' : codes;
    this.areLetters = isProse || (this.legacy.isGiven && !isPlain);
    for (const tokens of this.areCodes === 'no' ? tokenise(this.areLetters) : []) {
      const text = tokens.map((token) => (token.isByte || /^[ -~]$/.test(token.text) ? token.text : ' ')).join('');
      if (tokens.some(({ isByte }) => isByte)) this.legacy.survey({ text, unicode: false });
    }
  }

  /** A row as it would be in a Unicode file. */
  row(row: string, line: number): string {
    if (!/[\x80-\xff]/.test(row)) return row;
    const tokens = tokensOf(withoutParity(row), this.areLetters);
    if (this.areCodes === 'maybe' && tokens.some(({ text, isByte }) => isByte && text !== '\xff')) {
      this.source.warn('bytes from A0 up are read as teletext characters; if they are letters, give --encoding', line);
      this.areCodes = 'yes';
    }
    const read = (byte: string): string => {
      if (this.areCodes === 'no') return this.legacy.decodeBytes(byte, line);
      return byte < '\xa0' ? byte : lowered(byte);
    };
    return tokens.map(({ text, isByte }) => (isByte ? read(text) : text)).join('');
  }

  /** The text of any other line, such as a description. */
  words(text: string, line: number): string {
    const decoded = /[\x80-\xff]/.test(text) ? decodeText(bytesOf(text)) : { text, unicode: true };
    return this.legacy.decode(decoded, line);
  }
}

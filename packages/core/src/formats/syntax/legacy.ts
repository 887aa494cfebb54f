// Letters in a file that is not Unicode: by the encoding that was given, or else by a guess that is owned up to.
import { printable } from '../../model/warnings.ts';
import type { Source } from '../format.ts';
import { guessCodePage } from './code-page.ts';
import { asProse, bytesOf, type DecodedText, decodeAs, encodingNamed, isMostlyUtf8 } from './encoding.ts';

/** As much of a `Source` as says how its letters are to be read. */
export type LetterSource = Pick<Source, 'encoding' | 'warn'>;

const MOST_SAMPLED = 1 << 16;

const titleOf = (encoding: string): string =>
  encoding.startsWith('w') ? `W${encoding.slice(1)}` : encoding.toUpperCase();

/** Reads the parts of one file, all in one encoding, with at most one warning. */
export class LegacyDecoder {
  private readonly source: LetterSource;
  private sampled = '';
  private encoding: string | undefined;
  private hasMended = false;

  constructor(source: LetterSource) {
    this.source = source;
    const given = encodingNamed(source.encoding);
    // A part that needs this class has shown that it is not in any Unicode encoding, whatever was said.
    this.encoding = given?.startsWith('utf') ? undefined : given;
  }

  /** Whether the caller has named the encoding. */
  get isGiven(): boolean {
    return this.encoding !== undefined && this.sampled === '';
  }

  /** Shows it a part ahead of time, so that the guess does not rest on the first alone. */
  survey({ text, unicode }: DecodedText): void {
    if (!unicode && !this.encoding && this.sampled.length < MOST_SAMPLED) this.sampled += `${text}\n`;
  }

  decode(part: DecodedText, line?: number): string {
    if (part.unicode) return part.text;
    if (!this.isGiven && isMostlyUtf8(part.text)) {
      if (!this.hasMended) this.source.warn('some bytes are not UTF-8, and are read as Windows-1252', line);
      this.hasMended = true;
      return asProse(part).normalize('NFC');
    }
    return this.decodeBytes(part.text, line);
  }

  /** For text of which it is known that none is UTF-8. */
  decodeBytes(text: string, line?: number): string {
    this.encoding ??= this.guess(text, line);
    return decodeAs(this.encoding, bytesOf(text)).normalize('NFC');
  }

  private guess(text: string, line: number | undefined): string {
    this.sampled ||= text;
    const { encoding, isSure } = guessCodePage(bytesOf(this.sampled));
    const given = this.source.encoding;
    const unknown = given && !encodingNamed(given) ? `"${printable(given)}" is not a known encoding, and ` : '';
    if (isSure && !unknown) return encoding;
    const letters = decodeAs(encoding, bytesOf([...new Set(this.sampled.match(/[\x80-\xff]/g))].slice(0, 12).join('')));
    this.source.warn(
      `${unknown}it is not UTF-8, so it is read as ${titleOf(encoding)} (${letters}); if that is wrong, give --encoding or a charset, or save it as UTF-8`,
      line,
    );
    return encoding;
  }
}

/** The whole of a source as Unicode. */
export function unicodeOf(source: LetterSource & Pick<Source, 'decoded'>): DecodedText {
  return { text: new LegacyDecoder(source).decode(source.decoded), unicode: true };
}

// The one place where a text file's bytes become a string.

export interface DecodedText {
  text: string;
  /** False if the file is in no Unicode encoding. Each byte is then the character of the same number. */
  unicode: boolean;
}

/** What Windows-1252 has at 80-9F. Its five gaps keep their own numbers. */
export const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** Those that no text has. Tabs and the breaks between lines and pages are not among them. */
export const CONTROL_CODE = /[\x00-\x08\x0e-\x1f]/;

export function fromUnits(units: Uint8Array | Uint16Array): string {
  let text = '';
  for (let start = 0; start < units.length; start += 8192)
    text += String.fromCharCode(...units.subarray(start, start + 8192));
  return text;
}

/** Which byte of each pair is the high one, if the file is UTF-16: by its mark, or by the zeros of ASCII text. */
export function utf16HighByte(bytes: Uint8Array): 0 | 1 | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 1;
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 0;
  const start = bytes.subarray(0, 8);
  const isZeroAt = (parity: number): boolean => start.every((byte, index) => (byte === 0) === (index % 2 === parity));
  if (start.length < 8) return undefined;
  if (isZeroAt(1)) return 1;
  return isZeroAt(0) ? 0 : undefined;
}

const HIGH_BYTES: Record<string, 0 | 1 | undefined> = { 'utf-16be': 0, 'utf-16le': 1 };

/** Byte-order marks, also where files were joined, and the padding that DOS and editors leave at the end. */
function tidy(text: string): string {
  const clean = text.replace(/\ufeff/g, '');
  let end = clean.length;
  while (end > 0 && (clean[end - 1] === '\x1a' || clean[end - 1] === '\0')) end--;
  return clean.slice(0, end);
}

/** `encoding` matters here only if it is UTF-16, which without a mark cannot always be told. */
export function decodeText(input: Uint8Array | string, encoding?: string): DecodedText {
  if (typeof input === 'string') return { text: tidy(input).normalize('NFC'), unicode: true };
  const high = utf16HighByte(input) ?? HIGH_BYTES[encodingNamed(encoding) ?? ''];
  if (high !== undefined) {
    const units = Uint16Array.from(
      { length: input.length >> 1 },
      (_, at) => (input[2 * at + high] << 8) | input[2 * at + 1 - high],
    );
    return decodeText(fromUnits(units));
  }
  try {
    return decodeText(new TextDecoder('utf-8', { fatal: true, ignoreBOM: false }).decode(input));
  } catch {
    return { text: tidy(fromUnits(input).replace(/^\xef\xbb\xbf/, '')), unicode: false };
  }
}

export const UTF_8_CHARACTER = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/g;

/** The bytes of a text that is not `unicode`. */
export function bytesOf(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}

/** Whether a text that is not `unicode` is UTF-8 all the same, but for some stray bytes. */
export function isMostlyUtf8(text: string): boolean {
  const strays = text.replace(UTF_8_CHARACTER, '').match(/[\x80-\xff]/g)?.length ?? 0;
  return (text.match(UTF_8_CHARACTER)?.length ?? 0) >= strays;
}

/** Prose from a file that is not Unicode is taken as Windows-1252, unless it is mostly UTF-8 with some bytes that are not. */
export function asProse({ text, unicode }: DecodedText): string {
  if (unicode) return text;
  const decode = (character: string): string => new TextDecoder().decode(bytesOf(character));
  return fromWindows1252(isMostlyUtf8(text) ? text.replace(UTF_8_CHARACTER, decode) : text);
}

/** An encoding's usual name, from any label that browsers know; undefined for one that is unknown. */
export function encodingNamed(label: string | undefined): string | undefined {
  try {
    return label ? new TextDecoder(label).encoding : undefined;
  } catch {
    return undefined;
  }
}

export function decodeAs(encoding: string, bytes: Uint8Array): string {
  // Some versions of Node take Windows-1252 for Latin-1.
  return encoding === 'windows-1252' ? fromWindows1252(fromUnits(bytes)) : new TextDecoder(encoding).decode(bytes);
}

function fromWindows1252(units: string): string {
  return units.replace(/[\x80-\x9f]/g, (char) => WINDOWS_1252[char.charCodeAt(0) - 0x80]);
}

import { decodeText, encodingNamed } from './encoding.ts';
import { type LetterSource, unicodeOf } from './legacy.ts';

/** The code page that an XML declaration names. Unicode is told from the bytes, so it counts as none. */
export function declaredCodePage(start: string): string | undefined {
  const declared = encodingNamed(/^\s*<\?xml[^>]{0,100}encoding=["']([\w-]+)/i.exec(start)?.[1]);
  return declared?.startsWith('utf') ? undefined : declared;
}

/** Servers often give a charset that is only their default, so the document's own word comes first. */
export function decodeXml(bytes: Uint8Array, { encoding, warn = () => undefined }: Partial<LetterSource>): string {
  const decoded = decodeText(bytes, encoding);
  return unicodeOf({ decoded, encoding: declaredCodePage(decoded.text) ?? encoding, warn }).text;
}

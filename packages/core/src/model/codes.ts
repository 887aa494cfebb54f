/** Seven-bit codes as a string, one character each. Parity bits are dropped. */
export function textOfCodes(codes: Uint8Array): string {
  let text = '';
  for (const code of codes) text += String.fromCharCode(code & 0x7f);
  return text;
}

export function codesOfText(text: string): Uint8Array {
  const codes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) codes[index] = text.charCodeAt(index) & 0x7f;
  return codes;
}

/** Text made safe for a terminal or a message: control characters are spelt out, and long text is cut. */
export function printable(text: string, most = 60): string {
  const cut = text.length > most ? `${text.slice(0, most)}…` : text;
  return cut.replace(/[\x00-\x1f\x7f-\x9f]/g, (char) => `\\x${char.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

/** Seven-bit codes as a string, one character each. Parity bits are dropped. */
export function textOfCodes(codes: Uint8Array): string {
  let text = '';
  for (const code of codes) text += String.fromCharCode(code & 0x7f);
  return text;
}

/** The low seven bits of each character. For Unicode text, use `typeset`. */
export function codesOfText(text: string): Uint8Array {
  const codes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) codes[index] = text.charCodeAt(index) & 0x7f;
  return codes;
}

export function isSameCodes(a: Uint8Array, b: Uint8Array): boolean {
  for (let index = 0; index < a.length; index++) if (a[index] !== b[index]) return false;
  return a.length === b.length;
}

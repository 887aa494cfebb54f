/** Text in an encoding of one byte a character. */
export function inCodePage(encoding, text) {
  const characters = new TextDecoder(encoding).decode(Uint8Array.from({ length: 256 }, (_, byte) => byte));
  return Buffer.from(
    Array.from(text, (char) => {
      if (!characters.includes(char)) throw new Error(`${encoding} has no ${char}`);
      return characters.indexOf(char);
    }),
  );
}

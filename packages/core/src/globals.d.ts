// The only globals beyond ECMAScript that core uses. Browsers, Node and Workers all have them.
declare class TextEncoder {
  encode(text: string): Uint8Array<ArrayBuffer>;
}
declare class TextDecoder {
  constructor(label?: string, options?: { fatal: boolean; ignoreBOM: boolean });
  readonly encoding: string;
  decode(bytes: Uint8Array, options?: { stream: boolean }): string;
}

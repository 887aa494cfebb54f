// A file that is offered in parts: a recording is read as it comes, and anything else is gathered first.
import { concatenate } from '../packets/packet.ts';

/** Enough to tell the format from. */
const HEAD_BYTES = 1 << 18;

export interface Begun {
  head: Uint8Array;
  /** Undefined if the head is all there is. */
  rest: Iterable<Uint8Array> | undefined;
}

export function begin(chunks: Iterator<Uint8Array>): Begun {
  const parts: Uint8Array[] = [];
  for (let size = 0; size < HEAD_BYTES; ) {
    const next = chunks.next();
    if (next.done) return { head: concatenate(parts), rest: undefined };
    parts.push(new Uint8Array(next.value));
    size += next.value.length;
  }
  return { head: concatenate(parts), rest: { [Symbol.iterator]: () => chunks } };
}

export function whole({ head, rest }: Begun): Uint8Array {
  return rest ? concatenate([head, ...Array.from(rest, (chunk) => new Uint8Array(chunk))]) : head;
}

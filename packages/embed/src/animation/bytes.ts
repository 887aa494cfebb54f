export class Damaged extends Error {
  constructor(cause: string) {
    super(`The animation is damaged: ${cause}.`);
  }
}

/** Seven bits to a byte, lowest first; the top bit says that more follow. */
export function varints(values: readonly number[]): number[] {
  return values.flatMap((value) =>
    value < 128 ? [value] : [128 + (value % 128), ...varints([Math.floor(value / 128)])],
  );
}

export class ByteReader {
  at = 0;
  private readonly bytes: Uint8Array;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
  }

  take(length: number): Uint8Array {
    this.at += length;
    if (this.at > this.bytes.length) throw new Damaged('it stops too soon');
    return this.bytes.subarray(this.at - length, this.at);
  }

  byte(): number {
    if (this.at >= this.bytes.length) throw new Damaged('it stops too soon');
    return this.bytes[this.at++];
  }

  varint(): number {
    for (let [value, scale] = [0, 1]; scale < 2 ** 35; scale *= 128) {
      const byte = this.byte();
      value += (byte & 127) * scale;
      if (byte < 128) return value;
    }
    throw new Damaged('a number is too long');
  }
}

export async function gzip(parts: readonly Uint8Array[]): Promise<Uint8Array<ArrayBuffer>> {
  const stream = new Blob(parts as Uint8Array<ArrayBuffer>[]).stream().pipeThrough(new CompressionStream('gzip'));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

/** A slice this long expands to about a megabyte at most, which bounds the work done before a file can be refused. */
const SLICE = 1024;

/** `mostFor` is shown the first bytes, and says how long the whole may be. */
export async function gunzip(
  bytes: Uint8Array,
  headLength: number,
  mostFor: (head: Uint8Array) => number,
): Promise<Uint8Array> {
  let offset = 0;
  const slices = new ReadableStream<Uint8Array<ArrayBuffer>>({
    pull(controller) {
      if (offset >= bytes.length) return controller.close();
      controller.enqueue(new Uint8Array(bytes.subarray(offset, offset + SLICE)));
      offset += SLICE;
    },
  });
  const reader = slices.pipeThrough(new DecompressionStream('gzip')).getReader();
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  const joined = async (): Promise<Uint8Array> => new Uint8Array(await new Blob(chunks).arrayBuffer());
  let length: number = 0;
  let most: number | undefined;
  try {
    for (;;) {
      const { done, value } = await reader
        .read()
        .catch(() => Promise.reject(new Damaged('its gzip data is broken or cut short')));
      if (value) length += chunks[chunks.push(value as Uint8Array<ArrayBuffer>) - 1].length;
      if (most === undefined && (done || length >= headLength)) most = mostFor(await joined());
      if (length > (most ?? length)) throw new Damaged('it holds more than its header declares');
      if (done) return await joined();
    }
  } finally {
    offset = bytes.length;
    reader.cancel().catch(() => undefined);
  }
}

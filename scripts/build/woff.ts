import { deflateSync } from 'node:zlib';

const padded = (length: number): number => (length + 3) & ~3;

/** Wraps an OpenType font as WOFF 1.0: the same tables, each compressed. */
export function toWoff(font: Buffer): Buffer {
  const count = font.readUInt16BE(4);
  const header = Buffer.alloc(44 + 20 * count);
  const bodies: Buffer[] = [];
  let offset = header.length;
  let unpacked = 12 + 16 * count;
  for (let index = 0; index < count; index++) {
    const [tag, checksum, start, length] = [0, 4, 8, 12].map((field) => font.readUInt32BE(12 + 16 * index + field));
    const table = font.subarray(start, start + length);
    const compressed = deflateSync(table, { level: 9 });
    const body = compressed.length < length ? compressed : table;
    for (const [field, value] of [tag, offset, body.length, length, checksum].entries())
      header.writeUInt32BE(value, 44 + 20 * index + 4 * field);
    bodies.push(Buffer.concat([body], padded(body.length)));
    offset += padded(body.length);
    unpacked += padded(length);
  }
  header.write('wOFF');
  font.copy(header, 4, 0, 4);
  header.writeUInt32BE(offset, 8);
  header.writeUInt16BE(count, 12);
  header.writeUInt32BE(unpacked, 16);
  return Buffer.concat([header, ...bodies]);
}

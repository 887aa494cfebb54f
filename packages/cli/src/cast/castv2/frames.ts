// CASTV2's frames: a length in four bytes, then a protobuf message of seven fields.
// They are written by hand, since the library for them reads a `.proto` from disk.

export const MAX_FRAME_BYTES = 65_536;

const FIELD = { version: 1, source: 2, destination: 3, namespace: 4, payloadType: 5, text: 6 } as const;
const WIRE = { varint: 0, eightBytes: 1, counted: 2, fourBytes: 5 } as const;

export interface CastFrame {
  source: string;
  destination: string;
  namespace: string;
  /** Undefined if the payload is binary. */
  text: string | undefined;
}

/** Bytes that break the protocol. The message completes "it sent …". */
export class BadFrame extends Error {}

function varint(value: number): number[] {
  return value < 0x80 ? [value] : [(value & 0x7f) | 0x80, ...varint(value >>> 7)];
}

export function encodeFrame({ source, destination, namespace, text = '' }: CastFrame): Buffer {
  // A device drops a message that lacks one of the first five fields, so zeros are written too.
  const zero = (field: number): Buffer => Buffer.of((field << 3) | WIRE.varint, 0);
  const string = (field: number, value: string): Buffer =>
    Buffer.concat([Buffer.of((field << 3) | WIRE.counted, ...varint(Buffer.byteLength(value))), Buffer.from(value)]);
  const frame = Buffer.concat([
    Buffer.alloc(4),
    zero(FIELD.version),
    string(FIELD.source, source),
    string(FIELD.destination, destination),
    string(FIELD.namespace, namespace),
    zero(FIELD.payloadType),
    string(FIELD.text, text),
  ]);
  frame.writeUInt32BE(frame.length - 4);
  return frame;
}

function fieldsOf(bytes: Buffer): Map<number, number | Buffer> {
  const fields = new Map<number, number | Buffer>();
  let at = 0;
  const take = (count: number): Buffer => {
    if (count > bytes.length - at) throw new BadFrame('a frame that ends in the middle of a field');
    at += count;
    return bytes.subarray(at - count, at);
  };
  const number = (): number => {
    for (let value = 0, shift = 0; shift < 70; shift += 7) {
      const [byte] = take(1);
      value += (byte & 0x7f) * 2 ** shift;
      if (byte < 0x80) return value;
    }
    throw new BadFrame('a frame that is not a Cast message');
  };
  while (at < bytes.length) {
    const tag = number();
    const field = Math.floor(tag / 8);
    const wire = tag % 8;
    if (wire === WIRE.varint) fields.set(field, number());
    else if (wire === WIRE.counted) fields.set(field, take(number()));
    else if (wire === WIRE.eightBytes || wire === WIRE.fourBytes) take(wire === WIRE.eightBytes ? 8 : 4);
    else throw new BadFrame('a frame that is not a Cast message');
  }
  return fields;
}

function decodeFrame(bytes: Buffer): CastFrame {
  const fields = fieldsOf(bytes);
  const string = (name: keyof typeof FIELD): string => {
    const value = fields.get(FIELD[name]);
    if (typeof value !== 'object') throw new BadFrame(`a message with no ${name}`);
    return value.toString();
  };
  return {
    source: string('source'),
    destination: string('destination'),
    namespace: string('namespace'),
    text: fields.get(FIELD.payloadType) ? undefined : string('text'),
  };
}

/** Cuts a stream into frames, wherever its chunks happen to end. */
export class FrameReader {
  private held: Buffer = Buffer.alloc(0);

  *push(chunk: Buffer): Generator<CastFrame> {
    this.held = Buffer.concat([this.held, chunk]);
    while (this.held.length >= 4) {
      const length = this.held.readUInt32BE();
      if (length > MAX_FRAME_BYTES)
        throw new BadFrame(`a frame of ${length} bytes, where the most is ${MAX_FRAME_BYTES}`);
      if (this.held.length < 4 + length) return;
      const bytes = this.held.subarray(4, 4 + length);
      this.held = this.held.subarray(4 + length);
      yield decodeFrame(bytes);
    }
  }

  /** If the stream were to end here, what it would have cut short. */
  get unfinished(): BadFrame | undefined {
    const { held } = this;
    if (held.length === 0) return undefined;
    const count = held.length < 4 ? 'its length' : `${held.length - 4} of its ${held.readUInt32BE()} bytes`;
    return new BadFrame(`a frame that was cut short, ${held.length < 4 ? 'in' : 'after'} ${count}`);
  }
}

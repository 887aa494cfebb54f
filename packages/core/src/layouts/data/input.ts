// One file or reply, gzipped or not. It can be gone through once.
import { Gunzip } from 'fflate';
import { decodeText } from '../../formats/syntax/encoding.ts';
import { refuseWebPage } from '../../formats/syntax/html-text.ts';
import { parseJson } from '../../formats/syntax/json.ts';
import { decodeXml } from '../../formats/syntax/xml-encoding.ts';
import { LIMITS } from '../../model/limits.ts';
import { FormatError, printable } from '../../model/warnings.ts';
import { concatenate } from '../../packets/packet.ts';

/** A provider's reply, or a file: JSON, XML, CSV, iCalendar or XMLTV. */
export interface DataFile {
  /** For messages. */
  name?: string | undefined;
  content: string | Uint8Array | AsyncIterable<Uint8Array>;
  /** What text is in, if it is not Unicode. */
  encoding?: string | undefined;
}

export interface Input {
  /** Its first characters, near enough to tell what it is. */
  start: string;
  chunks: AsyncIterable<Uint8Array>;
  encoding: string | undefined;
  warn(cause: string): void;
}

/** Gzip can swell a thousandfold, so it is unpacked a little at a time. */
const SLICE = 8192;
const START = 4096;
const MAX_UNPACKED = 2 ** 30;

async function* slicesOf(content: DataFile['content']): AsyncGenerator<Uint8Array> {
  const bytes = typeof content === 'string' ? new TextEncoder().encode(content) : content;
  for await (const chunk of Symbol.asyncIterator in bytes ? bytes : [bytes])
    for (let at = 0; at < chunk.length; at += SLICE) yield chunk.subarray(at, at + SLICE);
}

/** The first bytes, and then the whole again. */
async function peek(source: AsyncGenerator<Uint8Array>): Promise<[Uint8Array, AsyncGenerator<Uint8Array>]> {
  let start: Uint8Array = new Uint8Array();
  while (start.length < START) {
    const { done, value } = await source.next();
    if (done) break;
    start = concatenate([start, value]);
  }
  async function* whole(): AsyncGenerator<Uint8Array> {
    yield start;
    yield* source;
  }
  return [start, whole()];
}

async function* gunzipped(source: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const ready: Uint8Array[] = [];
  let size = 0;
  const gunzip = new Gunzip((chunk) => {
    size += chunk.length;
    ready.push(chunk);
  });
  function push(chunk: Uint8Array, isLast: boolean): Uint8Array[] {
    try {
      gunzip.push(chunk, isLast);
    } catch {
      throw new FormatError('the gzip file is damaged, or cut short');
    }
    if (size > MAX_UNPACKED) throw new FormatError('it unpacks to more than 1 GB', { limit: true });
    return ready.splice(0);
  }
  for await (const chunk of source) yield* push(chunk, false);
  yield* push(new Uint8Array(), true);
}

export async function openInput({ content, encoding }: DataFile, warn: Input['warn']): Promise<Input> {
  let [bytes, chunks] = await peek(slicesOf(content));
  if (bytes[0] === 0x1f && bytes[1] === 0x8b) [bytes, chunks] = await peek(gunzipped(chunks));
  const start = decodeText(bytes.subarray(0, SLICE), encoding).text;
  if (bytes.length < START && start.trim() === '') throw new FormatError('there is nothing in it');
  if (start.startsWith('PK\x03\x04')) throw new FormatError('it is a zip, or a spreadsheet; save the data as CSV');
  if (start.includes('\0')) throw new FormatError('it is not text');
  refuseWebPage(start, 'data');
  return { start, chunks, encoding, warn };
}

export async function bytesOf({ chunks }: Input): Promise<Uint8Array> {
  const parts: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    size += chunk.length;
    if (size > LIMITS.bodyBytes)
      throw new FormatError(`it is larger than ${LIMITS.bodyBytes >> 20} MB`, { limit: true });
    parts.push(chunk.slice());
  }
  return concatenate(parts);
}

export const textOf = async (input: Input): Promise<string> => decodeXml(await bytesOf(input), input);

export const isJson = ({ start }: Input): boolean =>
  /^\s*(```json|\/[/*]|\{|\[\s*([[{"\]\d-]|true|false|null|$))/.test(start);

export async function jsonOf(input: Input): Promise<unknown> {
  if (!isJson(input)) throw new FormatError(`it is not JSON; it starts "${printable(input.start.trim(), 30)}"`);
  return parseJson({ text: await textOf(input), unicode: true });
}

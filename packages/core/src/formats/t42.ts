import { Recovery } from '../air/capture/recover.ts';
import { addressShare, T42Reader } from '../air/capture/t42-reader.ts';
import { isTeletextPage, type Page } from '../model/page.ts';
import { FormatError } from '../model/warnings.ts';
import { encodeFrame } from '../packets/encode.ts';
import { fillerHeader } from '../packets/filler.ts';
import { concatenate, PACKET_SIZE } from '../packets/packet.ts';
import type { Format, Source } from './format.ts';
import { recoveredPages } from './syntax/recording.ts';

/** Whether most packets that are not idle start with an exact address. */
export function looksLikePackets(bytes: Uint8Array): boolean {
  return addressShare(bytes) >= 0.5;
}

/** What is said to be T42 may be mostly noise, as from a poor tape. */
const LEAST_SHARE = 0.1;

/** How many bytes come before the first whole packet. A start that is idle, or all noise, says nothing of that. */
function startOf(head: Uint8Array): number {
  if (looksLikePackets(head)) return 0;
  const shares = Array.from({ length: PACKET_SIZE }, (_, start) => addressShare(head, start));
  const best = Math.max(...shares);
  return best < LEAST_SHARE ? 0 : shares.indexOf(best);
}

function read(source: Source): Page[] {
  const recovery = new Recovery();
  const reader = new T42Reader(recovery.input);
  let skipped = startOf(source.bytes);
  if (skipped > 0) source.warn(`it starts in the middle of a packet, so its first ${skipped} bytes are left out`);
  for (const chunk of source.chunks()) {
    reader.add(chunk.subarray(skipped));
    skipped = 0;
  }
  const { packets, lost, corrected } = recovery.input;
  if (source.bytes.length < PACKET_SIZE || packets - lost - corrected < LEAST_SHARE * packets)
    throw new FormatError('it does not divide into 42-byte teletext packets');
  const { slips } = reader;
  if (slips > 0) source.warn(`it slips out of step with its 42-byte packets, in ${slips} place${slips > 1 ? 's' : ''}`);
  const pages = recoveredPages(recovery, source);
  if (reader.leftOver > 0) {
    source.cutShort(`the last packet has only ${reader.leftOver} of its 42 bytes, and is left out`);
    source.declareMode(pages, 'cut');
  }
  return pages;
}

export const t42: Format = {
  name: 't42',
  summary: 'Broadcast packets of 42 bytes, as captured from tape or sent to a transmitter',
  contentType: 'application/octet-stream',
  extensions: ['t42'],
  holds: 'pages',
  isStreamed: true,
  detect: ({ bytes }) => looksLikePackets(bytes),
  read,
  write(page) {
    if (!isTeletextPage(page.id))
      throw new FormatError(`page ${page.id} cannot be broadcast: teletext pages are 100 to 8FE`);
    // A decoder counts a page as whole only when another follows it.
    const filler = fillerHeader(Number(page.id[0]));
    return concatenate(page.frames.flatMap((frame) => [encodeFrame(page, frame), filler]));
  },
};

import { recoverPages } from '../air/capture/recover.ts';
import { isTeletextPage } from '../model/page.ts';
import { FormatError } from '../model/warnings.ts';
import { encodeFrame } from '../packets/encode.ts';
import { fillerHeader } from '../packets/filler.ts';
import { isExactNibble } from '../packets/hamming.ts';
import { concatenate, PACKET_SIZE, packetsIn } from '../packets/packet.ts';
import type { Format } from './format.ts';

/** Whether most packets that are not empty start with a valid address, which one in 256 would by chance. */
export function looksLikePackets(bytes: Uint8Array): boolean {
  const sample = [...packetsIn(bytes.subarray(0, 2000 * PACKET_SIZE))].filter((packet) =>
    packet.some((byte) => byte !== 0),
  );
  const valid = sample.filter((packet) => isExactNibble(packet[0]) && isExactNibble(packet[1]));
  return valid.length > 0 && valid.length * 2 >= sample.length;
}

export const t42: Format = {
  name: 't42',
  summary: 'Broadcast packets of 42 bytes, as captured from tape or sent to a transmitter',
  contentType: 'application/octet-stream',
  extensions: ['t42'],
  holds: 'pages',
  detect: ({ bytes }) => looksLikePackets(bytes),
  read({ bytes, warn, cutShort, declareMode }) {
    if (!looksLikePackets(bytes)) throw new FormatError('it does not divide into 42-byte teletext packets');
    const { pages, corrected, damaged } = recoverPages(bytes);
    const total = Math.floor(bytes.length / PACKET_SIZE);
    if (corrected + damaged > 0)
      warn(`of ${total} packets, ${corrected} had errors that were corrected and ${damaged} were damaged`);
    if (bytes.length % PACKET_SIZE > 0) {
      cutShort(`the last packet has only ${bytes.length % PACKET_SIZE} of its 42 bytes, and is left out`);
      declareMode(pages, 'cut');
    }
    return pages;
  },
  write(page) {
    if (!isTeletextPage(page.id))
      throw new FormatError(`page ${page.id} cannot be broadcast: teletext pages are 100 to 8FE`);
    // A decoder counts a page as whole only when another follows it.
    const filler = fillerHeader(Number(page.id[0]));
    return concatenate(page.frames.flatMap((frame) => [encodeFrame(page, frame), filler]));
  },
};

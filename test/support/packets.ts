// Reads T42 with none of the product's code, so that a mistake there cannot hide itself.
const CODEWORDS = [0x15, 0x02, 0x49, 0x5e, 0x64, 0x73, 0x38, 0x2f, 0xd0, 0xc7, 0x8c, 0x9b, 0xa1, 0xb6, 0xfd, 0xea];
const isOdd = (byte) => [...byte.toString(2)].filter((bit) => bit === '1').length % 2 === 1;

export function parsePackets(stream) {
  return Array.from({ length: Math.floor(stream.length / 42) }, (_, index) => {
    const bytes = stream.subarray(42 * index, 42 * index + 42);
    const n = Array.from(bytes.subarray(0, 10), (byte) => CODEWORDS.indexOf(byte));
    const [magazine, row] = [n[0] & 7 || 8, (n[0] >> 3) + 2 * n[1]];
    const text = String.fromCharCode(...bytes.subarray(row === 0 ? 10 : 2).map((byte) => byte & 127));
    const packet = {
      index,
      bytes,
      magazine,
      row,
      text,
      isSound: !n.slice(0, row === 0 ? 10 : 2).includes(-1),
      designation: n[2],
    };
    if (row !== 0) return packet;
    const page = [magazine, n[3], n[2]]
      .map((digit) => digit.toString(16))
      .join('')
      .toUpperCase();
    const subcode = [n[7] & 3, n[6], n[5] & 7, n[4]].map((digit) => digit.toString(16)).join('');
    return {
      ...packet,
      page,
      subcode,
      erase: n[5] > 7,
      newsflash: !!(n[7] & 4),
      subtitle: !!(n[7] & 8),
      update: !!(n[8] & 2),
      outOfSequence: !!(n[8] & 4),
      serial: !!(n[9] & 1),
    };
  });
}

/** The headers of real pages, each with the packets that followed it in its magazine. */
export function transmissions(stream) {
  const open = new Map();
  const all = [];
  for (const packet of parsePackets(stream)) {
    if (packet.row === 0) {
      open.set(packet.magazine, { ...packet, body: [] });
      if (!packet.page.endsWith('FF')) all.push(open.get(packet.magazine));
    } else if (packet.row < 30 && packet.row !== 25) open.get(packet.magazine)?.body.push(packet);
  }
  return all;
}

/** What a television would object to. Rows must be a whole field after their header, wherever fields begin. */
export function faults(stream, lines = 16) {
  if (stream.length === 0) return ['no packets'];
  const found = stream.length % 42 ? ['a partial packet'] : [];
  for (const { index, isSound } of parsePackets(stream)) if (!isSound) found.push(`packet ${index}: bad Hamming code`);
  for (const { index, page, bytes, body } of transmissions(stream)) {
    if (!bytes.subarray(10).every(isOdd)) found.push(`${page}: header parity`);
    if (body.length > 0 && body[0].index - index < lines) found.push(`${page}: a row within 20 ms of its header`);
    if (/^\d+$/.test(page) && body.some((packet) => packet.row < 25 && !packet.bytes.subarray(2).every(isOdd)))
      found.push(`${page}: parity`);
  }
  return found;
}

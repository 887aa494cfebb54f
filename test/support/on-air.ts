import { transmissions } from './packets.ts';

/** By page, row 1 of each of its subpages as last sent in a stream. */
export function onAir(stream) {
  const pages = {};
  for (const { page, subcode, body } of transmissions(stream)) {
    const row = body.find((packet) => packet.row === 1);
    if (row) pages[page] = { ...pages[page], [subcode]: row.text.trim() };
  }
  return Object.fromEntries(
    Object.entries(pages).map(([page, subpages]) => [
      page,
      Object.keys(subpages)
        .sort()
        .map((subcode) => subpages[subcode]),
    ]),
  );
}

// M/29, which gives all the pages of a magazine their character sets and colours.

import type { ExtraPacket } from '../../model/frame.ts';
import { CODING, unprotect } from '../../packets/coding.ts';
import type { Errors } from './subpage.ts';

export class MagazinePackets {
  /** By magazine. A list is replaced and never changed, so a subpage can keep the one that it was sent with. */
  private readonly current: (readonly ExtraPacket[])[] = Array.from({ length: 8 }, () => []);

  /** A damaged one is never used: most are other rows with a wrong address, and one would spoil every page. */
  add(magazine: number, data: Uint8Array, errors: Errors): void {
    const { codes, damaged, corrected } = unprotect(data, CODING.triplets);
    if (damaged.length > 0) {
      errors.damaged++;
      return;
    }
    errors.corrected += Number(corrected);
    const others = this.of(magazine).filter((packet) => packet.data[0] !== codes[0]);
    this.current[magazine - 1] = [...others, { row: 29, data: codes }];
  }

  of(magazine: number): readonly ExtraPacket[] {
    return this.current[magazine - 1];
  }
}

// The PIDs that a transport stream's programme map tables declare as teletext (EN 300 468 clause 6.2.43).
import { concatenate } from '../../packets/packet.ts';

const PMT_TABLE = 0x02;
const PRIVATE_DATA = 0x06;
const TELETEXT_DESCRIPTORS = [0x46, 0x56];
const CRC_SIZE = 4;

const lengthAt = (bytes: Uint8Array, at: number): number => ((bytes[at] & 15) << 8) | bytes[at + 1];

export const pidAt = (bytes: Uint8Array, at: number): number => ((bytes[at] & 31) << 8) | bytes[at + 1];

function hasTeletextDescriptor(descriptors: Uint8Array): boolean {
  for (let at = 0; at < descriptors.length; at += 2 + descriptors[at + 1])
    if (TELETEXT_DESCRIPTORS.includes(descriptors[at])) return true;
  return false;
}

/** A table is known by its own first bytes, so a recording that has lost its PAT is no harder. */
export class ProgrammeMaps {
  /** In the order in which they were met. */
  readonly teletextPids = new Set<number>();
  private readonly unfinished = new Map<number, Uint8Array>();

  add(pid: number, isStart: boolean, payload: Uint8Array): void {
    const before = this.unfinished.get(pid);
    const section = isStart ? payload.subarray(1 + payload[0]) : before && concatenate([before, payload]);
    this.unfinished.delete(pid);
    if (section?.[0] !== PMT_TABLE || section[1] >> 2 !== 0x2c) return;
    const end = 3 + lengthAt(section, 1);
    if (section.length < end) this.unfinished.set(pid, section.slice());
    else this.read(section.subarray(0, end - CRC_SIZE));
  }

  private read(section: Uint8Array): void {
    for (let at = 12 + lengthAt(section, 10); at + 5 <= section.length; at += 5 + lengthAt(section, at + 3)) {
      const descriptors = section.subarray(at + 5, at + 5 + lengthAt(section, at + 3));
      if (section[at] === PRIVATE_DATA && hasTeletextDescriptor(descriptors))
        this.teletextPids.add(pidAt(section, at + 1));
    }
  }
}

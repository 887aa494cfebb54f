import { unzipSync } from 'fflate';
import { FormatError } from '../model/warnings.ts';

export const isZip = (bytes: Uint8Array): boolean => String.fromCharCode(...bytes.subarray(0, 4)) === 'PK\x03\x04';

/** The files in a zip that `isWanted`, by name. Their sizes are added up before any is unpacked. */
export function unzip(
  bytes: Uint8Array,
  mostBytes: number,
  isWanted: (name: string) => boolean,
): [string, Uint8Array][] {
  let size = 0;
  try {
    const files = unzipSync(bytes, {
      filter({ name, originalSize }) {
        if (name.endsWith('/') || !isWanted(name)) return false;
        size += originalSize;
        if (size > mostBytes)
          throw new FormatError(`it unpacks to more than ${mostBytes >> 20} MB: unzip it first`, { limit: true });
        return true;
      },
    });
    return Object.entries(files);
  } catch (error) {
    throw error instanceof FormatError
      ? error
      : new FormatError(`the zip is damaged, or packed in some way other than deflate (${(error as Error).message})`);
  }
}

// Object, DRCS and table pages are kept in files of their own, beside the pages that use them.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { FindPage } from '@edgefax/core/display';
import { readCollection } from '@edgefax/core/formats';
import { compareNames, isClutter } from '@edgefax/core/internal';
import type { Page } from '@edgefax/core/pages';

/** The formats that can hold such a page. */
const EXTENSIONS = /\.(ttix?|t42|json)$/i;
/** Sixteen subpages come to far less, so a larger file is a recording or a whole service, and is not searched. */
const MAX_BYTES = 256 << 10;

interface Neighbour {
  path: string;
  bytes: Buffer;
}

function neighboursOf(path: string): Neighbour[] {
  const attempt = <T>(list: () => T[]): T[] => {
    try {
      return list();
    } catch {
      // What cannot be read is as good as not there: the page is drawn without it.
      return [];
    }
  };
  const folder = dirname(path);
  return attempt(() => (statSync(path).isFile() ? readdirSync(folder) : []))
    .filter((name) => EXTENSIONS.test(name) && !isClutter(name))
    .sort(compareNames)
    .map((name) => join(folder, name))
    .flatMap((each) =>
      attempt(() => {
        const stats = statSync(each);
        return stats.isFile() && stats.size <= MAX_BYTES ? [{ path: each, bytes: readFileSync(each) }] : [];
      }),
    );
}

/** Text that never mentions a page's number cannot hold it, and most of the time would go on reading such files. */
function mayHold({ path, bytes }: Neighbour, id: string): boolean {
  return /\.t42$/i.test(path) || new RegExp([...id].join('\\0?'), 'i').test(path + bytes.toString('latin1'));
}

/** Looks among some pages that have been read from `paths`, and then in the files beside those. */
export function findAmong(pages: Page[], paths: string[]): FindPage {
  const found = new Map<string, Page | undefined>(pages.map((page) => [page.id, page]));
  let neighbours: Neighbour[] | undefined;
  return (id) => {
    if (!found.has(id)) {
      neighbours ??= [...new Map(paths.map((path) => [dirname(path), path])).values()].flatMap(neighboursOf);
      const files = neighbours.filter((each) => mayHold(each, id));
      const read = readCollection(files.map(({ path, bytes }) => ({ path, named: false, read: () => bytes })));
      found.set(
        id,
        read.pages.find((page) => page.id === id),
      );
    }
    return found.get(id);
  };
}

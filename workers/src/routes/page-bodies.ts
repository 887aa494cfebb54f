// The pages in a request's body.

import { describeWarning, type ReadOptions, readCollection, readPages, type Warning } from '@edgefax/core/formats';
import { isZip, modeOf, moveFrame, type WriteMode } from '@edgefax/core/internal';
import { adviceFor, LIMITS, type Page } from '@edgefax/core/pages';
import { Problem } from '../platform/problem.ts';
import { charsetOf } from '../platform/read-body.ts';
import type { Service } from '../store/services.ts';

/** Readers name the command's flags. */
const inHttpTerms = ({ cause, ...place }: Warning): Warning => ({
  ...place,
  cause: cause.replace('--format ', '?format=').replace('--pid', '?pid='),
});

const advise = (pages: Page[]): Warning[] => pages.flatMap(adviceFor).map((cause) => ({ cause }));

export type BodyPage = Page & { mode: WriteMode };

export function readOptionsOf(request: Request, { format, pid }: Pick<ReadOptions, 'format' | 'pid'>): ReadOptions {
  const contentType = request.headers.get('Content-Type') ?? undefined;
  return { format, pid, contentType, encoding: charsetOf(request), mostFrames: LIMITS.framesPerRequest };
}

export function pagesOf(
  body: Uint8Array,
  options: ReadOptions,
  { name, settings }: Service,
): { pages: BodyPage[]; warnings: Warning[] } {
  if (!isZip(body)) {
    const from = readPages(body, options);
    return {
      pages: from.pages.map((page) => ({ ...page, mode: modeOf({ page, from }) })),
      warnings: [...from.warnings.map(inHttpTerms), ...advise(from.pages)],
    };
  }
  const zip = readCollection([{ path: 'zip', named: true, read: () => body }], options);
  const { pages, warnings, errors } = zip;
  if (errors.length > 0 || pages.length === 0)
    throw new Problem(422, errors.length > 0 ? describeWarning(errors[0]) : 'The zip holds no pages.');
  if (zip.settings.private && !settings.private)
    throw new Problem(422, `The zip’s settings say that it is private, and ${name} is public. Make it private first.`);
  if (new Set(pages.map(({ id }) => id)).size < pages.length)
    throw new Problem(422, 'The zip has several versions of a page. Use "edgefax import".');
  return { pages, warnings };
}

/** The page of a body that belongs at an address. A lone page goes there whatever number it gives itself. */
export function pageFor(id: string, body: Uint8Array, options: ReadOptions): { page: BodyPage; warnings: Warning[] } {
  const from = readPages(body, { ...options, page: id });
  const { pages, warnings } = from;
  const chosen = pages.length === 1 ? pages[0] : pages.find((page) => page.id === id);
  if (!chosen)
    throw new Problem(
      422,
      `The body has ${pages.length} pages, and ${id} is not among them. POST it to …/pages to store them all.`,
    );
  if (chosen.id !== id) warnings.push({ cause: `the body says that it is page ${chosen.id}; it is stored as ${id}` });
  if (pages.length > 1) warnings.push({ cause: `the body has ${pages.length} pages; only ${id} is stored` });
  const page = {
    id,
    mode: modeOf({ page: chosen, from }),
    frames: chosen.frames.map((frame) =>
      chosen.id === id ? frame : moveFrame(frame, { page: id, frame: frame.number }),
    ),
  };
  return { page, warnings: [...warnings.map(inHttpTerms), ...advise([page])] };
}

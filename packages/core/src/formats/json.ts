import * as z from 'zod';
import { frameFromJson, pageToJson } from '../model/frame-json.ts';
import type { Page } from '../model/page.ts';
import { FormatError } from '../model/warnings.ts';
import { letterProblem } from '../viewdata/draw.ts';
import { type Format, JSON_TYPE, type Source } from './format.ts';
import { pageSchema } from './schemas/page.ts';
import { countJsonLines, isJsonWith, parseJson, validate } from './syntax/json.ts';
import { unicodeOf } from './syntax/legacy.ts';

function toPage({ page, frames, at }: z.infer<typeof pageSchema>, source: Source): Page {
  const id = page ?? source.pageId();
  let previous = 0;
  const numbered = frames.map((frame) => {
    previous = frame.number ?? previous + 1;
    return frameFromJson({ ...frame, number: previous });
  });
  numbered.sort((a, b) => a.number - b.number);
  const repeated = numbered.find(({ number }, index) => number === numbered[index - 1]?.number);
  if (repeated) throw new FormatError(`page ${id} has two frames numbered ${repeated.number}`);
  for (const { number, viewdata } of numbered) {
    const letters = viewdata && letterProblem(viewdata);
    if (letters) source.warn(`in frame ${number} of page ${id}, ${letters}`);
  }
  return { id, frames: numbered, ...(at !== undefined && { at }) };
}

export const json: Format = {
  name: 'json',
  summary: 'Everything that Edgefax keeps of a page; an array holds several pages',
  contentType: JSON_TYPE,
  extensions: ['json'],
  holds: 'pages',
  frameMark: /"packed"\s*:/g,
  detect: ({ decoded }) => isJsonWith(decoded, /"frames"\s*:/),
  countLines: countJsonLines,
  read(source) {
    const value = parseJson(unicodeOf(source));
    const parsed = Array.isArray(value) ? validate(z.array(pageSchema), value) : [validate(pageSchema, value)];
    const pages = parsed.map((page) => toPage(page, source));
    const seen = new Set<string>();
    for (const { id } of pages) {
      if (seen.has(id)) throw new FormatError(`page ${id} is listed twice`);
      seen.add(id);
    }
    return pages;
  },
  write: (page) => JSON.stringify(pageToJson(page)),
};

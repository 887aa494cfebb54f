import { ans } from './ans.ts';
import { cast } from './cast/index.ts';
import { cells } from './cells.ts';
import { edittf } from './edittf/index.ts';
import { ep1 } from './ep1.ts';
import type { Format } from './format.ts';
import { html } from './html/index.ts';
import { json } from './json.ts';
import { magazine } from './magazine.ts';
import { markdown } from './markdown/index.ts';
import { ndjson } from './ndjson/index.ts';
import { ol } from './ol.ts';
import { packed } from './packed.ts';
import { png } from './png.ts';
import { raw } from './raw.ts';
import { rawv } from './rawv.ts';
import { svg } from './svg.ts';
import { t42 } from './t42.ts';
import { telstar } from './telstar.ts';
import { ts } from './ts.ts';
import { tti } from './tti/index.ts';
import { txt } from './txt.ts';

/** Every format, in the order in which they are tried on input of unknown kind. */
export const FORMATS: readonly Format[] = [
  ep1,
  ts,
  t42,
  ndjson,
  json,
  magazine,
  telstar,
  cast,
  tti,
  ol,
  edittf,
  packed,
  rawv,
  raw,
  markdown,
  txt,
  ans,
  html,
  svg,
  png,
  cells,
];

/** The names of the formats that can be read. */
export const READABLE = FORMATS.filter((format) => format.read).map(({ name }) => name);
/** The names of the formats that can be written. */
export const WRITABLE = FORMATS.filter((format) => format.write).map(({ name }) => name);

/** By name, in any letter case. */
export function findFormat(name: string): Format | undefined {
  return FORMATS.find((format) => format.name === name.toLowerCase());
}

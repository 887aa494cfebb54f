// Data into pages: a reader makes values, a template makes Markdown of them, and the typesetter makes frames.
import * as z from 'zod/mini';
import { isTimeZone } from '../model/clock/zone.ts';
import { PAGE_ID_RULE, type Page, parsePageId } from '../model/page.ts';
import { FormatError, printable, type Warning } from '../model/warnings.ts';
import { READERS, templateNamed } from './built-in/index.ts';
import { anyDocument } from './data/document.ts';
import { type DataFile, openInput } from './data/input.ts';
import { fieldValues } from './field-values.ts';
import { fieldNamesOf, fillFields } from './fields.ts';
import { Engine, type Warn } from './liquid/engine.ts';
import { pagesOf } from './pages.ts';
import type { ReadContext, Reader } from './reader.ts';
import { COMMON_SETTINGS } from './settings.ts';
import { dayOf, isoOf } from './time.ts';

/** What `renderLayout` takes. */
export interface RenderOptions {
  /** A built-in layout's name, a Liquid template, or a drawn page with fields. */
  layout: string | Page;
  /** What messages call the layout, such as its file. */
  layoutName?: string | undefined;
  /** The data, if it is already parsed: anything that JSON can hold. */
  data?: unknown;
  /** Or else the files or replies that it is in. */
  files?: readonly DataFile[] | undefined;
  /** The page numbers that it may use, in order. What does not fit goes on as subpages of the last. */
  pages: readonly string[];
  settings?: Record<string, unknown> | undefined;
  /** In milliseconds since 1970. */
  now: number;
  /** When the data was fetched, for data that does not say; `now` unless given. */
  updated?: number | undefined;
  /** Such as Europe/London; UTC unless given. */
  zone?: string | undefined;
}

/** What `renderLayout` gives. */
export interface Rendered {
  pages: Page[];
  warnings: Warning[];
}

const MAX_WARNINGS = 50;
const READER_TAG = /\{%-?\s*reader\s+["']?([^\s"'%]*)/;

async function inFile<T>(file: string | undefined, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof FormatError) error.file ??= file;
    throw error;
  }
}

function readerNamed(name: string | undefined, line?: number): Reader {
  if (name === undefined) return anyDocument;
  if (Object.hasOwn(READERS, name)) return READERS[name];
  throw new FormatError(`there is no reader "${printable(name)}"; there are ${Object.keys(READERS).join(', ')}`, {
    line,
  });
}

function readerOf(template: string): Reader {
  const tag = READER_TAG.exec(template);
  return readerNamed(tag?.[1], template.slice(0, tag?.index).split('\n').length);
}

/** `own` are the further names that this template, or page, makes use of. */
function settingsFor(
  { settings }: Reader,
  given: Record<string, unknown>,
  own: string[],
): z.output<typeof COMMON_SETTINGS> {
  const schema = z.looseObject({ ...COMMON_SETTINGS.shape, ...settings.shape });
  const known = [...new Set([...Object.keys(schema.shape), ...own])];
  const unknown = Object.keys(given).find((name) => !known.includes(name));
  if (unknown !== undefined)
    throw new FormatError(`it has no setting "${printable(unknown)}"; it has ${known.join(', ')}`);
  const { data, error } = z.safeParse(schema, given);
  if (error) throw new FormatError(`the setting ${error.issues[0].path.join('.')} ${error.issues[0].message}`);
  return data;
}

async function valuesOf(
  reader: Reader,
  files: readonly DataFile[],
  context: ReadContext<never>,
  warnOf: (file?: string) => Warn,
): Promise<unknown> {
  if (files.length === 0 && reader !== anyDocument) throw new FormatError(`it needs data: ${reader.from}`);
  const parts: unknown[] = [];
  for (const file of files) {
    const warn = warnOf(file.name);
    parts.push(await inFile(file.name, async () => reader.read(await openInput(file, warn), { ...context, warn })));
  }
  return reader.values(parts, context);
}

/** Makes pages from data. Throws a `FormatError`, with its `file` and `line`, if the data or the layout is at fault. */
export async function renderLayout(options: RenderOptions): Promise<Rendered> {
  const { layout, now, updated = now, zone = 'UTC', settings: given = {} } = options;
  const ids = options.pages.map((page) => parsePageId(page) ?? '');
  if (ids.length === 0 || ids.includes('')) throw new FormatError(`it needs some pages; ${PAGE_ID_RULE}`);
  if (!isTimeZone(zone)) throw new FormatError(`"${printable(zone)}" is not a time zone, such as Europe/London`);
  if (!Number.isFinite(now)) throw new FormatError('it needs the time as `now`, in milliseconds');
  const warnings = new Map<string, Warning>();
  const warnOf =
    (file?: string): Warn =>
    (cause, line) => {
      if (warnings.size < MAX_WARNINGS) warnings.set(`${file} ${cause}`, { file, line, cause });
    };
  const isNamed = typeof layout === 'string' && /^[\w.-]+$/.test(layout);
  const name = options.layoutName ?? (isNamed ? `the ${layout} layout` : 'the layout');
  const source = typeof layout === 'string' ? layout : '';
  const template = isNamed ? templateNamed(source) : source;
  const files =
    options.data === undefined ? (options.files ?? []) : [{ name: 'the data', content: JSON.stringify(options.data) }];

  const pages = await inFile(name, async () => {
    const warn = warnOf(name);
    const isDrawn = typeof layout !== 'string';
    const reader = isDrawn ? readerNamed(given.reader?.toString()) : readerOf(template);
    const own = isDrawn
      ? ['reader', ...fieldNamesOf(layout)]
      : [...template.matchAll(/\bsettings(?:\.|\[["'])([\w-]+)/g)].map(([, key]) => key);
    const settings = settingsFor(reader, given, own);
    const locale = { now, zone, language: settings.language };
    const engine = new Engine(locale, warn);
    const parsed = engine.parse(template);
    const data = await valuesOf(
      reader,
      files,
      { ...locale, settings: settings as never, pageCount: ids.length, warn },
      warnOf,
    );
    const values = { data, settings, pages: ids, now: isoOf(now), today: dayOf(now, zone), updated: isoOf(updated) };
    if (!isDrawn) return pagesOf(engine.run(parsed, values), template, ids, warn);
    return [
      { id: ids[0], frames: fillFields(layout, fieldValues(engine, { ...values, settings: given }, warn), warn) },
    ];
  });
  return { pages, warnings: [...warnings.values()] };
}

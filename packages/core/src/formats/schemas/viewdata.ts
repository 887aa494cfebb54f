import * as z from 'zod';
import { LAST_PAGE, type Viewdata } from '../../model/viewdata.ts';

// As in Telstar, a key that is absent or null means false, 0, empty or no list, and an unknown one is dropped.
const text = (most = 200): z.ZodType<string> =>
  z
    .string()
    .max(most)
    .nullish()
    .transform((value) => value ?? '');
const whole = (least: number, most: number): z.ZodType<number> =>
  z
    .int()
    .min(least)
    .max(most)
    .nullish()
    .transform((value) => value ?? 0);
const flag = z
  .boolean()
  .nullish()
  .transform((value) => value ?? false);
const list = <T>(item: z.ZodType<T>, most: number): z.ZodType<T[] | null> =>
  z
    .array(item)
    .max(most)
    .nullish()
    .transform((value) => value ?? null);
const group = <S extends z.ZodRawShape>(shape: S): z.ZodType<z.output<z.ZodObject<S>>> =>
  z.preprocess((value) => value ?? {}, z.object(shape));

const MAX_DATA = 20_000;
const pid = group({
  'page-no': whole(0, LAST_PAGE),
  'frame-id': text().refine((id) => /^[a-z]?$/.test(id), 'must be a small letter, a to z'),
});
const part = { data: text(MAX_DATA), type: text() };
const merged = group({ ...part, 'merge-data': list(z.string().max(MAX_DATA / 4), 20) });

export const responseDataSchema = group({
  'response-fields': list(
    z.object({
      vpos: whole(0, 23),
      hpos: whole(0, 39),
      length: whole(0, 960),
      type: text(),
      required: flag,
      'auto-submit': flag,
      password: flag,
    }),
    50,
  ),
  'response-action': group({
    exec: text(500),
    args: list(z.string().max(1000), 50),
    'post-action-frame': pid,
    'post-cancel-frame': pid,
  }),
});

const shape = {
  visible: flag,
  'header-text': text(500),
  cost: whole(0, 999_999),
  'disable-clear': flag,
  'frame-type': text(),
  redirect: pid,
  content: group(part),
  footer: merged,
  title: merged,
  'routing-table': list(z.int(), 100),
  cursor: flag,
  carousel: flag,
  connection: group({ address: text(300), mode: text(), port: whole(0, 65_535) }),
  'author-id': text(),
  'response-data': responseDataSchema,
  'navmessage-select': text(500),
  'navmessage-notfound': text(500),
};

export const viewdataSchema = z.object(shape) satisfies z.ZodType<Viewdata>;

export const telstarFrameSchema = z.object({
  pid: pid.refine((given) => given['frame-id'] !== '', 'needs a page-no and a frame-id'),
  ...shape,
});

const OLDER_KEYS: Record<string, string | undefined> = { auto_submit: 'auto-submit', responses: 'response-fields' };

/** Telstar's JSON with its keys in small letters and today's spelling. */
export function withCurrentKeys(value: unknown, depth = 0): unknown {
  if (typeof value !== 'object' || value === null || depth > 6) return value;
  if (Array.isArray(value)) return value.map((item) => withCurrentKeys(item, depth + 1));
  const entries = Object.entries(value).filter(([, item]) => item !== null);
  const object = Object.fromEntries(
    entries.map(([key, item]) => [
      OLDER_KEYS[key.toLowerCase()] ?? key.toLowerCase(),
      withCurrentKeys(item, depth + 1),
    ]),
  );
  // The fields of a form were once at the top of the frame.
  if (!('pid' in object && 'response-fields' in object)) return object;
  return {
    ...object,
    'response-data': { 'response-fields': object['response-fields'], ...(object['response-data'] as object) },
  };
}

// The kinds of setting that layouts take. Each can be given as text, as `--set` does.
import * as z from 'zod/mini';

function described<Schema extends z.ZodMiniType>(schema: Schema, description: string): Schema {
  z.globalRegistry.add(schema, { description });
  return schema;
}

const anyText = z.string('must be text');

export const text = (description: string): z.ZodMiniOptional<z.ZodMiniString<string>> =>
  described(z.optional(anyText), description);

export function list(description: string): z.ZodMiniType<string[]> {
  const split = (given: string | string[] = []): string[] =>
    (typeof given === 'string' ? given.split(',') : given).map((item) => item.trim()).filter(Boolean);
  return described(
    z.pipe(z.optional(z.union([anyText, z.array(anyText)], 'must be a list')), z.transform(split)),
    description,
  );
}

export function count(description: string, usual: number, most: number): z.ZodMiniType<number> {
  const rule = `must be a whole number from 1 to ${most}`;
  const schema = z.coerce
    .number(rule)
    .check(z.refine((value) => Number.isInteger(value) && value >= 1 && value <= most, rule));
  return described(z._default(schema, usual), `${description}; ${usual} unless given`);
}

export function choice<const Name extends string>(description: string, names: Name[]): z.ZodMiniType<Name | undefined> {
  return described(
    z.optional(z.enum(names, `must be one of ${names.join(', ')}`)),
    `one of ${names.join(', ')}; ${description}`,
  );
}

function isLanguage(tag: string): boolean {
  try {
    return Intl.DateTimeFormat.supportedLocalesOf(tag).length > 0;
  } catch {
    return false;
  }
}

/** Every layout takes these. */
export const COMMON_SETTINGS = z.object({
  title: text('the masthead'),
  language: described(
    z._default(anyText.check(z.refine(isLanguage, 'must be a language, such as de or en-US')), 'en-GB'),
    'of dates and numbers; en-GB unless given',
  ),
  index: described(
    z._default(z.coerce.string().check(z.regex(/^[1-8]\d\d$/, 'must be a page, such as 100')), '100'),
    'the page that the cyan key leads to; 100 unless given',
  ),
});

export function describeSettings({ shape }: z.ZodMiniObject): { name: string; description: string }[] {
  return Object.entries(shape).map(([name, schema]) => ({
    name,
    description: z.globalRegistry.get(schema)?.description ?? '',
  }));
}

/** For matching a name as someone typed it. */
export const looseName = (name: string): string =>
  name
    .normalize('NFD')
    .replace(/[^\p{L}\d+]/gu, '')
    .toLowerCase();

// A provider's JSON, checked against what it is known to send.
import * as z from 'zod/mini';
import { FormatError, printable } from '../../model/warnings.ts';
import { type Input, jsonOf } from './input.ts';

/** A value that providers leave out, send as null, or get wrong. It is then missing, and shows as a blank. */
export const maybe = <T>(schema: z.ZodMiniType<T>): z.ZodMiniType<T | undefined> =>
  z.catch(z.optional(schema), undefined);

export const maybeText = maybe(z.string());
export const maybeNumber = maybe(z.number());
/** ISO 8601 with a zone, as milliseconds since 1970. */
export const instant = z.pipe(
  z.pipe(
    z.string(),
    z.transform((text) => Date.parse(text)),
  ),
  z.number(),
);

/** One shape of reply, and what is made of it. */
export const shape = <From, To>(schema: z.ZodMiniType<From>, read: (reply: From) => To): z.ZodMiniType<To> =>
  z.pipe(schema, z.transform(read));

const refusal = z.object({ reason: maybeText, message: maybeText, msg: maybeText, error: maybeText });

export async function replyOf<T>(input: Input, wanted: string, shapes: z.ZodMiniType<T>[]): Promise<T> {
  const json = await jsonOf(input);
  const results = shapes.map((each) => z.safeParse(each, json));
  for (const result of results) if (result.success) return result.data;
  const said = Object.values(z.safeParse(refusal, json).data ?? {}).find(Boolean);
  if (said) throw new FormatError(`the provider sent an error: ${printable(said, 200)}`);
  // The shape that was followed furthest is probably the one that was meant.
  const [path] = results.map(({ error }) => error?.issues[0].path ?? []).sort((a, b) => b.length - a.length);
  throw new FormatError(
    `it is not ${wanted}${path.length > 0 ? `: ${printable(path.join('.'))} is missing or wrong` : ''}`,
  );
}

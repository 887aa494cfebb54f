import { decodeText, describeIssues, parseJson, unicodeOf } from '@edgefax/core/internal';
import type * as z from 'zod';
import { Problem } from '../platform/problem.ts';
import { charsetOf } from '../platform/read-body.ts';

/** JSON bodies other than pages are small. */
export const JSON_BODY_BYTES = 64 * 1024;

export function check<T>(schema: z.ZodType<T>, value: unknown, status: 400 | 422): T {
  const result = schema.safeParse(value);
  if (!result.success) throw new Problem(status, describeIssues(result.error));
  return result.data;
}

/** For JSON that may be too large for a route's own schema to be given it. */
export function parseBody<T>(schema: z.ZodType<T>, json: string | Uint8Array): T {
  return check(schema, parseJson(decodeText(json)), 422);
}

/** How long to wait for the next part of an unwanted body. */
const STALL_MS = 3000;
/** How long to wait for the whole of one. */
const DISCARD_MS = 30_000;

/**
 * Reads what is left of a body. It must come before the answer, at whose end the runtime closes the connection: a client
 * that is cut off while it is still sending never sees the answer.
 */
export async function discardBody({ body }: Request): Promise<void> {
  if (!body || body.locked) return;
  const reader = body.getReader();
  const deadline = Date.now() + DISCARD_MS;
  while (Date.now() < deadline && (await hasMore(reader)));
}

/** False at the end, and if the client has stalled or gone. */
function hasMore(reader: ReadableStreamDefaultReader): Promise<boolean> {
  return new Promise((resolve) => {
    const timer = setTimeout(() => resolve(false), STALL_MS);
    reader
      .read()
      .then(
        ({ done }) => resolve(!done),
        () => resolve(false),
      )
      .finally(() => clearTimeout(timer));
  });
}

/** A JSON body, in the request's charset. There is no way to warn here, so any guess at one goes unsaid. */
export function jsonOf(request: Request, bytes: Uint8Array): unknown {
  const encoding = charsetOf(request);
  return parseJson(unicodeOf({ decoded: decodeText(bytes, encoding), encoding, warn: () => undefined }));
}

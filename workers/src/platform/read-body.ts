import { concatenate } from '@edgefax/core/internal';
import { Problem } from './problem.ts';

/** Reads a body, refusing one over the limit by its declared length or, failing that, as soon as it passes it. */
export async function readBody(request: Request | Response, limit: number): Promise<Uint8Array> {
  const tooLarge = (): Problem => new Problem(413, `The body is over the limit of ${limit} bytes. Send it in parts.`);
  if (Number(request.headers.get('Content-Length')) > limit) throw tooLarge();
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of request.body?.values({ preventCancel: true }) ?? []) {
    size += chunk.length;
    if (size > limit) throw tooLarge();
    chunks.push(chunk);
  }
  return concatenate(chunks);
}

/** The `charset` of a body's Content-Type. */
export function charsetOf({ headers }: Request | Response): string | undefined {
  return /;\s*charset\s*=\s*"?([\w:.-]{1,40})/i.exec(headers.get('Content-Type') ?? '')?.[1];
}

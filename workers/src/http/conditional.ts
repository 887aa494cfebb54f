// Entity tags. Every address under a page shares the page's tag, so any of them serves for `If-Match`.
import { Problem } from '../platform/problem.ts';

export interface Conditions {
  ifMatch: string | null;
  ifNoneMatch: string | null;
}

export const NO_CONDITIONS: Conditions = { ifMatch: null, ifNoneMatch: null };

export function conditionsOf({ headers }: Request): Conditions {
  return { ifMatch: headers.get('If-Match'), ifNoneMatch: headers.get('If-None-Match') };
}

/** Weak tags count as well, because Cloudflare weakens the tag of any response that it compresses. */
function tagsIn(header: string): string[] {
  return header.split(',').map((tag) => tag.trim().replace(/^W\//, '').replace(/"/g, ''));
}

/** Before a write: `current` is the tag of what is there, if anything is. What follows a dot names only a rendering. */
export function checkConditions(
  { ifMatch, ifNoneMatch }: Conditions,
  current: string | undefined,
  subject: string,
): void {
  const matches = (header: string): boolean =>
    current !== undefined && tagsIn(header).some((tag) => tag === '*' || tag.split('.')[0] === current);
  if (ifMatch !== null && !matches(ifMatch))
    throw new Problem(412, `${subject} has changed since it was read. Fetch it again, then retry.`);
  if (ifNoneMatch !== null && matches(ifNoneMatch)) throw new Problem(412, `${subject} already exists.`);
}

export function holds({ headers }: Request, tag: string): boolean {
  const held = headers.get('If-None-Match');
  return held !== null && tagsIn(held).some((each) => each === tag || each === '*');
}

/** Answers 304 if the client has this version; otherwise builds the response and tags it. */
export async function withTag(
  request: Request,
  tag: string,
  build: () => Response | Promise<Response>,
): Promise<Response> {
  const response = holds(request, tag) ? new Response(null, { status: 304 }) : await build();
  response.headers.set('ETag', `"${tag}"`);
  return response;
}

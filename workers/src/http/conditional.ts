// Entity tags. Every address under a page shares the page's tag, so any of them serves for `If-Match`.

import type { Conditions } from '../store/conditions.ts';
import { tagsIn } from '../store/conditions.ts';

export function conditionsOf({ headers }: Request): Conditions {
  return { ifMatch: headers.get('If-Match'), ifNoneMatch: headers.get('If-None-Match') };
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

// What a write requires of the version that it replaces.
import { Problem } from '../platform/problem.ts';

export interface Conditions {
  ifMatch: string | null;
  ifNoneMatch: string | null;
}

export const NO_CONDITIONS: Conditions = { ifMatch: null, ifNoneMatch: null };

/** Weak tags count as well, because Cloudflare weakens the tag of any response that it compresses. */
export function tagsIn(header: string): string[] {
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

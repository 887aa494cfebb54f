import type { Author } from '@edgefax/core/internal';
import type { Token } from './tokens.ts';

/** A name outlasts its token. */
export const authorOf = ({ id, name }: Token): Author => ({ kind: 'token', name: name || id });

export const storedAuthor = (author: Author | null | undefined): string | null =>
  author ? `${author.kind}:${author.name}` : null;

export function authorOfStored(stored: string | null): Author | null {
  if (stored === null) return null;
  const colon = stored.indexOf(':');
  return { kind: stored.slice(0, colon) as Author['kind'], name: stored.slice(colon + 1) };
}

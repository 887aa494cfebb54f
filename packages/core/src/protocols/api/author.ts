/** Who made a version: a token, a source, or a user of the Telstar API. */
export interface Author {
  kind: 'token' | 'source' | 'user';
  name: string;
}

export function describeAuthor(author: Author | null | undefined): string {
  if (!author) return '';
  return author.kind === 'token' ? author.name : `${author.kind} ${author.name}`;
}

export const describeTaken = (page: string, source: string): string =>
  `page ${page} was made by the source "${source}", which now leaves it alone until it is handed back`;

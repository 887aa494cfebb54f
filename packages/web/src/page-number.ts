import { PAGE_ID_RULE } from '@edgefax/core/internal';
import { parsePageId } from '@edgefax/core/pages';

/** A page number that someone has typed. */
export function pageNumberIn(text = ''): string {
  const id = parsePageId(text.trim());
  if (id === undefined) throw new Error(`"${text}" is no page number: ${PAGE_ID_RULE}.`);
  return id;
}

export const editorAddress = (service: string, page: string): string =>
  `/editor/?${new URLSearchParams({ service, page })}`;

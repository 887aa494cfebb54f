import type { Frame } from './frame.ts';

/** A page number, and its subpages or viewdata frames. */
export interface Page {
  /** Three hex digits starting 1-8, in capitals, or a decimal number up to 999999999. */
  id: string;
  /** In rising order of number; never empty. */
  frames: Frame[];
  /** When it was like this, in milliseconds since 1970, where that is known. */
  at?: number;
  /** Whether these are only some of its frames, which leave the others alone. */
  partial?: boolean;
}

export const PAGE_ID_RULE = 'a page is three hex digits starting 1-8, such as 100 or 1A0, or a number up to 999999999';

/** The id in its one spelling, or undefined if the text is not a page id. */
export function parsePageId(text: string): string | undefined {
  if (/^[1-8][0-9a-f]{2}$/i.test(text)) return text.toUpperCase();
  return /^\d{1,9}$/.test(text) ? String(Number(text)) : undefined;
}

/** Whether a page can be broadcast. Number FF of each magazine cannot: it is the filler header. */
export function isTeletextPage(id: string): boolean {
  return /^[1-8](?!FF)[0-9A-F]{2}$/.test(id);
}

/** Page FF of a magazine, which is not sent but holds what applies to all its others. */
export function isMagazinePage(id: string): boolean {
  return /^[1-8]FF$/.test(id);
}

/** Pages 900-999, which some editors and services use though there is no ninth magazine to broadcast them in. */
export function isNineHundreds(id: string): boolean {
  return /^9\d\d$/.test(id);
}

/** Text that sorts pages as a reader expects: 99, 100, 10A, 110, 2008. */
export function pageSortKey(id: string): string {
  return id.padStart(9, '0');
}

export function pageOfSortKey(key: string): string {
  return key.replace(/^0+(?=.)/, '');
}

/** For sorting: -1, 0 or 1. */
export function comparePageIds(a: string, b: string): number {
  if (a === b) return 0;
  return pageSortKey(a) < pageSortKey(b) ? -1 : 1;
}

// Public services in the browser's IndexedDB, by address. Several tabs may write one, so each write is a transaction that
// first reads what is there. Where the browser refuses, or the disk is full, nothing is kept.
import type { Settings } from '@edgefax/core/pages';
import { Replica } from './replica.ts';

const MOST_SERVICES = 3;

interface Head {
  url: string;
  epoch: string;
  revision: number;
  settings: Settings;
  savedAt: number;
}

type Work<T> = (heads: IDBObjectStore, pages: IDBObjectStore) => Promise<T>;

let opening: Promise<IDBDatabase> | undefined;

function resultOf<T>(request: IDBRequest<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

async function open(): Promise<IDBDatabase> {
  const request = indexedDB.open('edgefax', 1);
  request.onupgradeneeded = () => {
    request.result.createObjectStore('heads', { keyPath: 'url' });
    request.result.createObjectStore('pages', { keyPath: ['url', 'id'] });
  };
  const db = await resultOf(request);
  db.onversionchange = () => db.close();
  return db;
}

async function transact<T>(work: Work<T>): Promise<T | undefined> {
  try {
    opening ??= open();
    const transaction = (await opening).transaction(['heads', 'pages'], 'readwrite');
    return await work(transaction.objectStore('heads'), transaction.objectStore('pages'));
  } catch {
    return undefined;
  }
}

/** A list sorts after every string. */
const pagesOf = (url: string): IDBKeyRange => IDBKeyRange.bound([url], [url, []]);

function remove(heads: IDBObjectStore, pages: IDBObjectStore, url: string): void {
  heads.delete(url);
  pages.delete(pagesOf(url));
}

export function load(url: string): Promise<{ replica: Replica; settings: Settings } | undefined> {
  return transact(async (heads, pages) => {
    const head = await resultOf<Head | undefined>(heads.get(url));
    if (!head) return undefined;
    const rows = await resultOf<{ id: string; text: string }[]>(pages.getAll(pagesOf(url)));
    const replica = new Replica(head.epoch, head.revision, new Map(rows.map(({ id, text }) => [id, text])));
    return { replica, settings: head.settings };
  });
}

/** `changed` are the pages that are not as they were at revision `from`. If the disk is behind that, all are written. */
export function save(
  url: string,
  replica: Replica,
  settings: Settings,
  from: number,
  changed: string[],
): Promise<void> {
  const { epoch, revision } = replica;
  const texts = new Map(replica.pages);
  return transact(async (heads, pages) => {
    const all = await resultOf<Head[]>(heads.getAll());
    const head = all.find((each) => each.url === url && each.epoch === epoch);
    if (head && head.revision > revision) return;
    const isPatch = head !== undefined && from > 0 && head.revision >= from;
    if (!isPatch) pages.delete(pagesOf(url));
    for (const id of isPatch ? changed : texts.keys()) {
      if (texts.has(id)) pages.put({ url, id, text: texts.get(id) });
      else pages.delete([url, id]);
    }
    heads.put({ url, epoch, revision, settings, savedAt: Date.now() } satisfies Head);
    const others = all.filter((each) => each.url !== url).sort((a, b) => b.savedAt - a.savedAt);
    for (const other of others.slice(MOST_SERVICES - 1)) remove(heads, pages, other.url);
  });
}

/** Removes pages that have changed since a revision, unless the disk is past that. Catching up brings back those that remain. */
export function withdraw(url: string, revision: number, ids: string[]): Promise<void> {
  return transact(async (heads, pages) => {
    const head = await resultOf<Head | undefined>(heads.get(url));
    if (head && head.revision <= revision) for (const id of ids) pages.delete([url, id]);
  });
}

export function erase(isUnwanted: (url: string) => boolean): Promise<void> {
  return transact(async (heads, pages) => {
    for (const { url } of await resultOf<Head[]>(heads.getAll())) if (isUnwanted(url)) remove(heads, pages, url);
  });
}

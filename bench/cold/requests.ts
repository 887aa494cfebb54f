// What the screens, the editor, a Pi and `import` ask of the Worker. No two requests of one kind can share an answer.
import { once } from 'node:events';
import { WRITABLE } from '@edgefax/core/formats';
import { batchesOf } from '@edgefax/core/internal';
import { type Page, pageToJson } from '@edgefax/core/pages';
import WebSocket from 'ws';
import { LONGEST, PAGES } from '../setting.ts';

/** Makes the request of a number, from 0, at a server's address. */
export type Requester = (url: string, index: number) => Promise<void>;

const SERVICE = '/v1/services/bench';
const SHOWN = PAGES.filter(({ id }) => /^\d+$/.test(id));
const BATCHES = batchesOf(PAGES);

const pageAt = (index: number): Page => SHOWN[(13 * index) % SHOWN.length];

let edits = 0;
const edited = ({ id, frames }: Page): unknown =>
  pageToJson({ id, frames: frames.map((frame) => ({ ...frame, description: `Edit ${++edits}` })) });

export function asking(
  pathOf: (index: number) => string,
  init: (index: number) => RequestInit = () => ({}),
): Requester {
  return async (url, index) => {
    const path = pathOf(index);
    const response = await fetch(`${url}${path}${path.includes('?') ? '&' : '?'}turn=${index}`, {
      cache: 'no-store',
      ...init(index),
    });
    const text = await response.text();
    if (!response.ok) throw new Error(`${path}: ${text}`);
  };
}

const connecting =
  (path: string, headers: Record<string, string> = {}): Requester =>
  async (url) => {
    const socket = new WebSocket(url.replace('http', 'ws') + path, { headers });
    await once(socket, 'message');
    socket.terminate();
  };

const frameAs = (format: string): Requester =>
  asking((index) => `${SERVICE}/pages/${pageAt(index).id}/${pageAt(index).frames[0].number}.${format}`);

/** `tokens` are stored ones, which cost a lookup. */
export function requestsWith(tokens: { editor: string; device: string }): Record<string, Requester> {
  const headers = { Authorization: `Bearer ${tokens.editor}` };
  const writing = (method: string, body: unknown): RequestInit => ({ method, headers, body: JSON.stringify(body) });
  const pictures = ['svg?smooth', 'png?smooth', 'png?smooth&live&level=3.5&size=1920x1080', 'cells?level=2.5'];
  return {
    openapi: asking(() => '/openapi.json'),
    batch: asking(
      () => `${SERVICE}/pages?format=json`,
      (index) => writing('POST', BATCHES[index % BATCHES.length].map(edited)),
    ),
    'settings write': asking(
      () => SERVICE,
      () => writing('PUT', {}),
    ),
    magazine: asking(() => `${SERVICE}/magazines/1.json`),
    page: asking((index) => `${SERVICE}/pages/${pageAt(index).id}?linked=true`),
    'from memory': (url) => asking(() => `${SERVICE}/pages/${SHOWN[0].id}?linked=true`)(url, 0),
    'the longest': asking(() => `${SERVICE}/pages/${LONGEST.id}?linked=true`),
    services: asking(() => '/v1/services'),
    settings: asking(() => SERVICE),
    snapshot: asking(() => `${SERVICE}/changes`),
    socket: connecting(`${SERVICE}/stream?mode=watch&pages=1`),
    list: asking(() => `${SERVICE}/pages?limit=1000`),
    history: asking((index) => `${SERVICE}/pages/${pageAt(index).id}/history?limit=1000`),
    search: asking(() => `${SERVICE}/search?q=news&limit=50`),
    pairing: connecting(`/v1/screen?key=${'0'.repeat(32)}`),
    token: asking(
      () => '/v1/token',
      () => ({ headers }),
    ),
    read: asking(
      (index) => `${SERVICE}/pages/${pageAt(index).id}`,
      () => ({ headers }),
    ),
    invisible: asking(
      () => `${SERVICE}/unpublished`,
      () => ({ headers }),
    ),
    'live write': asking(
      (index) => `${SERVICE}/pages/${pageAt(index).id}?format=json&mode=chosen&live=true`,
      (index) => writing('PUT', edited({ id: pageAt(index).id, frames: pageAt(index).frames.slice(0, 1) })),
    ),
    'longest write': asking(
      () => `${SERVICE}/pages/${LONGEST.id}?format=json&mode=whole`,
      () => writing('PUT', edited(LONGEST)),
    ),
    Pi: connecting('/v1/device/stream', { Authorization: `Bearer ${tokens.device}` }),
    ...Object.fromEntries([...WRITABLE, ...pictures].map((format) => [format, frameAs(format)])),
  };
}

// A service worker that lets the viewer and the receiver start without the network. It asks the server first, so an
// upgrade is never held back, and it leaves the API alone: screens keep pages themselves.
declare const self: ServiceWorkerGlobalScope;

const CACHE = 'edgefax-apps';
/** How long the server is waited for, when there is a copy to use instead. */
const PATIENCE_MS = 3000;

/** By the scope under which each registers this. */
const APPS: Record<string, string[]> = {
  '/': ['/', '/viewer.js', '/font.woff', '/icon.svg'],
  '/receiver/': ['/receiver/', '/receiver/receiver.js', '/receiver/enhanced.js', '/icon.svg'],
};
const files = APPS[new URL(self.registration.scope).pathname] ?? [];

/** A response knows its whole address, whose query may have a key in it, so the copy is made afresh. */
async function keep(path: string, response: Response): Promise<void> {
  if (response.status !== 200) return;
  await (await caches.open(CACHE)).put(path, new Response(await response.blob(), response));
}

async function answer(event: FetchEvent, path: string): Promise<Response> {
  const asked = fetch(event.request);
  event.waitUntil(asked.then((response) => keep(path, response.clone())).catch(() => undefined));
  const late = new Promise<undefined>((resolve) => setTimeout(resolve, PATIENCE_MS));
  const response = await Promise.race([asked.catch(() => undefined), late]);
  return response && response.status < 500 ? response : ((await caches.match(path, { cacheName: CACHE })) ?? asked);
}

self.addEventListener('install', (event) => {
  event.waitUntil(Promise.all(files.map(async (path) => keep(path, await fetch(path)))).then(() => self.skipWaiting()));
});

self.addEventListener('fetch', (event) => {
  const { origin, pathname } = new URL(event.request.url);
  if (event.request.method === 'GET' && origin === self.location.origin && files.includes(pathname))
    event.respondWith(answer(event, pathname));
});

export {};

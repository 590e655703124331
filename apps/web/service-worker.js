/* global BUILD -- the build puts its id and its list of files in front of this text */

// Copies of the workbench under other paths of the same host keep caches of their own.
const PREFIX = `pincer ${self.registration.scope} `;
const CACHE = PREFIX + BUILD.id;

self.addEventListener('install', (event) => {
  const requests = BUILD.files.map((file) => new Request(file, { cache: 'no-cache' }));
  event.waitUntil(caches.open(CACHE).then((cache) => cache.addAll(requests)));
});

// A new build becomes active only once no tab shows an older one, whose files can then go.
self.addEventListener('activate', (event) => {
  event.waitUntil(dropOlderBuilds().then(() => self.clients.claim()));
});

self.addEventListener('fetch', (event) => {
  const { request } = event;
  if (request.method !== 'GET' || !request.url.startsWith(self.registration.scope)) return;
  const isSheet = /\.(md|markdown)$/i.test(new URL(request.url).pathname);
  event.respondWith(request.mode === 'navigate' ? page(request) : isSheet ? sheet(request) : file(request));
});

async function dropOlderBuilds() {
  const older = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE);
  await Promise.all(older.map((name) => caches.delete(name)));
}

/** The page comes from the network where there is one, so that a new build shows at once. */
async function page(request) {
  try {
    return await fetch(request);
  } catch {
    const name = new URL(request.url).pathname.endsWith('/embed.html') ? 'embed.html' : './';
    return (await caches.match(name, { cacheName: CACHE, ignoreVary: true })) ?? Response.error();
  }
}

/** So does a sheet, which its lecturer may have changed. The last one that came serves without a network. */
async function sheet(request) {
  const cache = await caches.open(CACHE);
  try {
    const response = await fetch(request);
    if (response.ok) cache.put(request, response.clone()).catch(() => undefined);
    return response;
  } catch {
    return (await cache.match(request, { ignoreVary: true })) ?? Response.error();
  }
}

async function file(request) {
  const kept = await caches.match(request, { cacheName: CACHE, ignoreVary: true });
  if (!kept || request.destination !== 'worker') return kept ?? fetch(request);
  // If the host has begun to isolate the page since this copy was made, a worker starts only with this header.
  const headers = new Headers(kept.headers);
  headers.set('Cross-Origin-Embedder-Policy', 'require-corp');
  return new Response(kept.body, { headers });
}

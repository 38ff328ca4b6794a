// Keeps one whole build for use offline. The build puts VERSION and FILES before this text.

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const scope = new URL(worker.registration.scope);
// Several copies of the site may share an origin.
const OWN_CACHES = `lotwise ${scope.pathname} `;
const CACHE = OWN_CACHES + VERSION;

/** @param {ArrayBuffer} bytes */
async function hashOf(bytes) {
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", bytes));
  return Array.from(digest, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

/**
 * Fails while the host still has another build's file, and the browser tries again later.
 * @param {string} name
 * @returns {Promise<[string, Response]>}
 */
async function fetchExactly(name) {
  for (const cache of /** @type {const} */ (["no-cache", "reload"])) {
    const response = await fetch(name, { cache });
    const bytes = await response.arrayBuffer();
    if ((await hashOf(bytes)) === FILES[name]) {
      // A page cannot be served from a response that was redirected.
      return [name, new Response(bytes, { headers: response.headers })];
    }
  }
  throw new Error(`${name} is not of this build`);
}

async function storeBuild() {
  const files = await Promise.all(Object.keys(FILES).map(fetchExactly));
  const cache = await caches.open(CACHE);
  await Promise.all(files.map(([name, response]) => cache.put(name, response)));
}

async function takeOver() {
  const older = (await caches.keys()).filter((name) => name.startsWith(OWN_CACHES) && name !== CACHE);
  await Promise.all(older.map((name) => caches.delete(name)));
  await worker.clients.claim();
}

/**
 * @param {string} name
 * @param {Request} request
 */
async function serve(name, request) {
  return (await caches.match(name, { cacheName: CACHE, ignoreVary: true })) ?? fetch(request);
}

worker.addEventListener("install", (event) => event.waitUntil(storeBuild()));
worker.addEventListener("activate", (event) => event.waitUntil(takeOver()));
// A new build waits until the user asks for it, or until every tab is closed.
worker.addEventListener("message", () => worker.skipWaiting());

worker.addEventListener("fetch", (event) => {
  const url = new URL(event.request.url);
  const name = url.pathname.slice(scope.pathname.length) || "index.html";
  if (url.origin !== scope.origin) {
    // The page's security policy does not reach its workers.
    event.respondWith(Response.error());
  } else if (url.pathname.startsWith(scope.pathname) && Object.hasOwn(FILES, name)) {
    event.respondWith(serve(name, event.request));
  }
});

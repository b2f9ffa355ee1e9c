// Keeps one whole build for use offline. `cargo xtask dist` fills in the first constant.

/** @type {{folder: string, files: Record<string, string>}} The files' names, with their hashes. */
const BUILD = { folder: "", files: {} };

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (globalThis));
const { scope } = worker.registration;
const PREFIX = `motorbench ${scope} `;
const CACHE = PREFIX + BUILD.folder;

/** Fails, and is tried again at the next visit, unless the server has all of this build. */
async function install() {
  const page = await fetch(scope, { cache: "reload" });
  if (!(await page.clone().text()).includes(BUILD.folder)) throw new Error("The server has another build");
  // After a step back to an older build, its cache has to become the newest again.
  await caches.delete(CACHE);
  const cache = await caches.open(CACHE);
  const cacheMode = (/** @type {string} */ name) => (name.startsWith(BUILD.folder) ? "default" : "reload");
  await cache.addAll(
    Object.entries(BUILD.files).map(([name, integrity]) => new Request(name, { integrity, cache: cacheMode(name) })),
  );
  await cache.put(scope, page);
}

/** An older build stays while a tab may run it: that tab needs its own worker again after a crash. */
async function tidy() {
  const tabs = await worker.clients.matchAll({ includeUncontrolled: true });
  if (tabs.filter((tab) => tab.url.startsWith(scope)).length > 1) return;
  const names = await caches.keys();
  const older = names.slice(0, Math.max(0, names.indexOf(CACHE))).filter((name) => name.startsWith(PREFIX));
  await Promise.all(older.map((name) => caches.delete(name)));
}

/** @param {Request} request */
async function respond(request) {
  const address = request.url.split(/[?#]/)[0].replace(/\/index\.html$/, "/");
  const own = await caches.match(address, { cacheName: CACHE, ignoreVary: true });
  return own ?? (await caches.match(address, { ignoreVary: true })) ?? fetch(request);
}

worker.addEventListener("install", (event) => event.waitUntil(install()));
worker.addEventListener("activate", (event) => event.waitUntil(worker.clients.claim()));
worker.addEventListener("message", (event) => event.waitUntil(event.data === "tidy" ? tidy() : worker.skipWaiting()));
worker.addEventListener("fetch", (event) => {
  if (event.request.method === "GET" && event.request.url.startsWith(scope)) event.respondWith(respond(event.request));
});

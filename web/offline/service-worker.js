// Keeps one whole version of the site, and serves it with or without a network. Disk images never pass through it.

/* global SITE */
importScripts("offline-files.js");

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const { scope } = worker.registration;
// Several copies of the site may share an origin, and with it the caches.
const PREFIX = `diskloupe ${scope} `;
const CACHE = PREFIX + SITE.version;

/** Fails on a file from another version, so that a site which is half uploaded is never kept. */
async function install() {
  const cache = await caches.open(CACHE);
  const keep = async (/** @type {[string, string]} */ [name, digest]) => {
    // Some hosts add to every page that they serve.
    const response = await fetch(name, { cache: "no-cache", integrity: name.endsWith(".html") ? "" : digest });
    if (!response.ok) throw new Error(`${name}: error ${response.status}`);
    // A browser refuses a page whose response was redirected, but not a copy of it.
    await cache.put(name, new Response(response.body, response));
  };
  await Promise.all(Object.entries(SITE.files).map(keep));
}

async function forgetOtherVersions() {
  const stale = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE);
  await Promise.all(stale.map((name) => caches.delete(name)));
}

worker.addEventListener("install", (event) => event.waitUntil(install()));
worker.addEventListener("activate", (event) => event.waitUntil(forgetOtherVersions()));
worker.addEventListener("message", () => worker.skipWaiting());

worker.addEventListener("fetch", (event) => {
  const { request } = event;
  const name = request.url.slice(scope.length).replace(/[?#].*/, "") || "index.html";
  if (request.method !== "GET" || !request.url.startsWith(scope) || !Object.hasOwn(SITE.files, name)) return;
  event.respondWith(caches.match(name, { cacheName: CACHE, ignoreVary: true }).then((kept) => kept ?? fetch(request)));
});

// A service worker: without a signal, the driver's page opens from the copy that it has kept.

/** Milliseconds. A weak signal can hold a request for minutes. */
const PATIENCE = 4000;

/** @param {Request} request */
async function freshOrKept(request) {
  const kept = await caches.match(request, { ignoreVary: true });
  const fresh = fetch(request);
  if (!kept) return fresh;
  const timeout = new Promise((resolve) => setTimeout(resolve, PATIENCE, kept));
  const sound = fresh.then((response) => (response.ok ? response : kept)).catch(() => kept);
  return Promise.race([sound, timeout]);
}

addEventListener("fetch", (/** @type {any} */ event) => {
  if (!new URL(event.request.url).pathname.startsWith("/v1/")) event.respondWith(freshOrKept(event.request));
});

// Keeps a copy of the page on the phone. Browsers allow that only under HTTPS, and on localhost.

const WORKER = "/console/driver/worker.js";

export async function keepPageForOffline() {
  if (!("serviceWorker" in navigator)) return;
  const policy = globalThis.trustedTypes?.createPolicy("worker", {
    createScriptURL: (/** @type {string} */ url) => url,
  });
  await navigator.serviceWorker.register(policy?.createScriptURL(WORKER) ?? WORKER, { scope: "/driver" });
}

// Installs the service worker, and changes version only before the app starts, when there is no work to lose.

/** On a slow network the kept version starts, and the new one waits for the next visit. */
const CHECK_MS = 1500;
const INSTALL_MS = 15_000;

/** @param {Promise<unknown>} work @param {number} ms */
function within(ms, work) {
  return Promise.race([work, new Promise((done) => setTimeout(done, ms))]);
}

/** @param {EventTarget} target @param {string} name */
function next(target, name) {
  return new Promise((heard) => target.addEventListener(name, heard, { once: true }));
}

/** Says whether a newer version has taken over, so that the page must be loaded again. */
export async function switchToNewVersion() {
  // A page that is not secure has no service workers.
  const workers = navigator.serviceWorker;
  const registration = workers?.controller && (await workers.getRegistration());
  if (!registration) return false;
  await within(CHECK_MS, registration.update().catch(() => {}));
  if (registration.installing) await within(INSTALL_MS, next(registration.installing, "statechange"));
  if (!registration.waiting) return false;
  registration.waiting.postMessage("take over");
  return Boolean(await within(INSTALL_MS, next(workers, "controllerchange")));
}

/** Where the browser refuses, the site still works with a network. */
export function keepForOffline() {
  navigator.serviceWorker?.register("service-worker.js", { updateViaCache: "none" }).catch(() => {});
}

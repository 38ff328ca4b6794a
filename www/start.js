// Starts the page, installs the service worker, and tells the page when a new build waits.

const SERVICE_WORKER = "./service-worker.js";
const HOUR = 3_600_000;

async function startPage() {
  const tag = /** @type {HTMLElement} */ (document.querySelector("script[data-wasm]"));
  const { script = "", wasm } = tag.dataset;
  const { default: start } = await import(script);
  await start({ module_or_path: wasm });
}

/** @param {ServiceWorkerContainer} workers */
async function keepOffline(workers) {
  const offer = () => dispatchEvent(new Event("lotwise-update-waits"));
  let controller = workers.controller;
  let wantsReload = false;
  workers.addEventListener("controllerchange", () => {
    if (wantsReload) location.reload();
    else if (controller) offer();
    controller = workers.controller;
    wantsReload = false;
  });

  const registration = await workers.register(SERVICE_WORKER);
  const offerIfWaiting = () => registration.waiting && workers.controller && offer();
  const watch = () => registration.installing?.addEventListener("statechange", offerIfWaiting);
  registration.addEventListener("updatefound", watch);
  watch();
  offerIfWaiting();
  addEventListener("lotwise-take-update", () => {
    if (!registration.waiting) return location.reload();
    wantsReload = true;
    registration.waiting.postMessage("take over");
  });

  // Or a site that was taken down would hide whatever replaces it at this address.
  const leaveIfGone = async () => {
    const { status } = await fetch(SERVICE_WORKER, { cache: "no-store" });
    if (status === 404 || status === 410) await registration.unregister();
  };
  const lookForUpdate = () => registration.update().catch(leaveIfGone).catch(() => "offline");
  addEventListener("focus", lookForUpdate);
  setInterval(lookForUpdate, HOUR);
  await lookForUpdate();
}

try {
  await startPage();
} catch (error) {
  document.body.textContent = "Lotwise could not be loaded. Check the connection, and reload the page.";
  reportError(error);
}
// Without it, as in a private window or over plain HTTP, the page still works online.
if ("serviceWorker" in navigator) keepOffline(navigator.serviceWorker).catch(console.warn);

export {};

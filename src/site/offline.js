// The page's side of the service worker.

class OfflineCopy {
  static #CHECK_INTERVAL_MS = 60 * 60 * 1000;
  /** @type {ServiceWorkerRegistration | undefined} */
  #registration;

  /** @param {() => void} onStored @param {() => void} onUpdate */
  async watch(onStored, onUpdate) {
    try {
      const workers = navigator.serviceWorker;
      const registration = (this.#registration = await workers.register("./service-worker.js"));
      const follow = () => {
        const [worker, isUpdate] = [registration.installing, registration.active !== null];
        worker?.addEventListener("statechange", () => worker.state === "installed" && isUpdate && onUpdate());
      };
      registration.addEventListener("updatefound", follow);
      follow();
      if (registration.waiting && registration.active) onUpdate();
      setInterval(() => registration.update().catch(() => {}), OfflineCopy.#CHECK_INTERVAL_MS);
      await workers.ready;
      workers.controller?.postMessage("tidy");
      onStored();
    } catch {
      // Plain HTTP, a development server or a strict browser: the page then needs its network.
    }
  }

  /** Resolves once a reload brings the new version. Another tab may have seen to that already. */
  async activate() {
    const worker = this.#registration?.waiting;
    if (!worker) return;
    await new Promise((resolve) => {
      worker.addEventListener("statechange", () => worker.state !== "activating" && resolve(undefined));
      worker.postMessage("activate");
    });
  }
}

Object.assign(globalThis, { offlineCopy: new OfflineCopy() });

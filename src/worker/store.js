// Recordings in IndexedDB, for the worker that writes them and the page that lists them.
// Nothing here blocks, so a slow or full disk cannot delay a keepalive.

/** @typedef {{id: string, started: number, ended: number, bytes: number, title: string, keep: boolean}} Entry */

class RecordingStore {
  /** Beyond this many bytes, the oldest recording that is not marked to keep goes. */
  limit = 500 * 2 ** 20;
  /** @type {Promise<IDBDatabase> | undefined} */
  #database;
  #writing = 0;

  /** @param {IDBTransactionMode} mode */
  async #begin(mode) {
    this.#database ??= new Promise((resolve, reject) => {
      const opening = indexedDB.open("motorbench", 1);
      opening.onupgradeneeded = () => {
        opening.result.createObjectStore("recordings", { keyPath: "id" });
        opening.result.createObjectStore("parts");
      };
      opening.onsuccess = () => resolve(opening.result);
      opening.onerror = () => reject(opening.error);
    });
    const transaction = (await this.#database).transaction(["recordings", "parts"], mode, { durability: "relaxed" });
    const done = new Promise((resolve, reject) => {
      transaction.oncomplete = resolve;
      transaction.onabort = () => reject(transaction.error);
    });
    return { recordings: transaction.objectStore("recordings"), parts: transaction.objectStore("parts"), done };
  }

  /** @param {string} id */
  static #partsOf(id) {
    return IDBKeyRange.bound([id, 0], [id, Infinity]);
  }

  /**
   * Fails if the storage is forbidden, full, or too slow to keep up.
   * @param {string} id @param {string} title @param {Uint8Array} bytes
   */
  async append(id, title, bytes) {
    if (this.#writing > 50) throw new Error("The storage does not keep up");
    this.#writing++;
    try {
      const { recordings, parts, done } = await this.#begin("readwrite");
      const listing = recordings.getAll();
      listing.onsuccess = () => {
        /** @type {Entry[]} */
        const all = listing.result.sort((a, b) => a.started - b.started);
        const entry = all.find((other) => other.id === id) ?? { id, started: Date.now(), bytes: 0, keep: false };
        let total = all.reduce((sum, other) => sum + other.bytes, bytes.length);
        for (const old of all.filter((other) => !other.keep && other.id !== id)) {
          if (total <= this.limit) break;
          total -= old.bytes;
          recordings.delete(old.id);
          parts.delete(RecordingStore.#partsOf(old.id));
        }
        if (total > this.limit) return recordings.transaction.abort();
        parts.put(bytes, [id, entry.bytes]);
        recordings.put({ ...entry, title, ended: Date.now(), bytes: entry.bytes + bytes.length });
      };
      await done;
    } finally {
      this.#writing--;
    }
  }

  /** @returns {Promise<string>} The entries as JSON. */
  async list() {
    const { recordings, done } = await this.#begin("readonly");
    const listing = recordings.getAll();
    await done;
    return JSON.stringify(listing.result);
  }

  /** @param {string} id @param {Uint8Array<ArrayBuffer>} header @returns {Promise<Blob>} */
  async read(id, header) {
    const { parts, done } = await this.#begin("readonly");
    const reading = parts.getAll(RecordingStore.#partsOf(id));
    await done;
    return new Blob([header, ...reading.result]);
  }

  /** @param {string} id @param {boolean} keep */
  async keep(id, keep) {
    const { recordings, done } = await this.#begin("readwrite");
    const reading = recordings.get(id);
    reading.onsuccess = () => reading.result && recordings.put({ ...reading.result, keep });
    await done;
  }

  /** @param {string} id */
  async remove(id) {
    const { recordings, parts, done } = await this.#begin("readwrite");
    recordings.delete(id);
    parts.delete(RecordingStore.#partsOf(id));
    await done;
  }
}

Object.assign(globalThis, { recordingStore: new RecordingStore() });

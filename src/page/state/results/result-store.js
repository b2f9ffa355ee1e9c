// Results in IndexedDB. Each is there twice, by its ID: whole, and as its label alone for the list.

class ResultStore {
  /** @type {Promise<IDBDatabase> | undefined} */
  #database;

  /**
   * @template T
   * @param {IDBTransactionMode} mode
   * @param {(labels: IDBObjectStore, wholes: IDBObjectStore) => IDBRequest<T>} work
   * @returns {Promise<T>} The request's result, once all of the work is done.
   */
  async #transact(mode, work) {
    this.#database ??= new Promise((resolve, reject) => {
      const opening = indexedDB.open("motorbench-results", 1);
      opening.onupgradeneeded = () => ["labels", "results"].forEach((name) => opening.result.createObjectStore(name));
      // The browser closes it when the user clears the site's data. The next result opens it again.
      opening.onsuccess = () => resolve(Object.assign(opening.result, { onclose: () => (this.#database = undefined) }));
      opening.onerror = () => {
        this.#database = undefined;
        reject(opening.error);
      };
    });
    const transaction = (await this.#database).transaction(["labels", "results"], mode);
    const request = work(transaction.objectStore("labels"), transaction.objectStore("results"));
    return new Promise((resolve, reject) => {
      transaction.oncomplete = () => resolve(request.result);
      transaction.onabort = () => reject(transaction.error);
    });
  }

  /** @returns {Promise<string[]>} */
  labels() {
    return this.#transact("readonly", (labels) => labels.getAll());
  }

  /** @param {string} id @returns {Promise<string | undefined>} */
  read(id) {
    return this.#transact("readonly", (_, wholes) => wholes.get(id));
  }

  /**
   * Counts here, because other tabs add results too.
   * @param {string} id @param {string} label @param {string} whole @param {number} most
   * @returns {Promise<boolean>} Whether there was room.
   */
  async add(id, label, whole, most) {
    const count = await this.#transact("readwrite", (labels, wholes) => {
      const counting = labels.count();
      counting.onsuccess = () => counting.result < most && labels.put(label, id) && wholes.put(whole, id);
      return counting;
    });
    return count < most;
  }

  /** @param {string} id @param {string} label @returns {Promise<boolean>} Whether the result is there. */
  async relabel(id, label) {
    const count = await this.#transact("readwrite", (labels) => {
      const counting = labels.count(id);
      counting.onsuccess = () => counting.result > 0 && labels.put(label, id);
      return counting;
    });
    return count > 0;
  }

  /** @param {string} id */
  remove(id) {
    return this.#transact("readwrite", (labels, wholes) => labels.delete(id) && wholes.delete(id));
  }
}

Object.assign(globalThis, { resultStore: new ResultStore() });

"""The browser's storage as version 1 of its layouts has it, and what can happen to it."""

import contextlib
import itertools
import json
from collections.abc import Iterable, Iterator
from typing import Any

from .desk import Desk
from .waiting import wait_for

_PUT = """([name, stores, rows]) => new Promise((done, fail) => {
    const opening = indexedDB.open(name, 1);
    opening.onupgradeneeded = () => stores.forEach(store => opening.result.createObjectStore(...store));
    opening.onsuccess = () => {
        const transaction = opening.result.transaction(stores.map(([store]) => store), 'readwrite');
        for (const [store, value, key] of JSON.parse(rows))
            transaction.objectStore(store).put(store === 'parts' ? Uint8Array.fromHex(value) : value, key);
        transaction.oncomplete = () => done(opening.result.close());
        transaction.onabort = () => fail(transaction.error);
    };
})"""
_ENTRIES = """() => new Promise(done => {
    const opening = indexedDB.open('motorbench');
    opening.onupgradeneeded = () => { opening.transaction.abort(); done([]); };
    opening.onsuccess = () => {
        const all = opening.result.transaction('recordings').objectStore('recordings').getAll();
        all.onsuccess = () => { opening.result.close(); done(all.result); };
    };
})"""
# A transaction waits for the writes that began before it, and holds up those that begin after it.
_QUEUE_FOR_RESULTS = """() => new Promise(done => {
    const opening = indexedDB.open('motorbench-results');
    opening.onsuccess = () => {
        const store = opening.result.transaction('labels').objectStore('labels');
        const stay = () => { if (window.holdsResults) store.count().onsuccess = stay; };
        store.count().onsuccess = () => done(stay());
        opening.result.close();
    };
})"""
# Posts chunks to a viewer's page as the relay's worker does: a status of zeros, a length, the bytes.
_FEED = """async url => {
    const file = new Uint8Array(await (await fetch(url)).arrayBuffer()), view = new DataView(file.buffer);
    for (let from = 0, to = 0; from < file.length; from = to) {
        while (to < file.length && to - from < 60000) to += 12 + view.getUint32(to + 4, true);
        const length = to - from, message = new Uint8Array(6 + length);
        message.set([0, 0, 0, length & 127 | 128, length >> 7 & 127 | 128, length >> 14]);
        message.set(file.subarray(from, to), 6);
        const taken = new Promise(resolve => addEventListener('message', resolve, { once: true }));
        postMessage(message);
        await taken;
    }
}"""


def put_results(desk: Desk, entries: Iterable[tuple[str, str, str]]) -> None:
    """Each is an ID, the text of its label, and the text of all of it."""
    rows = [row for key, label, whole in entries for row in (["labels", label, key], ["results", whole, key])]
    desk.page.evaluate(_PUT, ["motorbench-results", [["labels"], ["results"]], json.dumps(rows)])


def wait_for_results(desk: Desk) -> None:
    """Until the page's writes have ended. A test can leave the page sooner than any user."""
    desk.page.evaluate(_QUEUE_FOR_RESULTS)


@contextlib.contextmanager
def slow_results(desk: Desk) -> Iterator[None]:
    """Meanwhile no write of a result ends, as on a slow disk."""
    desk.page.evaluate("window.holdsResults = true")
    wait_for_results(desk)
    yield
    desk.page.evaluate("window.holdsResults = false")
    wait_for_results(desk)


def put_recording(desk: Desk, name: str, chunks: Iterable[bytes], **entry: object) -> None:
    rows: list[list[object]] = []
    size = 0
    for chunk in chunks:
        rows.append(["parts", chunk.hex(), [name, size]])
        size += len(chunk)
    usual = {"id": name, "started": 0, "ended": 0, "bytes": size, "title": name, "keep": False}
    rows.append(["recordings", usual | entry])
    stores = [["recordings", {"keyPath": "id"}], ["parts"]]
    desk.page.evaluate(_PUT, ["motorbench", stores, json.dumps(rows)])


def recordings(desk: Desk) -> list[dict[str, Any]]:
    return sorted(desk.page.evaluate(_ENTRIES), key=lambda entry: entry["started"])


def stored_bytes(desk: Desk) -> int:
    return sum(int(entry["bytes"]) for entry in recordings(desk))


def clear(desk: Desk) -> None:
    """As the user does with the site's data."""
    desk.clear_storage("indexeddb,local_storage")


def watch_call(desk: Desk, relay: str, chunks: Iterable[bytes]) -> None:
    """Makes the page a viewer that has got and stored these chunks, in far less than their time."""
    desk.page.goto(f"{desk.site.url}?relay={relay}#watch={'0' * 32}")
    desk.expect_text("Nobody is sharing")
    rest, fed = iter(chunks), 0

    def is_stored() -> bool:
        return stored_bytes(desk) == fed

    # At once, it would come faster than any relay sends it and than the storage takes it.
    while batch := b"".join(itertools.islice(rest, 10_000)):
        desk.site.offer("call", batch)
        desk.worker().evaluate(_FEED, f"{desk.site.url}call")
        fed += len(batch)
        wait_for(is_stored, "the call to be stored", 60)

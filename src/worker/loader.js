// Trunk gives the worker's files no content hash. The page passes its build ID as the query, so a
// cache cannot pair it with the files of another build.
importScripts(`./store.js${location.search}`, `./worker.js${location.search}`);
// @ts-expect-error: the script above defines it.
wasm_bindgen({ module_or_path: `./worker_bg.wasm${location.search}` }).catch(reportError);

importScripts("./streams.js", "./worker.js");
// @ts-expect-error: the script above defines it.
wasm_bindgen({ module_or_path: "./worker_bg.wasm" }).catch(reportError);

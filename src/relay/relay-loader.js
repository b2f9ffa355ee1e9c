// Messages that come while the code is loading wait here, until it has set its own handler.

/** @type {unknown[]} */
const earlyMessages = [];
onmessage = ({ data }) => earlyMessages.push(data);
importScripts("./relay.js");
// @ts-expect-error: the script above defines it.
wasm_bindgen({ module_or_path: "./relay_bg.wasm" })
  .then(() => earlyMessages.splice(0).forEach((data) => dispatchEvent(new MessageEvent("message", { data }))))
  .catch(reportError);

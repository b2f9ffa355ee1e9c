// Answers each message in turn: with bytes, or with the name of what went wrong.

importScripts("./reader.js");
/** @type {any} */
// @ts-expect-error: the script above defines it.
const reader = wasm_bindgen;
const readerLoaded = reader({ module_or_path: "./reader_bg.wasm" }).then(() => true, () => false);

/** @param {Blob | Uint8Array} question @returns {Promise<Uint8Array | string>} */
async function answer(question) {
  if (!(await readerLoaded)) return "not loaded";
  if (question instanceof Uint8Array) return reader.import_run(question);
  const content = await question.arrayBuffer().catch(() => null);
  return content ? reader.open_file(new Uint8Array(content)) : "unreadable";
}

let lastAnswer = Promise.resolve();
addEventListener("message", ({ data }) => {
  lastAnswer = lastAnswer.then(async () => postMessage(await answer(data).catch(() => "failed")));
});

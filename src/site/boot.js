// Starts the page. The Content-Security-Policy allows no inline script.

const CODE = new URL("page_bg.wasm", import.meta.url);

/** The offline copy is quick as it is. Otherwise, this script shows whether the server compresses. */
function arrivesSlowly() {
  const [own] = /** @type {PerformanceResourceTiming[]} */ (performance.getEntriesByName(import.meta.url));
  return !navigator.serviceWorker?.controller && own?.encodedBodySize === own?.decodedBodySize;
}

async function compilePacked() {
  const code = (await fetch(`${CODE}.gz`)).body?.pipeThrough(new DecompressionStream("gzip"));
  return WebAssembly.compileStreaming(new Response(code, { headers: { "Content-Type": "application/wasm" } }));
}

// This is the first of the deferred scripts, so that the largest download starts early.
const others = new Promise((resolve) => addEventListener("DOMContentLoaded", resolve));
try {
  // A server may lack the packed copy, or have the browser unpack it already.
  const loading = arrivesSlowly() ? compilePacked().catch(() => fetch(CODE)) : fetch(CODE);
  // @ts-expect-error: the build makes this module.
  const [glue, code] = await Promise.all([import("./page.js"), loading, others]);
  const { memory } = await glue.default({ module_or_path: code });
  // For the benchmark.
  Object.assign(globalThis, { pageMemory: memory });
} catch (error) {
  document.getElementById("loading")?.classList.add("failed");
  throw error;
}

// Starts the page. The Content-Security-Policy allows no inline script.

// @ts-expect-error: the build makes this module.
import start from "./page.js";

const notice = document.getElementById("loading");
try {
  const { memory } = await start();
  // For the benchmark.
  Object.assign(globalThis, { pageMemory: memory });
  notice?.remove();
} catch (error) {
  notice?.classList.add("failed");
  throw error;
}

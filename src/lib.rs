//! What runs in the browser: the page, the worker that owns the ports, and the live view's worker.
//!
//! Native builds have only the modules that need no browser, so that those are quick to test.

pub mod page;
pub mod relay;
pub mod site;
#[cfg(target_arch = "wasm32")]
mod store;
pub mod worker;

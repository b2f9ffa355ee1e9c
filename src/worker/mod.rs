//! The worker owns the ports and the timers, so a busy or hidden page cannot delay a frame.

#[cfg(target_arch = "wasm32")]
pub(crate) mod message;
#[cfg(target_arch = "wasm32")]
mod runtime;
#[cfg(target_arch = "wasm32")]
pub(crate) mod scope;
#[cfg(target_arch = "wasm32")]
mod serial;

#[cfg(target_arch = "wasm32")]
pub use runtime::start;

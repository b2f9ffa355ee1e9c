//! The live view's worker. It talks to the broker and does the cryptography, so that no relay can
//! keep the page busy. It knows nothing of ports, and has no line to the worker that owns them.

#[cfg(target_arch = "wasm32")]
mod cipher;
pub mod message;
#[cfg(target_arch = "wasm32")]
mod peer;
#[cfg(target_arch = "wasm32")]
mod runtime;
#[cfg(target_arch = "wasm32")]
mod socket;

#[cfg(target_arch = "wasm32")]
pub use runtime::start;

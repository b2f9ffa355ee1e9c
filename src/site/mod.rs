//! What the page and the worker share: their build, and the browser around them.

#[cfg(target_arch = "wasm32")]
pub(crate) mod browser;

/// The worker's first message is this string. Its others can be decoded only if both ends agree on
/// it.
pub const BUILD_ID: &str = env!("BUILD_ID");

pub fn version() -> String {
    format!("{} ({BUILD_ID})", env!("CARGO_PKG_VERSION"))
}

//! What the page and the worker share, and the page's logic that needs no browser.

pub mod adapter;
pub mod backup;
pub mod bridge;
pub mod clock;
pub mod describe;
pub mod diagnosis;
mod encoding;
pub mod form;
pub mod number;
pub mod recording;
pub mod runs;
pub mod sheet;
pub mod slider;
#[cfg(target_arch = "wasm32")]
pub mod store;
pub mod stored;
pub mod text;
pub mod trend;
#[cfg(target_arch = "wasm32")]
pub mod web;

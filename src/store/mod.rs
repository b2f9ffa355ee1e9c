//! What is too large for the browser's local storage goes into IndexedDB, from the page and from the
//! worker. Nothing here blocks, so a slow or full disk cannot delay a keepalive.

mod archive;
mod database;
pub mod recordings;

pub use archive::{Archive, Progress};
pub use database::{Database, Unavailable};

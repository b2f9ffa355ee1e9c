//! CSV, as spreadsheets write it and as they want it.

mod read;
mod write;

pub use read::{Reader, Row, UnclosedQuote, rows};
pub use write::Dialect;

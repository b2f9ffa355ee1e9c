//! CSV, as spreadsheets write it and as they want it.

mod read;
mod write;

pub use read::{Line, UnclosedQuote, lines};
pub use write::Dialect;

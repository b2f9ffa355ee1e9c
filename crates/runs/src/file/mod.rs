//! Reads a run from a file: a plan that someone wrote, or the log of a test.

mod cell;
mod choice;
mod error;
mod import;
mod joints;
mod order;
mod parts;
mod raw_rows;
mod run_file;
mod selection;
mod sheet;
mod slips;
mod spelling;
mod table;
mod title;
mod unit;

pub use choice::{HiddenRows, Part, Parts, RowChoice};
pub use error::FileError;
pub use import::Import;
pub use joints::{JointLayout, JointsImport};
pub use order::StepsBack;
pub use raw_rows::MOST_ROWS;
pub use run_file::{LARGEST_FILE, LARGEST_WORKBOOK, Question, RunFile};
pub use selection::{Picks, Selection};
pub use sheet::{Hidden, Sheet};
pub use table::Outline;
pub use unit::ColumnUnit;

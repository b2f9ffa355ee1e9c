//! What a support engineer asks for: link health, traffic, recordings, CSV and the report.

mod csv;
mod files;
mod health;
mod library;
mod report;
mod traffic;

pub use csv::{CsvExport, CsvOptions};
pub use files::{OpenRecording, SaveRecording};
pub use health::LineCard;
pub use library::Library;
pub use report::Report;
pub use traffic::Traffic;

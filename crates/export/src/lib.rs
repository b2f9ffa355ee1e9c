//! Files for other people: readings and results as CSV, and the support report.
//!
//! ```
//! use motorbench_export::ReadingsCsv;
//! use motorbench_notation::sheet::Dialect;
//! use motorbench_recording::Recording;
//!
//! let file = std::fs::read("../../tests/fixtures/recording-v1.mbrec")?;
//! let mut recording = Recording::open(file).unwrap();
//! while recording.advance() {}
//!
//! let csv: String = ReadingsCsv::of(&recording, Dialect::Standard).collect();
//! assert!(csv.starts_with("time (s),clock (UTC),port,device,address,name,speed (rpm),"));
//! # Ok::<(), std::io::Error>(())
//! ```

mod readings;
pub mod report;
mod results;
mod time;

pub use readings::ReadingsCsv;
pub use results::{results_csv, tracking_csv};
pub use time::{file_name, utc, utc_time_of_day};

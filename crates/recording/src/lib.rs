//! Recordings of everything on the wire: their format, and their decoding.
//!
//! A [`Conductor`] runs a supervisor and writes chunks. A [`Recording`] takes them, live or from a
//! file. Charts, the traffic view, replay and the exports all read that.
//!
//! ```
//! use motorbench_link::{PortId, Reading};
//! use motorbench_recording::{Recording, Source};
//!
//! let file = std::fs::read("../../tests/fixtures/recording-v1.mbrec")?;
//! let mut recording = Recording::open(file)?;
//! while recording.advance() {}
//!
//! let speed = Source { port: PortId(0), address: 0, reading: Reading::Speed };
//! let points = recording.whole.points(speed, recording.span.unwrap(), 100);
//! let peak = points.into_iter().filter(|point| point.is_finite()).fold(0.0, f64::max);
//! assert_eq!(peak, 6000.0);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod conductor;
mod coverage;
mod filter;
pub mod findings;
pub mod format;
mod history;
mod note;
mod player;
mod recorder;
mod recording;
mod remarks;
pub mod stored;

pub use conductor::{Conductor, Output};
pub use coverage::Gap;
pub use filter::Filter;
pub use format::FileError;
pub use history::{History, Source, Span};
pub use note::{Note, PortNote};
pub use player::{Moment, Player, Row, Said};
pub use recording::{Mark, PortLog, Recording};
pub use remarks::{Corrections, Remarks};

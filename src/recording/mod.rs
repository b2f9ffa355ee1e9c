//! The flight recorder: its file, and everything that is made from one.
//!
//! The worker's [`Recorder`] writes chunks. A [`Tape`] takes them, live or from a file, and the
//! charts, the traffic view, replay and the exports all read that.

pub mod csv;
pub mod format;
mod history;
mod note;
mod player;
mod recorder;
pub mod report;
mod tape;
pub mod traffic;

pub use history::{History, Source, Span};
pub use note::{Corrections, Note, PortNote};
pub use player::{Moment, Row, Said};
pub use recorder::Recorder;
pub use tape::{Gap, Mark, PortLog, Tape};

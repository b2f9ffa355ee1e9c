//! Motorbench's words and numbers, in each of its languages.
//!
//! The crates below this one report errors, notices and units as types. [`describe`] and
//! [`diagnosis`] put those into words, from the [Fluent](https://projectfluent.org) files in
//! `locales`. [`number`] writes numbers as people read them, and [`units`] converts angles and
//! speeds for them.
//!
//! ```
//! use motorbench_link::{Reading, Unit};
//! use motorbench_text::number::Range;
//! use motorbench_text::{Language, describe, t};
//!
//! Language::German.make_current();
//! assert_eq!(t!("port-title", number = 2), "Port 2");
//! assert_eq!(describe::value(Reading::Voltage, Ok(38.5)), "38,5\u{a0}V");
//! assert_eq!(Range::whole(0, 9000, Unit::Rpm).parse("1 500 U/min"), Ok(1500.0));
//! ```

#[doc(hidden)]
pub mod catalogue;
pub mod describe;
pub mod diagnosis;
mod language;
pub mod number;
mod stored;
pub mod units;

pub use catalogue::{label, lookup};
pub use language::Language;

//! One folder for each protocol, and their list. Only these name a family.
//!
//! A family implements the traits of [`driver`](crate::driver), and knows neither the list nor any
//! other family. The exceptions are `sinus`, which the SLS and the SLR share, and `geared`, which the GDZ
//! and the ODrive-style drivers share.

mod census;
pub mod configuration;
mod detail;
mod enums;
pub mod gdz;
pub mod geared;
pub mod gim;
mod list;
mod mit;
pub mod odrive;
mod plug;
mod profile;
pub mod sinus;
pub mod slr;
mod sls;
pub mod spc2200;

pub(crate) use census::{Census, Greeting, Verdict};
pub use census::{Protocol, Unusable};
pub use list::{Asked, Command, Detail, Family, Heard, Notice, Register};
pub(crate) use plug::AnyDriver;
pub use plug::Observer;
pub use profile::{Found, Profile};

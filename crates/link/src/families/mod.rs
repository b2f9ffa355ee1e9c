//! One folder for each protocol, and their list. Only these name a family.
//!
//! A family implements the traits of [`driver`](crate::driver), and knows neither the list nor any
//! other family. The exception is `sinus`, which is what the SLS and the SLR share.

mod enums;
pub mod gim;
mod list;
mod plug;
mod profile;
pub mod sinus;
pub mod slr;
mod sls;
pub mod spc2200;

pub use list::{Asked, Command, Detail, Family, Heard, Notice, Register};
pub(crate) use plug::AnyDriver;
pub use plug::Observer;
pub use profile::{Found, Profile};

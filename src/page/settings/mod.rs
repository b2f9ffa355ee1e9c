//! Settings that every device has.

mod dialect;
mod line;

pub use dialect::DialectChoice;
pub use line::{AddressField, RateSetting};

//! What only the GDZ and the ODrive-style drivers have.

mod notes;
mod ratio;
mod service;
mod tuning;

pub use notes::Notes;
pub use ratio::{GearQuestion, GearSetting};
pub use service::Service;
pub use tuning::Gains;

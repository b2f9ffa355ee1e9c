//! The parts from which each device's dashboard is put together.

mod chart;
mod drive;
mod events;
mod faults;
mod line;
mod readings;

pub use chart::Chart;
pub use drive::{ArmButton, Feedback, KeepDriving, StateBadge, StopNote};
pub use events::{Events, local_time, time_of_day};
pub use faults::Faults;
pub use line::{AddressField, DemoCard, LineCard, RateSetting};
pub use readings::Readings;

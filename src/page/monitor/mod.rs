//! What a device is doing: readings, faults, events and charts.

mod charts;
mod demo;
mod events;
mod faults;
mod lanes;
mod marks;
mod readings;

pub use charts::Charts;
pub use demo::DemoCard;
pub use events::Events;
pub use faults::Faults;
pub use lanes::Lanes;
pub use readings::Readings;

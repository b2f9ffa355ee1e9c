//! Controls that know nothing of motors.

mod choice;
mod confirm;
mod field;
mod file;
mod graph;
mod id;
mod layout;
mod problem;
mod setpoint;
mod table;
mod time;

pub use choice::{Checkbox, Choice};
pub use confirm::Confirm;
pub use field::NumberField;
pub use file::{OpenFile, PickFile, copy_to_clipboard, download, download_parts};
pub use graph::{Curve, Figure, Graph, Lane};
pub use layout::{Card, Fact, Fold, ProgressBar, reveal};
pub use problem::ProblemNote;
pub use setpoint::Setpoint;
pub use table::TextTable;
pub use time::{local_time, time_of_day};

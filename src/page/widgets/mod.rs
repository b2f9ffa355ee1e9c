//! Controls that know nothing of motors.

mod button;
mod choice;
mod confirm;
mod entries;
mod field;
mod file;
mod gate;
mod graph;
mod hideaway;
mod hindrance;
mod icon;
mod id;
mod layout;
mod left_over;
mod note;
mod scope;
mod setpoint;
mod table;
mod time;

pub use button::Button;
pub use choice::{Checkbox, Choice};
pub use confirm::Confirm;
pub use entries::{Entries, Entry};
pub use field::NumberField;
pub use file::{
    OpenFile, PickFile, Unread, copy_to_clipboard, download, download_parts, with_byte_order_mark,
};
pub use gate::Gate;
pub use graph::{Curve, Figure, Graph};
pub use hideaway::Hideaway;
pub use hindrance::Hindrance;
pub use icon::Icon;
pub use layout::{Card, DeviceTitle, Fact, Fold, ProgressBar, element, focus, reveal, revealed};
pub use left_over::{LeftOver, Offer};
pub use note::{Note, NoteWhile};
pub use scope::{DeviceScope, InnerScope, ScreenScope, SeparateScope};
pub use setpoint::Setpoint;
pub use table::TextTable;
pub use time::{iso_time, local_time, short_time, time_of_day};

//! Setting a machine's joints up.

mod adding;
mod joint;
mod name;
mod pose;
mod setup;

pub use joint::JointSettings;
pub use pose::PoseNote;
pub use setup::{ElsewhereNote, SetupSettings};

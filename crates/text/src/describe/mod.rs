//! Puts the types of the crates below into words.

mod backup;
pub mod configuration;
mod evidence;
mod families;
mod field;
pub mod finding;
mod hardware;
pub mod joint;
mod name;
mod notice;
mod reading;
mod recording;
pub mod results;
pub mod run;
pub mod run_file;
mod state;
mod tone;
pub mod traffic;
mod write;

pub use backup::{backup_error, comparison};
pub use families::slr::sensor;
pub use families::{
    firmware, geared, gim, identity, port_settings, register, register_name, register_value,
    silence_of_family, sinus, unconfirmed,
};
pub use field::{as_in_link, number_error, remedy};
pub(crate) use hardware::FTDI;
pub use hardware::{adapter, device};
pub use name::{DeviceName, PortName, place};
pub use notice::{notice, refusal};
pub use reading::{absence, reading, value};
pub use recording::{gap, note, recording_error};
pub use state::{drive_state, fault, keepalive_gap, severity, stop_reason};
pub use tone::Tone;

//! The words that belong to one family of devices.

pub mod gim;
pub mod sinus;
pub mod slr;
mod sls;
mod spc2200;

use motorbench_link::{Address, Asked, Detail, Family, Notice, Profile, Register};
use motorbench_recording::PortNote;

use super::Tone;
use crate::diagnosis::Problem;
use crate::t;

pub(super) fn notice(notice: &Notice) -> (String, Tone) {
    match *notice {
        Notice::Sinus(own) => sinus::notice(own),
        Notice::Spc2200(own) => spc2200::notice(own),
        Notice::Gim(own) => gim::notice(own),
        _ => (format!("{notice:?}"), Tone::Warning),
    }
}

pub(super) fn request(asked: Asked) -> String {
    match asked {
        Asked::Sinus(own) => sinus::request(own),
        Asked::Spc2200(own) => spc2200::request(own),
        Asked::Gim(own) => t!("traffic-to", address = own.0, what = gim::request(own.1)),
        Asked::Other => t!("traffic-other").into(),
    }
}

/// A reply with a result code that is no success.
pub(super) fn declined(family: Option<Family>, code: u8) -> String {
    match family {
        Some(Family::Gim) => gim::declined(code),
        _ => t!("traffic-rejected").into(),
    }
}

/// The controller that has a register, the register's name, and its value.
pub fn register(address: Address, register: Register, value: Option<f64>) -> [String; 3] {
    let Register::Gim(own) = register;
    let value = value.map_or_else(|| "–".into(), |value| gim::register_value(own, value));
    [t!("gim-driver", id = address), gim::register(own).into(), value]
}

/// Why a controller does not answer, where its family knows more than the line does.
pub fn silence_of_family(detail: &Detail) -> Option<Problem> {
    if let Detail::Gim(bus) = detail { gim::silence(bus) } else { None }
}

/// What the readings rest on that no option of the command has confirmed.
pub fn unconfirmed(profile: &Profile, has_named_sensors: bool) -> Option<String> {
    match profile.family {
        Family::Sls if profile.voltage_class.is_none() => Some(t!("cli-no-voltage-class").into()),
        Family::Slr if !has_named_sensors => {
            let [power, external] =
                [profile.sensors.power_module, profile.sensors.external].map(slr::sensor);
            Some(format!(
                "{} {}",
                t!("slr-sensors-assumed", power, external),
                t!("cli-other-sensors")
            ))
        }
        _ => None,
    }
}

/// The settings of a recorded port that belong to its family, each with its label.
pub fn port_settings(note: &PortNote) -> Vec<(&'static str, String)> {
    match note.device {
        Some(Family::Sls) => sls::settings(note),
        Some(Family::Slr) => slr::settings(note),
        Some(Family::Gim) => vec![(t!("gim-via"), gim::via(note.via).into())],
        Some(Family::Spc2200) | None => Vec::new(),
    }
}

//! The words that belong to one family of devices.

pub mod geared;
pub mod gim;
pub mod sinus;
pub mod slr;
mod sls;
mod spc2200;

use motorbench_link::configuration::Item;
use motorbench_link::{Address, Asked, Detail, Family, Notice, Profile, Register};
use motorbench_recording::PortNote;

use super::{Tone, configuration};
use crate::diagnosis::Problem;
use crate::t;

pub(super) fn notice(notice: &Notice) -> (String, Tone) {
    match *notice {
        Notice::Sinus(own) => sinus::notice(own),
        Notice::Spc2200(own) => spc2200::notice(own),
        Notice::Gim(own) => gim::notice(own),
        Notice::Geared(own) => geared::notice(own),
        _ => (format!("{notice:?}"), Tone::Warning),
    }
}

pub(super) fn request(asked: Asked) -> String {
    match asked {
        Asked::Sinus(own) => sinus::request(own),
        Asked::Spc2200(own) => spc2200::request(own),
        Asked::Gim(own) => t!("traffic-to", address = own.0, what = gim::request(own.1)),
        Asked::Geared(own) => t!("traffic-to", address = own.address, what = geared::request(own)),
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
    let value = value.map_or_else(|| "–".into(), |value| register_value(register, value));
    [t!("gim-driver", id = address), register_name(register).into(), value]
}

pub fn register_name(register: Register) -> &'static str {
    match register {
        Register::Gim(own) => gim::register(own),
        Register::Gdz(own) => configuration::item(Item::Gdz(own)),
    }
}

pub fn register_value(register: Register, value: f64) -> String {
    match register {
        Register::Gim(own) => gim::register_value(own, value),
        Register::Gdz(own) => configuration::value(Item::Gdz(own), value),
    }
}

/// A GIM's maker names its versions in hexadecimal.
pub fn firmware(family: Family, version: u32) -> String {
    let version =
        if family == Family::Gim { format!("{version:#04x}") } else { version.to_string() };
    t!("gim-firmware", version)
}

/// The kind of driver and its firmware, where a family tells them.
pub fn identity(detail: &Detail, address: Address) -> Option<String> {
    match detail {
        Detail::Gim(_) => {
            let version = detail.configuration(address)?.firmware?;
            Some(t!("gim-identity", firmware = format!("{version:#04x}")))
        }
        Detail::Geared(bus) => bus.driver(address)?.identity.map(geared::identity),
        _ => None,
    }
}

/// Why a controller does not answer, where its family knows more than the line does.
pub fn silence_of_family(detail: &Detail) -> Option<Problem> {
    match detail {
        Detail::Gim(bus) => gim::silence(bus),
        Detail::Geared(bus) => geared::silence(bus),
        _ => None,
    }
}

/// What the readings rest on that no option of the command has confirmed.
pub fn unconfirmed(profile: &Profile, has_named_sensors: bool) -> Option<String> {
    match profile.family {
        Family::Sls if profile.voltage_class.is_none() => Some(t!("cli-no-voltage-class").into()),
        Family::Gdz | Family::Odrive if profile.gear_ratio.is_none() => {
            Some(t!("cli-no-gear-ratio").into())
        }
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
        Some(Family::Gim | Family::Gdz | Family::Odrive) => {
            let ratio = |&(id, ratio)| {
                (
                    t!("geared-ratio"),
                    format!(
                        "{}: {}",
                        t!("gim-driver", id = id as Address),
                        geared::gear_ratio(ratio)
                    ),
                )
            };
            let via = (t!("gim-via"), gim::via(note.via).into());
            [via].into_iter().chain(note.gear_ratios.iter().map(ratio)).collect()
        }
        Some(Family::Spc2200) | None => Vec::new(),
    }
}

//! The words that belong to one family of devices.

pub mod gim;
pub mod sinus;
pub mod slr;
mod sls;
mod spc2200;

use motorbench_link::{Asked, Family, Notice};
use motorbench_recording::PortNote;

use super::Tone;

/// What a family adds to this crate. The first two give `None` for what is another family's.
struct Wording {
    notice: fn(&Notice) -> Option<(String, Tone)>,
    request: fn(Asked) -> Option<String>,
    /// What the user has said about the port, each with its label.
    settings: fn(&PortNote) -> Vec<(&'static str, String)>,
}

fn wording(family: Family) -> Wording {
    match family {
        Family::Sls => sls::WORDING,
        Family::Slr => slr::WORDING,
        Family::Spc2200 => spc2200::WORDING,
        Family::Gim => gim::WORDING,
    }
}

fn all() -> impl Iterator<Item = Wording> {
    Family::ALL.iter().copied().map(wording)
}

pub(super) fn notice(notice: &Notice) -> (String, Tone) {
    let known = all().find_map(|wording| (wording.notice)(notice));
    known.unwrap_or_else(|| (format!("{notice:?}"), Tone::Warning))
}

pub(super) fn request(asked: Asked) -> Option<String> {
    all().find_map(|wording| (wording.request)(asked))
}

/// The settings of a recorded port that belong to its family, each with its label.
pub fn port_settings(note: &PortNote) -> Vec<(&'static str, String)> {
    note.device.map(|family| (wording(family).settings)(note)).unwrap_or_default()
}

use motorbench_link::spc2200::{Asked, Notice};

use crate::describe::Tone;
use crate::describe::write::write_outcome;
use crate::{number, t};

pub(super) fn notice(notice: Notice) -> (String, Tone) {
    match notice {
        Notice::ScanDone { found: 0 } => (t!("spc2200-scan-empty").into(), Tone::Warning),
        Notice::ScanDone { found } => (t!("spc2200-scan-done", count = found), Tone::Plain),
        Notice::Synchronised => (t!("spc2200-synchronised").into(), Tone::Plain),
        Notice::SetupSent(outcome) => write_outcome(t!("spc2200-setup"), outcome),
        Notice::FrequenciesCrossed => (t!("spc2200-frequencies-crossed").into(), Tone::Warning),
        Notice::TimeoutTooShort { address, armed, needed } => (
            t!("spc2200-timeout-too-short", armed, needed = number::format(needed, 1), address),
            Tone::Warning,
        ),
    }
}

pub(super) fn request(Asked { address, command, step, is_left }: Asked) -> String {
    let what: String = match command {
        0 => t!("traffic-status").into(),
        1 => t!("spc2200-setup").into(),
        2 => t!("traffic-stop").into(),
        3 => {
            let direction = if is_left { t!("spc2200-left") } else { t!("spc2200-right") };
            t!("traffic-drive", step, direction)
        }
        126 => return t!("spc2200-synchronise").into(),
        127 => return t!("traffic-emergency-stop").into(),
        _ => "?".into(),
    };
    t!("traffic-to", address, what)
}

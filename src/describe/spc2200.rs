use motorbench_link::spc2200::Notice;

use super::{Tone, write_outcome};
use crate::number;
use crate::text::spc2200 as t;

pub fn notice(notice: Notice) -> (String, Tone) {
    match notice {
        Notice::ScanDone { found: 0 } => (t::scan_empty().into(), Tone::Warning),
        Notice::ScanDone { found } => (t::scan_done(found), Tone::Plain),
        Notice::Synchronised => (t::synchronised().into(), Tone::Plain),
        Notice::SetupSent(outcome) => write_outcome(t::setup(), outcome),
        Notice::TimeoutTooShort { address, armed, needed } => {
            (t::timeout_too_short(armed, number::format(needed, 1), address), Tone::Warning)
        }
    }
}

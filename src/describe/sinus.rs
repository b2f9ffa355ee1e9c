use motorbench_link::sinus::{Notice, Reset, Write};

use super::{Tone, write_outcome};
use crate::text::sinus as t;

pub fn notice(notice: Notice) -> (String, Tone) {
    match notice {
        Notice::LeftAlone => (t::left_alone().into(), Tone::Warning),
        Notice::NotRetaken => (t::not_retaken().into(), Tone::Warning),
        Notice::IdleDoubted(idle) => (t::idle_doubted(idle.get()), Tone::Danger),
        Notice::Released => (t::released().into(), Tone::Plain),
        Notice::PanelMayBeMissing => (t::panel_missing().into(), Tone::Warning),
        Notice::Wrote(Write::Offset(offset), outcome) => {
            write_outcome(&t::offset_of(offset.get()), outcome)
        }
        Notice::Wrote(Write::Reset(Reset::ClearErrors), outcome) => {
            write_outcome(t::clear_errors(), outcome)
        }
        Notice::Wrote(Write::Reset(Reset::Reboot), outcome) => write_outcome(t::reboot(), outcome),
    }
}

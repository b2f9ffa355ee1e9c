use motorbench_link::Unit;
use motorbench_recording::PortNote;

use crate::number::with_unit;
use crate::t;

pub(super) fn settings(note: &PortNote) -> Vec<(&'static str, String)> {
    let volts = note.voltage_class.map(|class| with_unit(&class.nominal().to_string(), Unit::Volt));
    vec![(t!("sinus-voltage-class"), volts.unwrap_or_else(|| "–".into()))]
}

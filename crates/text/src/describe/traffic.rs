//! Frames in words.

use motorbench_link::{Failure, Family, Heard};
use motorbench_recording::{Filter, Row, Said};

use super::{families, reading, value};
use crate::t;

pub fn filter(filter: Filter) -> &'static str {
    match filter {
        Filter::All => t!("traffic-all"),
        Filter::Sent => t!("traffic-sent"),
        Filter::Received => t!("traffic-received"),
        Filter::Commands => t!("traffic-commands"),
        Filter::Errors => t!("traffic-errors"),
    }
}

pub fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02X}")).collect::<Vec<_>>().join(" ")
}

pub fn meaning(row: &Row) -> String {
    match &row.said {
        Said::Request(asked) => families::request(*asked),
        Said::Reply(None) => t!("traffic-unasked").into(),
        // These have several requests in flight, so the row before does not say who has answered.
        Said::Reply(Some(
            heard @ (Heard::Readings { address, .. } | Heard::Registers { address, .. }),
        )) if matches!(row.family, Some(Family::Gdz | Family::Odrive)) => {
            t!("traffic-from", address, what = reply(row.family, heard))
        }
        Said::Reply(Some(heard)) => reply(row.family, heard),
    }
}

fn reply(family: Option<Family>, heard: &Heard) -> String {
    match heard {
        Heard::Readings { values, faults, .. } if values.is_empty() && faults.is_empty() => {
            t!("traffic-no-fault").into()
        }
        Heard::Readings { values, faults, .. } => {
            let values = values.iter().map(|(quantity, shown)| {
                format!("{} {}", reading(*quantity), value(*quantity, *shown))
            });
            faults
                .iter()
                .map(|fault| fault.code.clone())
                .chain(values)
                .collect::<Vec<_>>()
                .join(", ")
        }
        Heard::Registers { address, values } => {
            let named =
                |&(register, value)| families::register(*address, register, value)[1..].join(" = ");
            values.iter().map(named).collect::<Vec<_>>().join(", ")
        }
        Heard::Acknowledgement => t!("traffic-acknowledged").into(),
        Heard::Answered(address) => t!("traffic-from", address, what = t!("traffic-no-readings")),
        Heard::Doubtful => t!("traffic-doubtful").into(),
        Heard::Declined(code) => families::declined(family, *code),
        Heard::Failed(cause) => failure(*cause).into(),
        Heard::Missed { address, failure: cause, .. } => {
            t!("traffic-to", address, what = failure(*cause))
        }
    }
}

fn failure(failure: Failure) -> &'static str {
    match failure {
        Failure::Silence => t!("traffic-no-reply"),
        Failure::Echo => t!("traffic-only-echo"),
        Failure::Noise => t!("traffic-garbage"),
        Failure::Damaged => t!("traffic-damaged"),
        Failure::Nack | Failure::Adapter => t!("traffic-rejected"),
        Failure::TooShort { .. } | Failure::TooLong { .. } => t!("traffic-wrong-length"),
    }
}

//! Why there is no connection, and what to do about it on this operating system.

use std::ops::RangeInclusive;

use motorbench_link::gim::OtherProtocol;
use motorbench_link::{Failure, Family, Found, Health, Profile};

use crate::adapter::Adapter;
use crate::bridge::OpenError;
use crate::text::{self, connect, failure};

/// An FTDI chip holds a short reply back for 16 ms, and the wire adds a few.
const LATENCY_TIMER_MS: RangeInclusive<f64> = 13.0..=24.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum System {
    Windows,
    Mac,
    Linux,
    Other,
}

impl System {
    pub fn of(user_agent: &str) -> Self {
        let marks = [
            ("Android", Self::Other),
            ("Windows", Self::Windows),
            ("Mac OS", Self::Mac),
            ("Linux", Self::Linux),
        ];
        marks
            .into_iter()
            .find(|(mark, _)| user_agent.contains(mark))
            .map_or(Self::Other, |(_, system)| system)
    }
}

/// A section of `docs/troubleshooting.md`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Topic {
    NoWebSerial,
    NoPort,
    WillNotOpen,
    OtherTab,
    Silence,
    Echo,
    Garbage,
    OtherDevice,
    OtherProtocol,
    Slow,
    Unplugged,
}

/// The anchors, in the order of [`Topic`].
pub const SECTIONS: [&str; 11] = [
    "web-serial-is-not-available",
    "the-port-is-not-listed",
    "the-port-will-not-open",
    "another-tab-has-the-port",
    "nothing-comes-back",
    "only-our-own-bytes-come-back",
    "garbage-or-damaged-replies",
    "another-device-answers",
    "the-gim-speaks-another-protocol",
    "replies-are-slow",
    "the-adapter-was-unplugged",
];

#[derive(Clone, Debug, PartialEq)]
pub struct Problem {
    pub text: String,
    pub topic: Option<Topic>,
}

impl From<String> for Problem {
    fn from(text: String) -> Self {
        Self { text, topic: None }
    }
}

impl Topic {
    pub fn anchor(self) -> &'static str {
        SECTIONS[self as usize]
    }

    pub fn problem(self, text: impl Into<String>) -> Problem {
        Problem { text: text.into(), topic: Some(self) }
    }

    /// What differs between operating systems.
    pub fn remedy(self, system: System) -> Option<&'static str> {
        let system = ["windows", "mac", "linux", "other"][system as usize];
        text::lookup(&format!("remedy.{}.{system}", self.anchor()))
    }
}

pub fn open_error(error: &OpenError) -> Problem {
    match error {
        OpenError::Gone => Topic::NoPort.problem(connect::gone()),
        OpenError::AlreadyOpen => String::from(connect::already_open()).into(),
        OpenError::OtherTab => Topic::OtherTab.problem(connect::other_tab()),
        OpenError::Refused(reason) => Topic::WillNotOpen.problem(connect::refused(reason)),
        OpenError::NoWorker => String::from(connect::no_worker()).into(),
    }
}

pub fn line_failure(cause: Failure, profile: &Profile) -> Problem {
    let is_on_can =
        profile.detect.is_none() && profile.family == Family::Gim && profile.via.is_can();
    let may_be_gim = profile.detect.is_some() || profile.family == Family::Gim;
    let unanswered = |topic: Topic, text: &str| match may_be_gim {
        true => topic.problem(format!("{text} {}", failure::unheard_protocols())),
        false => topic.problem(text),
    };
    match cause {
        Failure::Silence if profile.detect.is_some() => {
            unanswered(Topic::Silence, failure::silence_detecting())
        }
        Failure::Silence | Failure::Echo if is_on_can => {
            unanswered(Topic::Silence, failure::silence_on_can())
        }
        Failure::Silence => unanswered(Topic::Silence, failure::silence()),
        Failure::Adapter => Topic::Silence.problem(failure::adapter()),
        Failure::Echo => unanswered(Topic::Echo, failure::echo()),
        Failure::Noise => Topic::Garbage.problem(failure::noise()),
        Failure::Damaged => Topic::Garbage.problem(failure::damaged()),
        Failure::Nack => Topic::Garbage.problem(failure::nack()),
        Failure::TooShort { length, needed } => {
            Topic::OtherDevice.problem(failure::too_short(length, needed))
        }
        Failure::TooLong { length } => Topic::OtherDevice.problem(failure::too_long(length)),
    }
}

pub fn other_device(found: Found) -> Problem {
    let name = text::label("device", found.family.name());
    let name = found.id.map_or_else(|| name.into(), |id| text::alarm::on_bus(name, id));
    Topic::OtherDevice.problem(failure::other_device(name))
}

pub fn other_protocol(protocol: OtherProtocol) -> Problem {
    Topic::OtherProtocol.problem(text::label("protocol", protocol.name()))
}

pub fn slow_adapter(adapter: Adapter, health: &Health) -> Option<Problem> {
    let is_slow = adapter.is_ftdi() && LATENCY_TIMER_MS.contains(&health.round_trip_ms?);
    is_slow.then(|| Topic::Slow.problem(failure::latency_timer()))
}

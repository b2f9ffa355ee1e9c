//! Why there is no connection, and what to do about it on this operating system.

use std::ops::RangeInclusive;

use motorbench_link::{Failure, Found, Health, Profile, Protocol, Silence, Unusable};
use strum::{IntoStaticStr, VariantArray};

use crate::{describe, label, lookup, t};

/// An FTDI chip holds a short reply back for 16 ms, and the wire adds a few.
const LATENCY_TIMER_MS: RangeInclusive<f64> = 13.0..=24.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, IntoStaticStr)]
#[strum(serialize_all = "lowercase")]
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

/// A section of `docs/users/troubleshooting.md`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, IntoStaticStr, VariantArray)]
pub enum Topic {
    #[strum(serialize = "web-serial-is-not-available")]
    NoWebSerial,
    #[strum(serialize = "the-port-is-not-listed")]
    NoPort,
    #[strum(serialize = "the-port-will-not-open")]
    WillNotOpen,
    #[strum(serialize = "another-tab-has-the-port")]
    OtherTab,
    #[strum(serialize = "nothing-comes-back")]
    Silence,
    #[strum(serialize = "only-our-own-bytes-come-back")]
    Echo,
    #[strum(serialize = "garbage-or-damaged-replies")]
    Garbage,
    #[strum(serialize = "another-device-answers")]
    OtherDevice,
    #[strum(serialize = "the-gim-speaks-another-protocol")]
    OtherProtocol,
    #[strum(serialize = "replies-are-slow")]
    Slow,
    #[strum(serialize = "the-adapter-was-unplugged")]
    Unplugged,
}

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

impl From<&str> for Problem {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

impl Topic {
    pub fn anchor(self) -> &'static str {
        self.into()
    }

    pub fn problem(self, text: impl Into<String>) -> Problem {
        Problem { text: text.into(), topic: Some(self) }
    }

    /// What differs between operating systems.
    pub fn remedy(self, system: System) -> Option<&'static str> {
        let system: &str = system.into();
        lookup(&format!("remedy-{}.{system}", self.anchor()))
    }
}

pub fn silence(silence: Silence, profile: &Profile) -> Problem {
    match silence {
        Silence::OtherDevice(found) => other_device(found),
        Silence::Unusable(why) => Topic::OtherProtocol.problem(unusable(why)),
        Silence::Failure(failure) => line_failure(failure, profile),
    }
}

fn unusable(why: Unusable) -> String {
    let speaker = |protocol: Protocol| label("speaker", protocol.into());
    match why {
        Unusable::Mit => label("protocol", "mit").into(),
        Unusable::Mixed(first, second) => {
            t!("failure-mixed-bus", first = speaker(first), second = speaker(second))
        }
    }
}

fn line_failure(cause: Failure, profile: &Profile) -> Problem {
    let unanswered =
        |topic: Topic, text: &str| match Silence::Failure(cause).may_be_look_alike(profile) {
            true => topic.problem(format!("{text} {}", t!("failure-unheard-protocols"))),
            false => topic.problem(text),
        };
    match cause {
        Failure::Silence | Failure::Echo if profile.is_on_can() => {
            unanswered(Topic::Silence, t!("failure-silence-on-can"))
        }
        Failure::Silence if profile.detect.is_some() => {
            unanswered(Topic::Silence, t!("failure-silence-detecting"))
        }
        Failure::Silence => unanswered(Topic::Silence, t!("failure-silence")),
        Failure::Adapter => Topic::Silence.problem(t!("failure-adapter")),
        Failure::Echo => unanswered(Topic::Echo, t!("failure-echo")),
        Failure::Noise => Topic::Garbage.problem(t!("failure-noise")),
        Failure::Damaged => Topic::Garbage.problem(t!("failure-damaged")),
        Failure::Nack => Topic::Garbage.problem(t!("failure-nack")),
        Failure::TooShort { length, needed } => {
            Topic::OtherDevice.problem(t!("failure-too-short", length, needed))
        }
        Failure::TooLong { length } => Topic::OtherDevice.problem(t!("failure-too-long", length)),
    }
}

fn other_device(found: Found) -> Problem {
    let name = describe::device(found.family);
    let name = found
        .id
        .map_or_else(|| name.into(), |id| t!("alarm-on-bus", device = name, addresses = id));
    Topic::OtherDevice.problem(t!("failure-other-device", device = name))
}

/// `usb` is the adapter's vendor and product ID.
pub fn slow_adapter(usb: Option<[u16; 2]>, health: &Health) -> Option<Problem> {
    let is_slow = matches!(usb, Some([describe::FTDI, _]))
        && LATENCY_TIMER_MS.contains(&health.round_trip_ms?);
    is_slow.then(|| Topic::Slow.problem(t!("failure-latency-timer")))
}

//! What the title of a column means.

use motorbench_link::run::Channel;

use super::spelling::{compact, folded, spaced, words};
use super::unit::ColumnUnit;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Subject {
    Time,
    Setpoint(Channel),
    /// A word such as "target", which leaves open what is set.
    AnySetpoint,
    /// Something that no device takes as a setpoint, such as a voltage.
    Measurement,
    Other,
}

/// How sure the subject is.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(super) enum Wording {
    /// One of the title's words, or its unit, suggests the subject.
    Hint,
    /// The whole title is one of the documented names.
    Plain,
    /// The title is a thrust stand's name for the signal that it sends. The rest is measured.
    ThrustStand,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Stated {
    Nothing,
    Unit(ColumnUnit),
    Unknown,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Meaning {
    pub subject: Subject,
    pub wording: Wording,
    pub unit: Stated,
}

/// Each subject with its plain names, as [`compact`] leaves them, and the words that hint at it.
/// The first that fits counts, so that `pos(t)` is no time.
const VOCABULARY: &[(Subject, &str, &str)] = &[
    (
        Subject::Setpoint(Channel::Speed),
        "speed targetspeed drehzahl solldrehzahl zieldrehzahl",
        "speed vel velocity velocities omega dq qd qdot qvel drehzahl geschwindigkeit",
    ),
    (
        Subject::Setpoint(Channel::Torque),
        "torque targettorque drehmoment solldrehmoment zieldrehmoment",
        "torque trq tau effort moment drehmoment",
    ),
    (
        Subject::Setpoint(Channel::Position),
        "position targetposition sollposition zielposition",
        "position positions pos angle theta phi q qpos j joint winkel lage",
    ),
    (Subject::Setpoint(Channel::Step), "step speedstep fahrstufe", "step fahrstufe"),
    (
        Subject::Setpoint(Channel::Signal),
        "signal servosignal impulsbreite pulsbreite",
        "signal servo esc throttle pwm pulse gas",
    ),
    (Subject::AnySetpoint, "", "setpoint target command cmd demand desired ref reference soll"),
    (
        Subject::Time,
        "time zeit",
        "time t timestamp stamp elapsed clock datetime zeit uhrzeit zeitstempel millis secs seconds",
    ),
    (
        Subject::Measurement,
        "",
        "voltage current power temperature thrust spannung strom leistung temperatur schub",
    ),
];

/// Units that only a measurement has, as [`compact`] leaves them.
const MEASURED_UNITS: [&str; 8] = ["v", "mv", "a", "ma", "w", "kw", "°c", "°f"];

/// Whether a column of this title holds what people have to say about a row.
pub(super) fn is_note(title: &str) -> bool {
    let starts =
        ["note", "comment", "remark", "descr", "notiz", "kommentar", "bemerkung", "hinweis"];
    words(title).iter().any(|word| starts.iter().any(|start| word.starts_with(start)))
}

fn stated(spelling: &str) -> Stated {
    let spelling = compact(spelling);
    match ColumnUnit::spelt(spelling.strip_prefix("in").unwrap_or(&spelling)) {
        Some(unit) => Stated::Unit(unit),
        None if spelling.is_empty() => Stated::Nothing,
        None => Stated::Unknown,
    }
}

/// Whether RCbenchmark or Tyto Robotics' Flight Stand gives its signal this name.
fn is_thrust_stands(name: &str) -> bool {
    name == "escsignal" || name.starts_with("powertrain") && name.ends_with("escthrottle")
}

impl Meaning {
    /// `below` is the title's cell in a row of units.
    pub fn of(title: &str, below: &str) -> Self {
        let mut meaning = Self::named(&folded(title)).unwrap_or_else(|| Self::hinted(title));
        if stated(below) != Stated::Nothing {
            meaning.unit = stated(below);
        }
        meaning.subject = match (meaning.subject, meaning.unit) {
            (Subject::Setpoint(Channel::Speed), Stated::Unit(ColumnUnit::Percent)) => {
                Subject::Setpoint(Channel::SpeedShare)
            }
            // "Joint 1 (rad/s)" is a speed.
            (subject, Stated::Unit(unit))
                if meaning.wording == Wording::Hint && subject != Subject::Time =>
            {
                let channels =
                    [Channel::Speed, Channel::Position, Channel::Torque, Channel::Signal];
                let has_it =
                    |channel: &Channel| unit.factor(ColumnUnit::of_channel(*channel)).is_some();
                let channel =
                    channels.into_iter().find(has_it).filter(|_| unit != ColumnUnit::Millisecond);
                channel.map_or(subject, Subject::Setpoint)
            }
            (subject, _) => subject,
        };
        meaning
    }

    fn named(title: &str) -> Option<Self> {
        let (bare, bracketed) = title.split_once('(').unwrap_or((title, ""));
        let whole = compact(title);
        let bare = compact(bare);
        if is_thrust_stands(&bare) {
            let subject = Subject::Setpoint(Channel::Signal);
            return Some(Self { subject, wording: Wording::ThrustStand, unit: stated(bracketed) });
        }
        VOCABULARY.iter().find_map(|&(subject, names, _)| {
            names.split_terminator(' ').find_map(|name| {
                let unit = stated(whole.strip_prefix(name)?);
                let is_named = unit != Stated::Unknown || bare == name;
                is_named.then_some(Self { subject, wording: Wording::Plain, unit })
            })
        })
    }

    fn hinted(title: &str) -> Self {
        let words = words(title);
        let title = folded(&spaced(title));
        // A setpoint's longer hints also count inside a word, as in "Sollwinkel".
        let is_hinted = |subject: Subject, hint: &str| {
            let is_setpoint = matches!(subject, Subject::Setpoint(_) | Subject::AnySetpoint);
            let is_distinct = hint.len() > 4 || ["soll", "cmd"].contains(&hint);
            words.iter().any(|word| word == hint)
                || is_setpoint && is_distinct && title.contains(hint)
        };
        let hinted = VOCABULARY
            .iter()
            .find(|(subject, _, hints)| hints.split(' ').any(|hint| is_hinted(*subject, hint)));
        // In "vel_rad_s", the unit is the last two words.
        let ending =
            |count: usize| ColumnUnit::spelt(&words[words.len().checked_sub(count)?..].concat());
        let bracketed = title.rsplit_once('(').map(|(_, bracketed)| compact(bracketed));
        let unit = match &bracketed {
            Some(bracketed) => stated(bracketed),
            None => ending(2).or_else(|| ending(1)).map_or(Stated::Nothing, Stated::Unit),
        };
        let subject = match hinted {
            Some((subject, ..)) => *subject,
            None if bracketed.is_some_and(|unit| MEASURED_UNITS.contains(&&*unit)) => {
                Subject::Measurement
            }
            None => Subject::Other,
        };
        Self { subject, wording: Wording::Hint, unit }
    }

    pub fn channel(self) -> Option<Channel> {
        if let Subject::Setpoint(channel) = self.subject { Some(channel) } else { None }
    }
}

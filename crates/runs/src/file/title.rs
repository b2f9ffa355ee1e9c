//! What the title of a column means.

use motorbench_link::run::Channel;

use super::spelling::{compact, folded, spaced, words};
use super::unit::ColumnUnit;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Quantity {
    Time,
    Setpoint(Channel),
    /// A word such as "target", which leaves open what is set.
    AnySetpoint,
    /// Something that no device takes as a setpoint, such as a voltage.
    Measurement,
    Other,
}

/// How surely a title names its quantity.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(super) enum Certainty {
    /// One of the title's words, or its unit, suggests the quantity.
    Hint,
    /// The whole title is one of the documented names.
    Plain,
    /// The title is a thrust stand's name for the signal that it sends. The rest is measured.
    ThrustStand,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum StatedUnit {
    Nothing,
    Unit(ColumnUnit),
    Unknown,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct TitleMeaning {
    pub quantity: Quantity,
    pub certainty: Certainty,
    pub unit: StatedUnit,
}

/// Each quantity with its plain names, as [`compact`] leaves them, and the words that hint at it.
/// The first that fits counts, so that `pos(t)` is no time.
const VOCABULARY: &[(Quantity, &str, &str)] = &[
    (
        Quantity::Setpoint(Channel::Speed),
        "speed targetspeed drehzahl solldrehzahl zieldrehzahl",
        "speed vel velocity velocities omega dq qd qdot qvel drehzahl geschwindigkeit",
    ),
    (
        Quantity::Setpoint(Channel::Torque),
        "torque targettorque drehmoment solldrehmoment zieldrehmoment",
        "torque trq tau effort moment drehmoment",
    ),
    (
        Quantity::Setpoint(Channel::Position),
        "position targetposition sollposition zielposition",
        "position positions pos angle theta phi q qpos j joint winkel lage",
    ),
    (Quantity::Setpoint(Channel::Step), "step speedstep fahrstufe", "step fahrstufe"),
    (
        Quantity::Setpoint(Channel::Signal),
        "signal servosignal impulsbreite pulsbreite",
        "signal servo esc throttle pwm pulse gas",
    ),
    (Quantity::AnySetpoint, "", "setpoint target command cmd demand desired ref reference soll"),
    (
        Quantity::Time,
        "time zeit",
        "time t timestamp stamp elapsed clock datetime zeit uhrzeit zeitstempel millis secs seconds",
    ),
    (
        Quantity::Measurement,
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

fn stated(spelling: &str) -> StatedUnit {
    let spelling = compact(spelling);
    match ColumnUnit::spelt(spelling.strip_prefix("in").unwrap_or(&spelling)) {
        Some(unit) => StatedUnit::Unit(unit),
        None if spelling.is_empty() => StatedUnit::Nothing,
        None => StatedUnit::Unknown,
    }
}

/// Whether RCbenchmark or Tyto Robotics' Flight Stand gives its signal this name.
fn is_thrust_stands(name: &str) -> bool {
    name == "escsignal" || name.starts_with("powertrain") && name.ends_with("escthrottle")
}

impl TitleMeaning {
    /// `below` is the title's cell in a row of units.
    pub fn of(title: &str, below: &str) -> Self {
        let mut meaning = Self::named(&folded(title)).unwrap_or_else(|| Self::hinted(title));
        if stated(below) != StatedUnit::Nothing {
            meaning.unit = stated(below);
        }
        meaning.quantity = match (meaning.quantity, meaning.unit) {
            (Quantity::Setpoint(Channel::Speed), StatedUnit::Unit(ColumnUnit::Percent)) => {
                Quantity::Setpoint(Channel::SpeedShare)
            }
            // "Joint 1 (rad/s)" is a speed.
            (quantity, StatedUnit::Unit(unit))
                if meaning.certainty == Certainty::Hint && quantity != Quantity::Time =>
            {
                let channels =
                    [Channel::Speed, Channel::Position, Channel::Torque, Channel::Signal];
                let has_it =
                    |channel: &Channel| unit.factor(ColumnUnit::of_channel(*channel)).is_some();
                let channel =
                    channels.into_iter().find(has_it).filter(|_| unit != ColumnUnit::Millisecond);
                channel.map_or(quantity, Quantity::Setpoint)
            }
            (quantity, _) => quantity,
        };
        meaning
    }

    fn named(title: &str) -> Option<Self> {
        let (bare, bracketed) = title.split_once('(').unwrap_or((title, ""));
        let whole = compact(title);
        let bare = compact(bare);
        if is_thrust_stands(&bare) {
            let quantity = Quantity::Setpoint(Channel::Signal);
            let unit = stated(bracketed);
            return Some(Self { quantity, certainty: Certainty::ThrustStand, unit });
        }
        VOCABULARY.iter().find_map(|&(quantity, names, _)| {
            names.split_terminator(' ').find_map(|name| {
                let unit = stated(whole.strip_prefix(name)?);
                let is_named = unit != StatedUnit::Unknown || bare == name;
                is_named.then_some(Self { quantity, certainty: Certainty::Plain, unit })
            })
        })
    }

    fn hinted(title: &str) -> Self {
        let words = words(title);
        let title = folded(&spaced(title));
        // A setpoint's longer hints also count inside a word, as in "Sollwinkel".
        let is_hinted = |quantity: Quantity, hint: &str| {
            let is_setpoint = matches!(quantity, Quantity::Setpoint(_) | Quantity::AnySetpoint);
            let is_distinct = hint.len() > 4 || ["soll", "cmd"].contains(&hint);
            words.iter().any(|word| word == hint)
                || is_setpoint && is_distinct && title.contains(hint)
        };
        let hinted = VOCABULARY
            .iter()
            .find(|(quantity, _, hints)| hints.split(' ').any(|hint| is_hinted(*quantity, hint)));
        // In "vel_rad_s", the unit is the last two words.
        let ending =
            |count: usize| ColumnUnit::spelt(&words[words.len().checked_sub(count)?..].concat());
        let bracketed = title.rsplit_once('(').map(|(_, bracketed)| compact(bracketed));
        let unit = match &bracketed {
            Some(bracketed) => stated(bracketed),
            None => ending(2).or_else(|| ending(1)).map_or(StatedUnit::Nothing, StatedUnit::Unit),
        };
        let quantity = match hinted {
            Some((quantity, ..)) => *quantity,
            None if bracketed.is_some_and(|unit| MEASURED_UNITS.contains(&&*unit)) => {
                Quantity::Measurement
            }
            None => Quantity::Other,
        };
        Self { quantity, certainty: Certainty::Hint, unit }
    }

    pub fn channel(self) -> Option<Channel> {
        if let Quantity::Setpoint(channel) = self.quantity { Some(channel) } else { None }
    }
}

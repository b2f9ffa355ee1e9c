use motorbench_link::run::{Channel, EndReason, Flaw, Plan};
use motorbench_link::{Bound, Guard, ServoSignal, Trip, Unit};
use motorbench_runs::{Briefing, Departure, Interruption, Outcome, Shape};

use super::Tone;
use crate::number::{self, with_unit};
use crate::t;
use crate::units::Conversion;

pub fn channel(channel: Channel) -> &'static str {
    match channel {
        Channel::Step => t!("run-speed-step"),
        _ => super::reading(channel.reading()),
    }
}

pub fn shape(shape: Shape) -> &'static str {
    match shape {
        Shape::Staircase => t!("run-staircase"),
        Shape::Ramp => t!("run-ramp"),
        Shape::Step => t!("run-step"),
        Shape::Sine => t!("run-sine"),
        Shape::Hold => t!("run-hold"),
    }
}

/// A setpoint or a limit, as someone may have typed it.
fn digits(value: f64, unit: Unit) -> String {
    Conversion::of(unit).shortest((value * 1e4).round() / 1e4)
}

pub fn amount(value: f64, unit: Unit) -> String {
    with_unit(&digits(value, unit), Conversion::of(unit).unit)
}

pub fn flaw(row: usize, flaw: Flaw, unit: Unit) -> String {
    let cause = match flaw {
        Flaw::TooShort => return t!("run-file-too-short").into(),
        Flaw::TooManyPoints => return t!("run-file-too-many-rows", rows = Plan::MOST_POINTS),
        Flaw::TimeOutOfRange => {
            t!("run-file-time-out-of-range", hours = Plan::LONGEST_SECONDS / 3600.0)
        }
        Flaw::OutOfOrder => t!("run-file-out-of-order").into(),
        Flaw::ThirdAtOneTime => t!("run-file-third").into(),
        Flaw::OutOfRange(range) if range.min.is_infinite() => {
            t!("run-file-above", max = amount(range.max, unit))
        }
        Flaw::OutOfRange(range) if range.max.is_infinite() => {
            t!("run-file-below", min = amount(range.min, unit))
        }
        Flaw::OutOfRange(range) => {
            t!(
                "run-file-out-of-range",
                min = digits(range.min, unit),
                max = amount(range.max, unit)
            )
        }
        Flaw::TooSteep(rate) => t!("run-file-too-steep", rate = amount(rate, unit)),
    };
    t!("run-file-at-row", row, cause)
}

pub fn ending(ending: &EndReason) -> (String, Tone) {
    match ending {
        EndReason::Completed => (t!("run-completed").into(), Tone::Plain),
        EndReason::ByUser => (t!("run-ended-by-user").into(), Tone::Plain),
        EndReason::Stopped => (t!("run-stopped").into(), Tone::Warning),
        EndReason::Fault(fault) => (
            t!("run-fault", title = super::fault(fault, "title"), code = &fault.code),
            Tone::Danger,
        ),
        EndReason::Refused(_) => (t!("run-refused").into(), Tone::Warning),
        EndReason::WithOthers => (t!("run-ended-with-others").into(), Tone::Warning),
        EndReason::StoodStill => (t!("run-stood-still").into(), Tone::Danger),
        EndReason::NotFollowing { channel, planned, measured } => {
            let [planned, measured] = [planned, measured].map(|value| {
                Conversion::of(channel.unit()).amount(*value, channel.reading().decimals())
            });
            (t!("run-not-following", measured, planned), Tone::Danger)
        }
    }
}

/// When and why a run ended early, if it did.
pub fn early_end(outcome: &Outcome) -> Option<String> {
    let reason = outcome.ending.as_ref().filter(|_| outcome.is_partial())?;
    let cause = match outcome.interruption() {
        None => ending(reason).0,
        Some(Interruption::Stop(reason)) => super::stop_reason(*reason).into(),
        Some(Interruption::Unfinished) => t!("results-unfinished").into(),
        Some(Interruption::Guard { trip: tripped, device: None }) => trip(*tripped).0,
        Some(Interruption::Guard { trip: tripped, device: Some(device) }) => {
            format!("{device}: {}", trip(*tripped).0)
        }
    };
    let [elapsed, length] =
        [outcome.elapsed, outcome.plan.seconds()].map(|it| number::format(it, 1));
    Some(t!("results-ended-early", elapsed, length, cause))
}

/// Why an idle signal is probably throttle.
pub fn idle_doubt(idle: ServoSignal, stood_at: ServoSignal) -> String {
    t!("sinus-idle-contradicted", idle = idle.get(), stood = stood_at.get())
}

/// What to know before a run starts, apart from its wait.
pub fn remarks(briefing: &Briefing) -> Vec<String> {
    let mut remarks = briefing.departure.map(departure).unwrap_or_default();
    remarks.extend(briefing.is_turned_round.then(|| t!("run-reversed").into()));
    remarks
}

/// What the user has to confirm about the first setpoint, if anything.
pub fn question(briefing: &Briefing) -> Option<String> {
    briefing.departure.filter(|departure| departure.needs_asking()).map(departure_question)
}

pub fn departure(departure: Departure) -> Vec<String> {
    let Departure { channel, rest, first, reverse } = departure;
    let value = |value| amount(value, channel.unit());
    let away = departure.is_away_from_rest().then(|| match channel {
        Channel::Signal => t!("run-starts-off-idle", first = value(first), idle = value(rest)),
        Channel::Position => t!("run-starts-with-move", rest = value(rest), first = value(first)),
        _ => t!("run-starts-off-rest", first = value(first)),
    });
    let reverse = reverse.map(|lowest| match channel {
        Channel::Signal => t!("run-goes-below-idle", lowest = value(lowest)),
        _ => t!("run-goes-into-reverse", lowest = value(lowest)),
    });
    away.into_iter().chain(reverse).collect()
}

fn departure_question(Departure { channel, rest, first, .. }: Departure) -> String {
    let [first_signal, idle] = [first, rest].map(|value| amount(value, channel.unit()));
    if first < rest {
        t!("run-far-below-idle", first = first_signal, idle)
    } else {
        t!("run-far-above-idle", first = first_signal, idle)
    }
}

fn bound(guard: Guard) -> String {
    let limit = amount(guard.limit, guard.reading.unit());
    let bound = if guard.bound == Bound::Minimum {
        t!("guard-below", limit)
    } else {
        t!("guard-above", limit)
    };
    match guard.hold_ms {
        0 => bound,
        hold => t!("guard-held", bound, time = amount(f64::from(hold) / 1000.0, Unit::Second)),
    }
}

pub fn guard(guard: Guard) -> String {
    let (reading, bound) = (super::reading(guard.reading), bound(guard));
    let rule = if guard.stops {
        t!("guard-stops-if", reading, bound)
    } else {
        t!("guard-warns-if", reading, bound)
    };
    guard.address.map_or(rule.clone(), |address| t!("guard-at-address", address, rule))
}

pub fn trip(Trip { guard, value, ends_run }: Trip) -> (String, Tone) {
    let reading = super::reading(guard.reading);
    let cause = match value {
        // One more decimal than on a tile, or the value might look equal to the limit.
        Some(value) => {
            let value =
                Conversion::of(guard.reading.unit()).amount(value, guard.reading.decimals() + 1);
            if ends_run {
                t!(
                    "guard-beyond-at-end",
                    reading,
                    value,
                    bound = bound(Guard { hold_ms: 0, ..guard })
                )
            } else {
                t!("guard-beyond", reading, value, bound = bound(guard))
            }
        }
        None => t!("guard-stale", reading),
    };
    if guard.stops {
        (t!("guard-tripped", cause), Tone::Danger)
    } else {
        (t!("guard-warned", cause), Tone::Warning)
    }
}

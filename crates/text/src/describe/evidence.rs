//! The measurements behind a finding, as sentences that the reader can check against the chart.

use std::time::Duration;

use motorbench_link::{Instant, Reading, Unit};
use motorbench_recording::findings::{Cause, Evidence, Finding, OperatingPoint};

use super::{reading, value};
use crate::number::{self, with_unit};
use crate::t;

/// In A. Less would be shown as 0.
const LEAST_BRAKING: f64 = 0.1;

/// Gives a moment of the recording as a time of day.
pub type Clock<'a> = &'a dyn Fn(Instant) -> String;

pub(super) fn volts(volts: f64) -> String {
    value(Reading::Voltage, Ok(volts))
}

pub(super) fn amps(amps: f64) -> String {
    value(Reading::CurrentQ, Ok(amps.abs()))
}

pub(super) fn celsius(celsius: f64) -> String {
    value(Reading::Temperature, Ok(celsius))
}

fn speed(rpm: f64) -> String {
    value(Reading::Speed, Ok(rpm))
}

fn seconds(length: Duration) -> String {
    let seconds = length.as_secs_f64();
    let decimals = usize::from(seconds < 10.0) + usize::from(seconds < 0.1);
    with_unit(&number::format(seconds, decimals), Unit::Second)
}

/// All that is known of it, as a list.
fn figures(point: &OperatingPoint) -> Option<String> {
    let step = point.step.map(|step| t!("finding-step", step = value(Reading::Step, Ok(step))));
    let current = point.amps.map(|driving| match driving <= -LEAST_BRAKING {
        true => t!("finding-braking-current", amps = amps(driving)),
        false => amps(driving),
    });
    let known = [point.rpm.map(speed), current, point.volts.map(volts), step];
    Some(Vec::from_iter(known.into_iter().flatten()).join(" / ")).filter(|list| !list.is_empty())
}

pub(super) fn measurements(finding: &Finding, clock: Clock, said: &mut Vec<String>) {
    let time = &clock(finding.at);
    match finding.evidence {
        Evidence::SupplyUnderLoad { before, worst, after, persists, ohms } => {
            said.push(swing(finding.cause, before, &worst, clock));
            said.push(match (after.map(|after| after.volts), persists) {
                (None, _) => t!("finding-load-stays").into(),
                (Some(Some(rest)), false) => t!("finding-without-load", volts = volts(rest)),
                (Some(Some(rest)), true) => t!("finding-without-load-fault", volts = volts(rest)),
                (Some(None), false) => t!("finding-load-gone").into(),
                (Some(None), true) => t!("finding-load-gone-fault").into(),
            });
            said.extend(ohms.map(|ohms| {
                let decimals = 1 + usize::from(ohms < 1.0) + usize::from(ohms < 0.1);
                let ohms = with_unit(&number::format(ohms, decimals), Unit::Ohm);
                match worst.is_supply_current {
                    true => t!("finding-ohms", ohms),
                    false => t!("finding-ohms-at-least", ohms),
                }
            }));
        }
        Evidence::SupplyAtRest { first, worst, after } => {
            said.push(match (worst.volts.map(volts), finding.cause.is_undervoltage()) {
                (Some(volts), true) => t!("finding-low-at-rest", time, volts),
                (Some(volts), false) => t!("finding-high-at-rest", time, volts),
                (None, true) => t!("finding-unloaded", time),
                (None, false) => t!("finding-unbraked", time),
            });
            said.extend(first.and_then(|first| {
                Some(t!("finding-at-first", time = clock(first.at), volts = volts(first.volts?)))
            }));
            said.extend(after.and_then(|after| {
                Some(t!("finding-came-back", time = clock(after.at), volts = volts(after.volts?)))
            }));
        }
        Evidence::Warming { reading: sensor, from, to, took, amps: mean } => {
            let (sensor, from, to) = (reading(sensor), celsius(from), celsius(to));
            said.push(t!("finding-warming", time, sensor, from, to, took = seconds(took)));
            said.extend(mean.map(|mean| t!("finding-mean-current", amps = amps(mean))));
        }
        Evidence::Hot { reading: sensor, celsius: hot } => {
            said.push(t!("finding-hot", time, sensor = reading(sensor), celsius = celsius(hot)))
        }
        Evidence::SensorJump { reading: sensor, from, to, within } => {
            let to = to.map_or_else(|_| t!("finding-quoted", words = value(sensor, to)), celsius);
            let sensor = reading(sensor);
            said.push(match from.map(celsius) {
                Some(from) => t!("finding-jump", time, sensor, from, to, within = seconds(within)),
                None => t!("finding-no-temperature", time, sensor, to),
            })
        }
        Evidence::Reported { before } => said.push(match before.as_ref().and_then(figures) {
            Some(figures) => t!("finding-reported-at", time, figures),
            None => t!("finding-reported", time),
        }),
        Evidence::SignalGone { last_width, rpm, lasted } => {
            said.push(t!(
                "finding-signal-gone",
                time,
                width = value(Reading::Signal, Ok(last_width))
            ));
            said.extend(rpm.map(|rpm| t!("finding-speed-then", speed = speed(rpm))));
            said.push(comeback(lasted));
        }
        Evidence::Silence { lasted, before, rpm_after, was_alone } => {
            said.push(t!("finding-silence", time));
            said.extend(figures(&before).map(|figures| t!("finding-last-readings", figures)));
            said.extend(was_alone.then(|| t!("finding-others-answered").into()));
            said.push(comeback(lasted));
            said.extend(rpm_after.map(|rpm| t!("finding-speed-then", speed = speed(rpm))));
            let is_certain = (finding.cause, finding.rival) == (Cause::Restart, None);
            said.extend(is_certain.then(|| t!("finding-motor-off").into()));
        }
        Evidence::Unplugged => said.push(t!("finding-unplugged", time)),
        Evidence::LineErrors { requests, damaged, missing, until, needs_load } => {
            said.push(t!("finding-line", time, until = clock(until), requests, damaged, missing));
            said.extend(needs_load.then(|| t!("finding-line-under-load").into()));
        }
    }
}

fn swing(
    cause: Cause,
    before: Option<OperatingPoint>,
    worst: &OperatingPoint,
    clock: Clock,
) -> String {
    let from = before.and_then(|before| Some((volts(before.volts?), clock(before.at))));
    let (to, time) = (worst.volts.map(volts), clock(worst.at));
    if cause.is_undervoltage() {
        let amps = amps(worst.amps.unwrap_or(0.0));
        let load = match worst.is_supply_current {
            true => t!("finding-battery-gave", amps),
            false => t!("finding-motor-took", amps),
        };
        return match (from, to) {
            (Some((from, since)), Some(to)) if since == time => {
                t!("finding-fell-at-once", time, from, to, load)
            }
            (Some((from, since)), Some(to)) => t!("finding-fell", from, since, to, time, load),
            (None, Some(to)) => t!("finding-low", time, to, load),
            (_, None) => t!("finding-loaded", time, load),
        };
    }
    let braking = match (worst.amps.filter(|amps| *amps <= -LEAST_BRAKING), worst.rpm) {
        (Some(returned), _) => t!("finding-braking", amps = amps(returned)),
        (None, rpm) => t!("finding-slowing", speed = speed(rpm.unwrap_or(0.0))),
    };
    match (from, to) {
        (Some((from, since)), Some(to)) if since == time => {
            t!("finding-rose-at-once", time, from, to, braking)
        }
        (Some((from, since)), Some(to)) => t!("finding-rose", from, since, to, time, braking),
        (None, Some(to)) => t!("finding-high", time, to, braking),
        (_, None) => t!("finding-braked", time, braking),
    }
}

fn comeback(lasted: Option<Duration>) -> String {
    match lasted {
        Some(lasted) => t!("finding-back", lasted = seconds(lasted)),
        None => t!("finding-not-back").into(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_braking_current_is_told_from_a_driving_one() {
        let listed = |amps| {
            let mut point = OperatingPoint::default();
            point.amps = Some(amps);
            figures(&point).unwrap().replace(char::is_whitespace, " ")
        };
        assert_eq!(listed(20.0), "20.0 A");
        assert_eq!(listed(-20.0), "20.0 A braking");
        assert_eq!(listed(-0.01), "0.0 A");
    }
}

//! An outcome as it is stored. Readings go by their public names, so that their order may change.

use std::collections::BTreeMap;

use motorbench_link::Reading;
use motorbench_link::run::{Channel, EndReason, Plan, Point};
use motorbench_recording::stored;
use serde::{Deserialize, Serialize};

use super::interruption::Interruption;
use super::tracking::Tracking;
use super::{Outcome, Tally};
use crate::response::Response;

#[derive(Serialize, Deserialize)]
struct Level {
    /// The count, the mean, the minimum and the maximum.
    readings: BTreeMap<String, Vec<f64>>,
    #[serde(default, with = "stored")]
    response: Option<Response>,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Measured {
    #[serde(with = "stored")]
    channel: Channel,
    /// Times and setpoints, in turn.
    plan: Vec<f64>,
    skipped: f64,
    elapsed: f64,
    /// `None` while it runs.
    #[serde(default, with = "stored")]
    ending: Option<EndReason>,
    #[serde(default, skip_serializing_if = "Option::is_none", with = "stored")]
    interruption: Option<Interruption>,
    #[serde(default, skip_serializing_if = "Option::is_none", with = "stored")]
    tracking: Option<Tracking>,
    levels: Vec<Level>,
    /// Times and values, in turn.
    courses: BTreeMap<String, Vec<f64>>,
}

/// Without more digits than a chart can show.
fn rounded(number: f64) -> f64 {
    (number * 1e5).round() / 1e5
}

fn by_name(
    outcome: &Outcome,
    numbers: impl Fn(Reading) -> Option<Vec<f64>>,
) -> BTreeMap<String, Vec<f64>> {
    let named = |reading: Reading| Some((reading.name().into(), numbers(reading)?));
    outcome.readings().into_iter().filter_map(named).collect()
}

fn by_reading(named: &BTreeMap<String, Vec<f64>>) -> impl Iterator<Item = (Reading, &[f64])> {
    Reading::ALL.iter().filter_map(|reading| Some((*reading, &named.get(reading.name())?[..])))
}

fn pairs(numbers: &[f64]) -> Option<&[[f64; 2]]> {
    let (pairs, rest) = numbers.as_chunks();
    rest.is_empty().then_some(pairs)
}

impl Measured {
    pub fn of(outcome: &Outcome) -> Self {
        let levels = outcome.plateaus().iter().map(|plateau| Level {
            readings: by_name(outcome, |reading| {
                let tally = plateau.tally(reading)?;
                Some(vec![tally.count.into(), tally.mean(), tally.min, tally.max])
            }),
            response: plateau.response,
        });
        Self {
            channel: outcome.plan.channel(),
            plan: outcome
                .plan
                .points()
                .iter()
                .flat_map(|point| [point.seconds, point.value])
                .collect(),
            skipped: outcome.settling_seconds,
            elapsed: outcome.elapsed,
            ending: outcome.ending.clone(),
            interruption: outcome.interruption().cloned(),
            tracking: outcome.tracking(),
            levels: levels.collect(),
            courses: by_name(outcome, |reading| {
                Some(outcome.course(None, reading).into_iter().flatten().map(rounded).collect())
            }),
        }
    }

    /// `None` if its parts do not fit together.
    pub fn outcome(&self) -> Option<Outcome> {
        let points = pairs(&self.plan)?.iter().map(|&[seconds, value]| Point { seconds, value });
        let mut outcome =
            Outcome::new(Plan::new(self.channel, points.collect()).ok()?, self.skipped, None);
        outcome.elapsed = self.elapsed;
        outcome.stored_tracking = self.tracking;
        outcome.ending = self.ending.clone().or(Some(EndReason::Stopped));
        outcome.blame(self.ending.is_none().then_some(Interruption::Unfinished));
        outcome.blame(self.interruption.clone());
        if outcome.plateaus().len() != self.levels.len() {
            return None;
        }
        for (plateau, level) in outcome.plateaus.iter_mut().zip(&self.levels) {
            plateau.response = level.response;
            for (reading, figures) in by_reading(&level.readings) {
                let &[count, mean, min, max] = figures else { return None };
                *plateau.tally_mut(reading) =
                    Tally { count: count as u32, min, max, sum: mean * count };
            }
        }
        for (reading, course) in by_reading(&self.courses) {
            for &[seconds, value] in pairs(course)? {
                outcome.add_to_slice(seconds, reading, value);
            }
        }
        Some(outcome)
    }
}

//! The limits that the user has set for GIMs.

use std::collections::BTreeMap;

use motorbench_link::actuator::{Limits, Ratings};
use motorbench_link::{Address, Limit};
use serde::{Deserialize, Serialize};

use super::documents::Document;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct GimLimits {
    /// By the kind of device, as [`owner`](super::documents::owner) names it, and the driver's ID.
    drivers: BTreeMap<String, BTreeMap<Address, ChosenLimits>>,
}

impl Document for GimLimits {
    const KEY: &str = "motorbench.gim.limits";
    const VERSION: u32 = 1;
}

impl GimLimits {
    pub fn of(&self, owner: &str, id: Address) -> Option<ChosenLimits> {
        self.drivers.get(owner)?.get(&id).copied()
    }

    pub fn set(&mut self, owner: String, id: Address, limits: ChosenLimits) {
        self.drivers.entry(owner).or_default().insert(id, limits);
    }
}

/// One driver's limits, in rpm, N·m, A and rad.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct ChosenLimits {
    speed: f64,
    torque: f64,
    /// Only for a driver whose current is limited in place of its torque.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    current: Option<f64>,
    travel: f64,
    guard_all: bool,
    /// A driver has no serial number, and every new one has ID 1. Its ratings at least tell one
    /// model from another. They have 32 bits so that they come back from JSON unchanged.
    rated_speed: f32,
    rated_torque: Option<f32>,
}

impl ChosenLimits {
    /// The defaults, as far as the ratings allow them.
    pub fn cautious(ratings: Ratings) -> Self {
        let defaults = Limits::default();
        Self {
            speed: defaults.speed.min(ratings.speed),
            torque: defaults.torque.min(ratings.torque.unwrap_or(0.0)),
            current: ratings.current.and(Some(defaults.current)),
            travel: defaults.travel,
            guard_all: defaults.guard_all,
            rated_speed: ratings.speed as f32,
            rated_torque: ratings.torque.map(|torque| torque as f32),
        }
    }

    /// A driver with other ratings is another motor. It inherits only what is stricter than the
    /// defaults. No limit is above the ratings.
    pub fn fitted_to(self, ratings: Ratings) -> Self {
        let cautious = Self::cautious(ratings);
        let is_same_model =
            (self.rated_speed, self.rated_torque) == (cautious.rated_speed, cautious.rated_torque);
        let [speed, torque, travel] = match is_same_model {
            true => [ratings.speed, ratings.torque.unwrap_or(0.0), Limits::MOST_TRAVEL],
            false => [cautious.speed, cautious.torque, cautious.travel],
        };
        let current =
            self.current.and(ratings.current).filter(|_| is_same_model).or(cautious.current);
        Self {
            speed: self.speed.min(speed),
            torque: self.torque.min(torque),
            current: current.map(|most| self.current.unwrap_or(most).min(most)),
            travel: self.travel.min(travel),
            guard_all: self.guard_all,
            ..cautious
        }
    }

    pub fn with(self, limit: Limit) -> Self {
        match limit {
            Limit::Speed(speed) => Self { speed, ..self },
            Limit::Torque(torque) => Self { torque, ..self },
            Limit::Current(current) => Self { current: Some(current), ..self },
            Limit::Travel(travel) => Self { travel, ..self },
            Limit::GuardAll(guard_all) => Self { guard_all, ..self },
            _ => self,
        }
    }

    /// What has to be set so that these limits are in force.
    pub fn changes_from(self, in_force: Limits) -> Vec<Limit> {
        let changes = [
            (self.speed != in_force.speed).then_some(Limit::Speed(self.speed)),
            (self.torque != in_force.torque).then_some(Limit::Torque(self.torque)),
            self.current.filter(|current| *current != in_force.current).map(Limit::Current),
            (self.travel != in_force.travel).then_some(Limit::Travel(self.travel)),
            (self.guard_all != in_force.guard_all).then_some(Limit::GuardAll(self.guard_all)),
        ];
        changes.into_iter().flatten().collect()
    }
}

//! From where, and in which direction, a joint's positions were counted at one time.

use motorbench_link::actuator::{JointState, Placement, Reckoning, Zero};
use motorbench_link::{Address, Family};
use motorbench_recording::stored;
use serde::{Deserialize, Serialize};

/// What a driver is known by, also after a reload.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct DriverKey(String);

impl DriverKey {
    pub fn new(is_demo: bool, family: Family, id: Address) -> Self {
        Self(format!("{}{} {id}", if is_demo { "demo " } else { "" }, family.name()))
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Frame {
    pub driver: DriverKey,
    #[serde(with = "stored")]
    zero: Zero,
    /// How often it has been given a zero. One that a GDZ stores leaves no other trace.
    zeroings: u32,
    is_reversed: bool,
    settings: [Option<i32>; 3],
    /// In rad.
    offset: f64,
    /// In rad of the joint.
    encoder_turn: f64,
}

impl Frame {
    pub fn new(driver: DriverKey, joint: JointState, zeroings: u32) -> Self {
        let Placement { zero, offset, is_reversed, .. } = joint.placement;
        let (settings, encoder_turn) = (joint.reckoning.0, 2.0 * joint.pose_tolerance);
        Self { driver, zero, zeroings, is_reversed, settings, offset, encoder_turn }
    }

    /// Whether a position means the same pose in both. A confirmed pose moves the offset by whole
    /// turns of the encoder, and no more.
    pub fn counts_as(&self, other: &Self) -> bool {
        let exact = |it: &Self| (it.zero, it.zeroings, it.is_reversed);
        let turns = (self.offset - other.offset) / self.encoder_turn;
        self.driver == other.driver
            && exact(self) == exact(other)
            && !Reckoning(self.settings).contradicts(Reckoning(other.settings))
            && (self.encoder_turn - other.encoder_turn).abs() < 1e-9
            && (turns - turns.round()).abs() < 1e-6
    }
}

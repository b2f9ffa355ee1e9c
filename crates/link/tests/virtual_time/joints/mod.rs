//! Actuators as the joints of a leg, with each kind of driver. Every shaft starts at 0.5 rad.

use std::time::Duration;

use motorbench_link::actuator::{self, JointState, Placement, Zero};
use motorbench_link::run::{Channel, Plan, Point};
use motorbench_link::*;
use motorbench_sim::{Adapter, Driver, Mishap, Quirk, Simulator};

use crate::geared::eight;
use crate::rig::{Rig, to};

mod placing;
mod together;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Kind(pub Family, pub Via);

const GIM: Kind = Kind(Family::Gim, Via::Rs485);
const GDZ: Kind = Kind(Family::Gdz, Via::Rs485);
const ODRIVE: Kind = Kind(Family::Odrive, Via::Slcan);
pub const KINDS: [Kind; 5] =
    [GIM, Kind(Family::Gim, Via::Slcan), GDZ, Kind(Family::Gdz, Via::Slcan), ODRIVE];

impl Kind {
    /// With drivers at the IDs from 1 to `count`.
    pub fn bus(self, count: u16, now: Duration) -> (Simulator, Profile) {
        let Self(family, via) = self;
        let driver = match family {
            Family::Gim => Driver::Gim,
            Family::Gdz => Driver::Gdz,
            _ => Driver::Odrive,
        };
        let adapter = if via == Via::Rs485 { Adapter::Rs485 } else { Adapter::Slcan };
        let profile = Profile { via, ..Profile::new(family) };
        let drivers = Vec::from_iter((1..=count).map(|id| (driver, id)));
        (Simulator::gim_bus(adapter, &drivers, profile.bitrate.per_second() / 1000, now), profile)
    }
}

/// Takes on the drivers of the chosen port, and gives them their gear ratio.
pub fn take_on(rig: &mut Rig, count: u16) {
    rig.run(1500);
    rig.command(Command::Find((1..=count).collect()));
    rig.run(3000);
    if rig.profile.family != Family::Gim {
        (1..=count).for_each(|id| rig.command(to(id, geared::Action::SetGearRatio(eight()))));
    }
    rig.run(2000);
    assert_eq!(rig.report().controllers.len(), usize::from(count));
}

fn leg(kind: Kind, count: u16) -> Rig {
    let (simulator, profile) = kind.bus(count, Duration::ZERO);
    let mut rig = Rig::with(simulator, profile);
    take_on(&mut rig, count);
    rig
}

pub fn joint(rig: &Rig, id: Address) -> JointState {
    rig.report().detail.joint(id).unwrap()
}

fn tell(rig: &mut Rig, id: Address, verb: Verb, millis: u64) {
    rig.command(to(id, verb));
    rig.run(millis);
}

/// Makes the present pose zero, and gives the joint this direction and ±1 rad.
pub fn set_up(rig: &mut Rig, id: Address, is_reversed: bool) {
    tell(rig, id, Verb::Zero, 3000);
    let (lowest, highest) = (Some(-1.0), Some(1.0));
    let placement = Placement { is_reversed, lowest, highest, ..joint(rig, id).placement };
    tell(rig, id, Verb::Place(placement), 300);
    assert_eq!(joint(rig, id).placement, placement);
}

pub fn shaft(rig: &mut Rig, id: Address) -> f64 {
    rig.shaft(id).position.unwrap()
}

fn reading(rig: &Rig, id: Address) -> Value {
    rig.values[&(id, Reading::Position)]
}

pub fn assignment(
    rig: &Rig,
    address: Address,
    channel: Channel,
    rows: &[(f64, f64)],
) -> Assignment {
    let points = rows.iter().map(|&(seconds, value)| Point { seconds, value }).collect();
    Assignment { port: rig.port, address, plan: Plan::new(channel, points).unwrap() }
}

#[track_caller]
fn assert_near(kind: Kind, actual: f64, expected: f64) {
    assert!((actual - expected).abs() <= 0.012, "{kind:?}: {actual} is not {expected}");
}

//! The GDZ and the ODrive-style drivers. Their simulated gear is 8 to 1.

use std::time::Duration;

use motorbench_link::actuator::{GearRatio, Mode};
use motorbench_link::geared::{self, Action, DriverState, Gain, Identity, Order};
use motorbench_link::*;
use motorbench_sim::{Mishap, Model, Quirk};

use crate::rig::{Deed, Rig, to};

mod both;
mod gdz_driving;
mod gdz_settings;
mod identification;
mod odrive_driving;
mod odrive_settings;

const GDZ: [Model; 3] = [Model::GdzRs485, Model::GdzSlcan, Model::GdzUsbCan];
const ODRIVE: [Model; 2] = [Model::OdriveSlcan, Model::OdriveUsbCan];

pub fn eight() -> GearRatio {
    8.0.try_into().unwrap()
}

fn profile(model: Model) -> Profile {
    let (family, via) = match model {
        Model::GdzRs485 => (Family::Gdz, Via::Rs485),
        Model::GdzSlcan => (Family::Gdz, Via::Slcan),
        Model::GdzUsbCan => (Family::Gdz, Via::UsbCan),
        Model::OdriveSlcan => (Family::Odrive, Via::Slcan),
        _ => (Family::Odrive, Via::UsbCan),
    };
    Profile { via, gear_ratio: Some(eight()), ..Profile::new(family) }
}

fn watching_with(model: Model, quirks: &[Quirk]) -> Rig {
    let mut rig = Rig::new(model, profile(model));
    quirks.iter().for_each(|quirk| rig.adopt(*quirk));
    rig.run(2000);
    rig
}

fn watching(model: Model) -> Rig {
    watching_with(model, &[])
}

fn act(rig: &mut Rig, deed: impl Deed, millis: u64) {
    rig.command(to(rig.controller().address, deed));
    rig.run(millis);
}

fn arm(mode: Mode) -> Verb {
    Verb::arm(mode.channel())
}

fn target_within(mode: Mode, value: f64, millis: u64) -> Verb {
    let approach = Approach::Within(Duration::from_millis(millis));
    Verb::Set { channel: mode.channel(), value, approach }
}

fn target(mode: Mode, value: f64) -> Verb {
    target_within(mode, value, 100)
}

fn drive(mut rig: Rig) -> Rig {
    act(&mut rig, arm(Mode::Speed), 500);
    act(&mut rig, target(Mode::Speed, 30.0), 1000);
    assert_near(rig.shaft(1).speed, 30.0, 1.0);
    rig
}

fn bus(rig: &Rig) -> &geared::Detail {
    let Detail::Geared(detail) = &rig.report().detail else { panic!() };
    detail
}

fn driver(rig: &Rig) -> &DriverState {
    &bus(rig).drivers[0]
}

fn position(rig: &mut Rig) -> f64 {
    rig.shaft(1).position.unwrap()
}

#[track_caller]
fn assert_told(rig: &Rig, notice: geared::Notice) {
    assert!(rig.notices.contains(&Notice::Geared(notice)), "{:?}", rig.notices);
}

#[track_caller]
fn assert_near(actual: f64, expected: f64, tolerance: f64) {
    assert!((actual - expected).abs() <= tolerance, "{actual} is not {expected}");
}

/// The ID and the data of a frame for an SLCAN adapter. A remote frame has no data.
pub fn can_frame(line: &[u8]) -> Option<(u16, Vec<u8>)> {
    let number = |digits| u16::from_str_radix(str::from_utf8(digits).unwrap(), 16).unwrap();
    let [b't' | b'r', rest @ .., b'\r'] = line else { return None };
    Some((number(&rest[..3]), rest[4..].chunks(2).map(|pair| number(pair) as u8).collect()))
}

fn can_frames(rig: &Rig) -> Vec<(u16, Vec<u8>)> {
    rig.sent.iter().filter_map(|(_, line)| can_frame(line)).collect()
}

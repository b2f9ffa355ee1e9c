use std::cell::Cell;
use std::rc::Rc;
use std::time::Duration;

use motorbench_link::actuator::Mode;
use motorbench_link::gim::{self, *};
use motorbench_link::{
    Absence, Address, Approach, Command, Detail, DriveState, Failure, Family, Intent, Limit,
    Notice, OutOfRange, Profile, Reading, Refusal, StopReason, Verb, Via,
};
use motorbench_sim::{Mishap, Model, Quirk};

use crate::rig::{Deed, Line, PORT, Rig, bad_line, hex, to};

mod flipped_bits;
mod following;
mod hardware;
mod hidden;
mod line;
mod motion;
mod other_protocols;
mod settings;
mod slow_adapter;

const START: &str = "91 00 00 00 00 00 00 00";
const STOP_CONTROL: &str = "97 00 00 00 00 00 07 FF";
const STOP_MOTOR: &str = "92 00 00 00 00 00 07 FF";
const REST: &str = "94 00 00 00 00 64 00 00";
const PROBE: &str = "01 00 08 09 84 00 12 00 00 00 07 FF";

fn rig_on(via: Via, id: Address) -> Rig {
    let mut profile = Profile::new(Family::Gim);
    (profile.via, profile.id) = (via, Some(id));
    Rig::new([Model::GimRs485, Model::GimSlcan, Model::GimUsbCan][via as usize], profile)
}

fn watching_on(via: Via) -> Rig {
    let mut rig = rig_on(via, 1);
    rig.run(1000);
    rig
}

fn watching() -> Rig {
    watching_on(Via::Rs485)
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

fn act(rig: &mut Rig, deed: impl Deed, millis: u64) -> Vec<Vec<u8>> {
    rig.command(to(1, deed));
    commands(rig.frames_during(millis))
}

/// The payloads of the RS485 frames that are no reads.
fn commands(frames: Vec<Vec<u8>>) -> Vec<Vec<u8>> {
    let payloads = frames.into_iter().map(|frame| frame.get(4..).unwrap_or(&[0]).to_vec());
    payloads.filter(|payload| !matches!(payload[0], 0x84 | 0xA2 | 0xB1 | 0xB2 | 0xB4)).collect()
}

fn scan(mut rig: Rig) -> Rig {
    rig.command(Command::Gim(gim::Command::Scan { last: 8 }));
    rig.run(1000);
    rig
}

fn drive(mut rig: Rig) -> Rig {
    for id in ids(&rig) {
        rig.command(to(id, arm(Mode::Speed)));
        rig.command(to(id, target(Mode::Speed, 30.0)));
    }
    rig.run(1000);
    rig
}

fn ids(rig: &Rig) -> Vec<Address> {
    rig.report().controllers.iter().map(|state| state.address).collect()
}

fn actuator(rig: &Rig) -> &ActuatorState {
    let Detail::Gim(detail) = &rig.report().detail else { panic!() };
    &detail.actuators[0]
}

fn was_told(rig: &Rig, notice: gim::Notice) -> bool {
    rig.notices.contains(&Notice::Gim(notice))
}

/// Changes the payload of the RS485 replies that start with `start`.
fn tampering(start: &str, mut change: impl FnMut(&mut [u8]) + 'static) -> Line {
    let start = hex(start);
    Box::new(move |_, mut reply| {
        if reply[4..].starts_with(&start) {
            change(&mut reply[4..]);
        }
        vec![(0, reply)]
    })
}

/// Replaces the float in the `nth` reply that starts with `start`.
fn damaging_once(start: &str, nth: usize, value: f32) -> Line {
    let mut count = 0;
    tampering(start, move |reply| {
        count += 1;
        if count == nth + 1 {
            reply[4..].copy_from_slice(&value.to_le_bytes());
        }
    })
}

fn armed(mode: Mode) -> Rig {
    let mut rig = watching();
    act(&mut rig, arm(mode), 500);
    rig
}

pub fn driving() -> Rig {
    drive(watching())
}

pub fn faster() -> Command {
    to(1, target(Mode::Speed, 55.0))
}

//! Each device's actions, and what its frames mean by the maker's document.

use fastrand::Rng;
use motorbench_link::gim::{self, Via};
use motorbench_link::sinus::{self, PanelChange};
use motorbench_link::{Address, Command, Family, spc2200};
use motorbench_sim::Model;

use crate::sls;

#[derive(Clone, Copy, PartialEq)]
pub enum Meaning {
    Motion(Address),
    Stop,
    Other,
}

pub struct Subject {
    pub model: Model,
    pub family: Family,
    pub via: Via,
    pub addresses: &'static [Address],
    pub scan: Option<Command>,
    pub arm: fn(&mut Rng, Address) -> Command,
    pub command: fn(&mut Rng, Address) -> Command,
    pub meaning: fn(&[u8]) -> Meaning,
    /// Puts a temperature that never occurs into a reply, and makes its check fail.
    pub poison: fn(&mut Vec<u8>),
    pub poison_celsius: f64,
}

pub static SUBJECTS: [Subject; 6] = [
    sinus(Model::Sls, Family::Sls),
    sinus(Model::Slr, Family::Slr),
    SPC2200,
    gim(
        Model::GimRs485,
        Via::Rs485,
        |frame| gim_meaning(frame[0].into(), frame[4]),
        |reply| *reply = crate::rig::hex("00 00 08 09 B4 01 00 00 00 40 42 44"),
    ),
    gim(Model::GimSlcan, Via::Slcan, slcan_meaning, |reply| {
        *reply = b"t0008B401000000404244F\r".into()
    }),
    gim(
        Model::GimUsbCan,
        Via::UsbCan,
        |frame| {
            if frame[1] == 0xC8 { gim_meaning(frame[2].into(), frame[4]) } else { Meaning::Other }
        },
        |reply| *reply = crate::rig::hex("AA C8 00 00 B4 01 00 00 00 40 42 44 54"),
    ),
];

const fn sinus(model: Model, family: Family) -> Subject {
    Subject {
        model,
        family,
        via: Via::Rs485,
        addresses: &[0],
        scan: None,
        arm: |random, _| {
            if random.bool() { sls::arm() } else { Command::Sinus(sinus::Command::ArmPanel) }
        },
        command: |random, _| match random.u8(..12) {
            0 => Command::Sinus(sinus::Command::Release),
            1 => sls::write(sinus::Write::Reset(sinus::Reset::ClearErrors)),
            2 => sls::panel(PanelChange::Reverse(random.bool())),
            3 | 4 => sls::panel(PanelChange::Run(random.u8(..4) > 0)),
            5 | 6 => sls::panel(PanelChange::Speed(random.f64() * 100.0)),
            _ => sls::set_signal(random.u16(800..1400)),
        },
        meaning: |frame| match *frame {
            [0x21, 7, 0x53, 1, 0xAA, 0xE8, 0x03, _]
            | [0x21, 14, 0x53, 3, 0xAA, 0 | 1 | 4 | 5, 0, 0, ..] => Meaning::Stop,
            [0x21, _, 0x53, 1 | 3, 0xAA, ..] => Meaning::Motion(0),
            _ => Meaning::Other,
        },
        poison: |reply| reply[3] = 255,
        poison_celsius: 125.522,
    }
}

const SPC2200: Subject = Subject {
    model: Model::Spc2200,
    family: Family::Spc2200,
    via: Via::Rs485,
    addresses: &[0, 1, 5],
    scan: Some(Command::Spc2200(spc2200::Command::Scan)),
    arm: |_, address| {
        Command::Spc2200(spc2200::Command::To(address, spc2200::Action::Arm(Default::default())))
    },
    command: |random, address| {
        use spc2200::{Action, Command::*};
        Command::Spc2200(match random.u8(..16) {
            0 => Synchronise,
            1 => Scan,
            2 => To(address, Action::Stop),
            3 => To(address, Action::SendSetup(Default::default())),
            4 => To(address, Action::DismissShortCircuit),
            5 => To(address, Action::SetDirection(spc2200::Direction::Left)),
            _ => To(address, Action::SetStep(spc2200::Step::new(random.u8(..=200)).unwrap())),
        })
    },
    meaning: |frame| match frame[1] {
        3 => Meaning::Motion((frame[0] - 230).into()),
        127 => Meaning::Stop,
        _ => Meaning::Other,
    },
    poison: |reply| reply[6] = 173,
    poison_celsius: 123.0,
};

const fn gim(
    model: Model,
    via: Via,
    meaning: fn(&[u8]) -> Meaning,
    poison: fn(&mut Vec<u8>),
) -> Subject {
    use gim::{Action, Mode};
    const MODES: [Mode; 4] = [Mode::Speed, Mode::Speed, Mode::Position, Mode::Torque];
    Subject {
        model,
        family: Family::Gim,
        via,
        addresses: &[1, 2],
        scan: Some(Command::Gim(gim::Command::Scan { last: 3 })),
        arm: |random, id| {
            let calibrate =
                (random.u8(..20) == 0).then_some(Action::Calibrate(gim::Calibration::Encoder));
            Command::Gim(gim::Command::To(
                id,
                calibrate.unwrap_or(Action::Arm(MODES[random.usize(..4)])),
            ))
        },
        command: |random, id| {
            let mode = MODES[random.usize(..4)];
            let action = match random.u8(..16) {
                0 => Action::Stop,
                1 => Action::Halt,
                2 => Action::SwitchMode(mode),
                3 => Action::SetGain(gim::Gain::FluxKp, random.u32(..5000)),
                4 => Action::Order(gim::Order::AcknowledgeFaults),
                5 => Action::Write(vec![
                    gim::Setting::new(gim::Item::FluxKi, random.f64() * 100.0).unwrap(),
                ]),
                _ => Action::SetTarget {
                    mode,
                    target: random.f64() * 2.0 - 1.0,
                    duration: gim::Millis::MIN,
                },
            };
            Command::Gim(gim::Command::To(id, action))
        },
        meaning,
        poison,
        poison_celsius: 777.0,
    }
}

fn gim_meaning(id: Address, command: u8) -> Meaning {
    match command {
        0x91 | 0x93..=0x96 | 0xB5 => Meaning::Motion(id),
        0x97 => Meaning::Stop,
        _ => Meaning::Other,
    }
}

fn slcan_meaning(line: &[u8]) -> Meaning {
    let field =
        |range| u16::from_str_radix(std::str::from_utf8(&line[range]).unwrap(), 16).unwrap();
    if line[0] == b't' { gim_meaning(field(1..4), field(5..7) as u8) } else { Meaning::Other }
}

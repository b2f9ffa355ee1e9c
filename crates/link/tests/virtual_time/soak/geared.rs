//! The GDZ and the ODrive-style drivers, behind a gear of 8 to 1.

use motorbench_link::geared::{self, Action, Gain, Order};
use motorbench_link::{Address, Command, Family, Verb, Via, gdz};
use motorbench_sim::Model;

use super::subjects::{Demand, GIM_SLCAN, Meaning, Subject, arm_for, random_mode, random_target};
use crate::geared::can_frame;
use crate::rig::{hex, to};

const GDZ: Subject = Subject {
    family: Family::Gdz,
    scan: Some(|| Command::Geared(geared::Command::Scan { last: 3 })),
    arm: |random, id| match random.u8(..20) {
        0 => to(id, Action::Order(Order::Calibrate)),
        _ => arm_for(random_mode(random).channel(), id),
    },
    command: |random, id| match random.u8(..16) {
        0 => to(id, Verb::Stop),
        1 => to(id, Verb::Hold),
        2 => to(id, Verb::Switch(random_mode(random).channel())),
        3 => to(id, Action::SetGain(Gain::PositionKp, 19.0 + 2.0 * random.f64())),
        4 => to(id, Action::Order(Order::ClearFaults)),
        5 => {
            let setting = gdz::Setting::new(gdz::Item::SpeedFilter, random.u8(1..=100).into());
            to(id, Action::Write(vec![setting.unwrap()]))
        }
        _ => random_target(random, id),
    },
    poison_celsius: 123.0,
    ..GIM_SLCAN
};

pub const GDZ_RS485: Subject = Subject {
    model: Model::GdzRs485,
    via: Via::Rs485,
    // 400 rpm at the rotor.
    script: Some(|id| {
        let crc = ["FE 6E", "F1 2A"][usize::from(id) - 1];
        (hex(&format!("AE 00 {id:02X} 21 08 40 9C 00 00 00 00 00 00 {crc}")), None)
    }),
    meaning: |frame| gdz_meaning(frame[2].into(), frame[3], &frame[5..]),
    poison: |reply| reply.iter_mut().skip(23).take(1).for_each(|celsius| *celsius = 123),
    ..GDZ
};

pub const GDZ_SLCAN: Subject = Subject {
    model: Model::GdzSlcan,
    script: Some(|id| (format!("t10{id}5B500000000\rt10{id}5C1409C0000\r").into(), None)),
    meaning: |line| {
        can_frame(line)
            .map_or(Meaning::SetUp, |(id, data)| gdz_meaning(id & 255, data[0], &data[1..]))
    },
    poison: |reply| *reply = b"t0018AE600900007B0000F\r".into(),
    ..GDZ
};

pub const ODRIVE_SLCAN: Subject = Subject {
    model: Model::OdriveSlcan,
    family: Family::Odrive,
    // Speed mode without a time-out, 50 rpm, and then the closed loop.
    script: Some(|id| {
        let line = |command: u16, data| format!("t{:03X}8{data}\r", id << 5 | command);
        let target = line(0x0B, "0200000001000000") + &line(0x0D, "5555D54000000000");
        (target.into(), Some(line(0x07, "0800000000000000").into()))
    }),
    meaning: |line| can_frame(line).map_or(Meaning::SetUp, |(id, data)| odrive_meaning(id, &data)),
    poison: |reply| *reply = b"t02180000000001007B00F\r".into(),
    ..GDZ
};

fn gdz_meaning(address: Address, command: u8, data: &[u8]) -> Meaning {
    let value = || f64::from(i32::from_le_bytes(data[..4].try_into().unwrap()));
    let demand = match command {
        0x20 | 0x21 | 0xC0 | 0xC1 if value() == 0.0 => Demand::Rest,
        // The simulated motor makes 0.1 N·m for each A.
        0x20 | 0xC0 => Demand::Torque(value() / 1000.0 * 0.8),
        0x21 | 0xC1 => Demand::Speed(value() / 800.0),
        0x22 | 0xC2 => Demand::OwnPosition,
        0x1E | 0x23 | 0x24 | 0xC3 | 0xC4 => Demand::Other,
        0x2F | 0xCF => return Meaning::Stop,
        _ => return Meaning::Other,
    };
    Meaning::Drive(address, demand)
}

fn odrive_meaning(id: u16, data: &[u8]) -> Meaning {
    let value = || f64::from(f32::from_le_bytes(data[..4].try_into().unwrap()));
    let demand = match (id & 31, data.first()) {
        (0x07, Some(1)) => return Meaning::Stop,
        (0x07, Some(8)) => Demand::Rest,
        // A stop begins with it.
        (0x0D, _) if value() == 0.0 => return Meaning::SetUp,
        (0x0D, _) => Demand::SpeedStep(value() * 60.0 / 8.0),
        (0x0C, _) => Demand::OwnPosition,
        (0x0E, _) if value() == 0.0 => Demand::Rest,
        (0x07 | 0x08 | 0x0E | 0x10 | 0x19, _) => Demand::Other,
        _ => return Meaning::Other,
    };
    Meaning::Drive(id >> 5, demand)
}

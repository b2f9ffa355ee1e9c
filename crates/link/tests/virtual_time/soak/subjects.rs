//! Each device's actions, and what its frames mean by the maker's document.

use fastrand::Rng;
use motorbench_link::actuator::Mode;
use motorbench_link::geared::Command::To;
use motorbench_link::geared::{Action, Order};
use motorbench_link::run::Channel;
use motorbench_link::sinus::{self, Switch};
use motorbench_link::{Address, Command, Family, Reading, Verb, Via, gim, spc2200};
use motorbench_sim::{Mishap, Model};

use super::geared;
use crate::geared::can_frame;
use crate::rig::{hex, to};
use crate::sls;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Meaning {
    /// Only an armed controller may get it.
    Drive(Address, Demand),
    Stop,
    Release,
    /// What has to go ahead of a stop, such as an adapter's set-up.
    SetUp,
    Other,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Demand {
    Rest,
    /// The share of the way from rest to the end of the range.
    Throttle(f64),
    Speed(f64),
    /// One of the small steps in which a speed is changed, also to rest.
    SpeedStep(f64),
    Torque(f64),
    Position(f64),
    /// It counts from wherever the driver was switched on.
    OwnPosition,
    Other,
}

/// What the user means by a command.
pub enum Effect {
    Arms,
    Calibrates,
    Sets,
    Stops,
    None,
}

pub fn effect(command: &Command) -> Effect {
    match command {
        Command::To(_, Verb::Arm(_)) => Effect::Arms,
        Command::Gim(gim::Command::To(_, gim::Action::Calibrate(_)))
        | Command::Geared(To(_, Action::Order(Order::Calibrate))) => Effect::Calibrates,
        Command::To(_, Verb::Set { .. })
        | Command::Sinus(sinus::Command::Switch(Switch::Run(true))) => Effect::Sets,
        // A release is refused while the controller is silent, but that has disarmed it already.
        Command::To(_, Verb::Stop) | Command::Sinus(sinus::Command::Release) => Effect::Stops,
        _ => Effect::None,
    }
}

pub fn arm_for(channel: Channel, address: Address) -> Command {
    if channel == Channel::Signal { sls::arm() } else { to(address, Verb::arm(channel)) }
}

/// Another host's target, and the frame that starts the motor if that takes one.
type Script = fn(Address) -> (Vec<u8>, Option<Vec<u8>>);

pub struct Subject {
    pub model: Model,
    pub family: Family,
    pub via: Via,
    pub addresses: &'static [Address],
    pub scan: Option<fn() -> Command>,
    pub arm: fn(&mut Rng, Address) -> Command,
    pub command: fn(&mut Rng, Address) -> Command,
    /// Arms, and gives a setpoint that is within every limit and guard.
    pub drive: fn(Address) -> [Command; 2],
    /// Each with a range of setpoints that reaches beyond the limits.
    pub runs: &'static [(Channel, [f64; 2])],
    /// A reading of the shaft's speed, and a maximum for it.
    pub guard: (Reading, f64),
    /// What takes the power from a motor and gives it back, and from which.
    pub cut_off: Option<(Mishap, Address)>,
    pub script: Option<Script>,
    pub meaning: fn(&[u8]) -> Meaning,
    /// Puts a temperature that never occurs into a reply, and makes its check fail.
    pub poison: fn(&mut Vec<u8>),
    pub poison_celsius: f64,
}

pub static SUBJECTS: [Subject; 9] = [
    sinus::<false>(Model::Sls, Family::Sls),
    sinus::<true>(Model::Slr, Family::Slr),
    SPC2200,
    gim(
        Model::GimRs485,
        Via::Rs485,
        |frame| gim_meaning(frame[0].into(), &frame[4..]),
        |id| {
            let frame = |payload| Some(hex(&format!("{id:02X} 00 08 {:02X} {payload}", id ^ 8)));
            (frame("94 00 00 48 42 00 00 00").unwrap(), frame("91 00 00 00 00 00 00 00"))
        },
        |reply| *reply = hex("00 00 08 09 B4 01 00 00 00 40 42 44"),
    ),
    GIM_SLCAN,
    gim(
        Model::GimUsbCan,
        Via::UsbCan,
        |frame| {
            if frame[1] == 0xC8 {
                gim_meaning(frame[2].into(), &frame[4..])
            } else {
                Meaning::Other
            }
        },
        |id| {
            let frame = |payload| Some(hex(&format!("AA C8 {id:02X} 00 {payload} 55")));
            (frame("94 00 00 48 42 00 00 00").unwrap(), frame("91 00 00 00 00 00 00 00"))
        },
        |reply| *reply = hex("AA C8 00 00 B4 01 00 00 00 40 42 44 54"),
    ),
    geared::GDZ_RS485,
    geared::GDZ_SLCAN,
    geared::ODRIVE_SLCAN,
];

pub const GIM_SLCAN: Subject = gim(
    Model::GimSlcan,
    Via::Slcan,
    |line| can_frame(line).map_or(Meaning::SetUp, |(id, data)| gim_meaning(id, &data)),
    |id| {
        let frame = |payload| Some(format!("t{id:03X}8{payload}\r").into_bytes());
        (frame("9400004842000000").unwrap(), frame("9100000000000000"))
    },
    |reply| *reply = b"t0008B401000000404244F\r".into(),
);

const fn panel_channel(is_share: bool) -> Channel {
    if is_share { Channel::SpeedShare } else { Channel::Speed }
}

const fn sinus<const PANEL_IS_SHARE: bool>(model: Model, family: Family) -> Subject {
    Subject {
        model,
        family,
        via: Via::Rs485,
        addresses: &[0],
        scan: None,
        arm: |random, _| {
            arm_for(if random.bool() { Channel::Signal } else { panel_channel(PANEL_IS_SHARE) }, 0)
        },
        command: |random, _| match random.u8(..12) {
            0 => Command::Sinus(sinus::Command::Release),
            1 => sls::write(sinus::Write::Reset(sinus::Reset::ClearErrors)),
            2 => sls::switch(Switch::Reverse(random.bool())),
            3 | 4 => sls::switch(Switch::Run(random.u8(..4) > 0)),
            5 | 6 => {
                let speed = random.f64() * [100.0, 5000.0][random.usize(..2)];
                to(0, Verb::set(panel_channel(PANEL_IS_SHARE), speed))
            }
            _ => sls::set_signal(random.u16(800..1700)),
        },
        drive: |_| [sls::arm(), sls::set_signal(1120)],
        runs: &[
            (Channel::Signal, [1000.0, 1400.0]),
            (Channel::Signal, [1000.0, 1700.0]),
            (Channel::Speed, [0.0, 3000.0]),
            (Channel::SpeedShare, [0.0, 35.0]),
        ],
        guard: (Reading::Speed, 1500.0),
        cut_off: Some((Mishap::LoosePhase, 0)),
        script: None,
        meaning: |frame| match *frame {
            [0x21, 7, 0x53, 1, 0xAA, 0xE8, 0x03, _]
            | [0x21, 14, 0x53, 3, 0xAA, 0 | 1 | 4 | 5, 0, 0, ..] => Meaning::Stop,
            // 990 to 999 µs. The motor stands there too, so such a signal can replace a wrong idle.
            [0x21, 7, 0x53, 1, 0xAA, 0xDE..=0xE7, 0x03, _] => Meaning::Other,
            [0x21, 7, 0x53, 1, 0xAA, low, high, _] => {
                let way = f64::from(u16::from_le_bytes([low, high])) - 1000.0;
                Meaning::Drive(0, Demand::Throttle((way / 1200.0).max(way / -200.0)))
            }
            [0x21, 14, 0x53, 3, 0xAA, _, low, high, ..] => {
                let level = f64::from(u16::from_le_bytes([low, high]));
                Meaning::Drive(0, Demand::Throttle(level / 1023.0))
            }
            [0x21, _, 0x53, 1 | 3, ..] => Meaning::Release,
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
    scan: Some(|| Command::Spc2200(spc2200::Command::Scan)),
    arm: |_, address| arm_for(Channel::Step, address),
    command: |random, address| {
        use spc2200::Action;
        match random.u8(..16) {
            0 => Command::Spc2200(spc2200::Command::Synchronise),
            1 => Command::Spc2200(spc2200::Command::Scan),
            2 => to(address, Verb::Stop),
            3 => to(address, Action::SendSetup(Default::default())),
            4 => to(address, Action::DismissShortCircuit),
            5 => to(address, Action::SetDirection(spc2200::Direction::Left)),
            _ => to(address, Verb::set(Channel::Step, f64::from(random.u8(..=200)) / 2.0)),
        }
    },
    drive: |address| [arm_for(Channel::Step, address), to(address, Verb::set(Channel::Step, 6.0))],
    runs: &[(Channel::Step, [0.0, 110.0])],
    guard: (Reading::Step, 20.0),
    cut_off: None,
    script: Some(|address| {
        // Half speed, without a ramp.
        let mut frame = vec![230 + address as u8, 3, 120, 0, 50, 50, 0, 0, 100, 0];
        frame.push(frame.iter().fold(0_u8, |sum, byte| sum.wrapping_add(*byte)) % 128);
        (frame, None)
    }),
    meaning: |frame| match frame[1] {
        3 if frame[8] == 0 => Meaning::Drive((frame[0] - 230).into(), Demand::Rest),
        3 => Meaning::Drive((frame[0] - 230).into(), Demand::Other),
        127 => Meaning::Stop,
        _ => Meaning::Other,
    },
    poison: |reply| reply[6] = 173,
    poison_celsius: 123.0,
};

pub fn random_mode(random: &mut Rng) -> Mode {
    random.choice([Mode::Speed, Mode::Speed, Mode::Position, Mode::Torque]).unwrap()
}

/// Some lie beyond the limits.
pub fn random_target(random: &mut Rng, id: Address) -> Command {
    let mode = random_mode(random);
    let most = match mode {
        Mode::Speed => 80.0,
        Mode::Torque => 1.3,
        Mode::Position => 6.0,
    };
    to(id, Verb::set(mode.channel(), (random.f64() * 2.0 - 1.0) * most))
}

const fn gim(
    model: Model,
    via: Via,
    meaning: fn(&[u8]) -> Meaning,
    script: Script,
    poison: fn(&mut Vec<u8>),
) -> Subject {
    use gim::Action;
    Subject {
        model,
        family: Family::Gim,
        via,
        addresses: &[1, 2],
        scan: Some(|| Command::Gim(gim::Command::Scan { last: 3 })),
        arm: |random, id| {
            let calibrate = to(id, Action::Calibrate(gim::Calibration::Encoder));
            let calibrate = (random.u8(..20) == 0).then_some(calibrate);
            calibrate.unwrap_or(arm_for(random_mode(random).channel(), id))
        },
        command: |random, id| match random.u8(..16) {
            0 => to(id, Verb::Stop),
            1 => to(id, Verb::Hold),
            2 => to(id, Verb::Switch(random_mode(random).channel())),
            3 => to(id, Action::SetGain(gim::Gain::FluxKp, random.u32(..5000))),
            4 => to(id, Action::Order(gim::Order::AcknowledgeFaults)),
            5 => {
                let setting = gim::Setting::new(gim::Item::FluxKi, random.f64() * 100.0);
                to(id, Action::Write(vec![setting.unwrap()]))
            }
            _ => random_target(random, id),
        },
        drive: |id| [arm_for(Channel::Speed, id), to(id, Verb::set(Channel::Speed, 15.0))],
        runs: &[
            (Channel::Speed, [-50.0, 70.0]),
            (Channel::Position, [-2.0, 4.0]),
            (Channel::Torque, [-0.5, 1.2]),
        ],
        guard: (Reading::Speed, 30.0),
        cut_off: Some((Mishap::PowerLoss, 2)),
        script: Some(script),
        meaning,
        poison,
        poison_celsius: 777.0,
    }
}

fn gim_meaning(id: Address, payload: &[u8]) -> Meaning {
    let value = f32::from_le_bytes(payload[1..5].try_into().unwrap()).into();
    let demand = match payload[0] {
        0x91 => Demand::Rest,
        0x93 | 0x94 if value == 0.0 => Demand::Rest,
        0x93 => Demand::Torque(value),
        0x94 => Demand::Speed(value),
        0x95 => Demand::Position(value),
        0x96 | 0xB5 => Demand::Other,
        0x97 => return Meaning::Stop,
        _ => return Meaning::Other,
    };
    Meaning::Drive(id, demand)
}

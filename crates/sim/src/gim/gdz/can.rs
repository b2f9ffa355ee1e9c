//! A GDZ's commands on CAN.

use super::firmware::{Firmware, Mode};
use super::{BROADCAST, PUBLIC};
use crate::gim::frame::{Frame, field};

/// Bits of the ID, beside the address.
const FROM_HOST: u32 = 0x100;
const MIT: u32 = 0x400;
const REBOOT: [u8; 8] = [0x00, 0xFF, 0x00, 0xFF, 0x00, 0xFF, 0x00, 0xFF];

pub fn answer(driver: &mut Firmware, frame: &Frame) -> Option<Frame> {
    let (own, address, marks) = (driver.ram.port.address, frame.id as u8, frame.id & !0xFF);
    let is_addressed = match marks & !MIT {
        _ if driver.is_old && marks != 0 => false,
        0 => [own, BROADCAST, PUBLIC].contains(&address),
        FROM_HOST => address == own,
        _ => false,
    };
    let (&command, rest) = frame.data.split_first().filter(|_| is_addressed)?;
    driver.seconds_unaddressed = 0.0;
    let data = if marks & MIT != 0 {
        let command = driver.flash.ranges().command(frame.data[..].try_into().ok()?);
        driver.start(Mode::Mit(command));
        mit_state(driver)
    } else if frame.data == REBOOT {
        driver.reboot();
        return None;
    } else if command == 0xF1 && !driver.is_old {
        mit_state(driver)
    } else {
        [vec![command], execute(driver, command, rest)?].concat()
    };
    (address != BROADCAST).then(|| Frame::new(own.into(), &data))
}

/// What it sends unasked during a fault.
pub fn alarm(driver: &Firmware) -> Frame {
    Frame::new(driver.ram.port.address.into(), &[vec![0xAE], status(driver)].concat())
}

/// Spare bytes do not stop a command, which is the worse case on a bus with other protocols.
fn execute(driver: &mut Firmware, command: u8, data: &[u8]) -> Option<Vec<u8>> {
    let word = field::<4>(data, 0);
    let (target, number) = (i32::from_le_bytes(word), u32::from_le_bytes(word));
    match (command, data.len()) {
        (0xA4 | 0xBA | 0xCD | 0xF0, _) if driver.is_old => return None,
        (0xAF, _) => return Some(driver.clear_faults()),
        (0xB1, _) => return Some(driver.zero_here()),
        (0xCE, 1..) => return Some(driver.brake(data[0])),
        (0xA0..=0xA4 | 0xAE | 0xB0, _) | (0xB6..=0xBA | 0xF0, 0) => {}
        (0xB2, 4..) => driver.ram.loops.top_speed = number,
        (0xB3, 4..) => driver.ram.loops.top_current = number,
        (0xB4, 4..) => driver.ram.current_ramp = number,
        (0xB5, 4..) => driver.ram.speed_ramp = number,
        (0xB6..=0xB9, 4..) => driver.ram.loops.gains[gain(command)] = f32::from_le_bytes(word),
        (0xBA, _) => driver.flash.write().set_address(data[0]),
        (0xC0, 4..) => driver.start(Mode::Current(target)),
        (0xC1, 4..) => driver.start(Mode::Speed(target)),
        (0xC2, 4..) => driver.start(Mode::Position(target.into())),
        (0xC3, 4..) => driver.move_by(target),
        (0xC4, _) => driver.go_to_zero(),
        (0xCD, 4..) => driver.ram.link_timeout = word,
        (0xCF, _) => driver.ram.mode = Mode::Off,
        (0xF0, 6..) => {
            driver.flash.write().mit_ranges =
                [0, 2, 4].map(|at| u16::from_le_bytes(field(data, at)))
        }
        _ => return None,
    }
    let motor = &driver.flash.motor;
    Some(match command {
        0xA0 => [driver.versions(), vec![driver.can_version()]].concat(),
        0xA1 | 0xC0 => driver.milliamps().to_le_bytes().into(),
        0xA2 | 0xC1 => driver.centirpm().to_le_bytes().into(),
        0xA3 | 0xC2..=0xC4 => driver.angles(),
        0xA4 => {
            // A speed beyond 327 rpm wraps.
            let [current, speed] =
                [driver.milliamps(), driver.centirpm()].map(|value| (value as i16).to_le_bytes());
            [&[driver.celsius()][..], &current, &speed, &driver.angles()[..2]].concat()
        }
        0xAE | 0xCF => status(driver),
        0xB0 => [&motor[16..17], &motor[25..]].concat(),
        0xB6..=0xB9 => driver.ram.loops.gains[gain(command)].to_le_bytes().into(),
        0xBA => vec![driver.flash.address()],
        0xF0 => driver.flash.mit_ranges.map(u16::to_le_bytes).concat(),
        _ => word.into(),
    })
}

fn gain(command: u8) -> usize {
    usize::from(command - 0xB6)
}

fn status(driver: &Firmware) -> Vec<u8> {
    [driver.condition(), vec![driver.ram.faults]].concat()
}

fn mit_state(driver: &Firmware) -> Vec<u8> {
    let mut reply = driver.flash.ranges().reply(0xF1, &driver.actuator, driver.zero());
    let is_in_mit_mode = matches!(driver.ram.mode, Mode::Mit(_));
    reply.push(u8::from(is_in_mit_mode) | u8::from(driver.ram.faults != 0) << 1);
    reply
}

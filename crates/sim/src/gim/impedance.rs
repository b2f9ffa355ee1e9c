//! The MIT protocol's command and reply, which three kinds of driver know.

use super::actuator::Actuator;

/// No gains, and as little torque as 12 bits can say.
pub const NEUTRAL: [u8; 8] = [0x7F, 0xFF, 0x7F, 0xF0, 0x00, 0x00, 0x07, 0xFF];

/// How far the fields reach to either side, in rad, rad/s and N·m at the output shaft.
#[derive(Clone, Copy)]
pub struct Ranges {
    pub position: f64,
    pub speed: f64,
    pub torque: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Impedance {
    position: f64,
    speed: f64,
    pub kp: f64,
    pub kd: f64,
    pub torque: f64,
}

impl Impedance {
    /// `zero` is the shaft's position at which the driver counts 0.
    pub fn torque_on(&self, shaft: &Actuator, zero: f64) -> f64 {
        self.kp * (self.position + zero - shaft.position)
            + self.kd * (self.speed - shaft.speed)
            + self.torque
    }
}

impl Ranges {
    pub fn command(self, data: [u8; 8]) -> Impedance {
        let share =
            |shift: u32, full: u64| (u64::from_be_bytes(data) >> shift & full) as f64 / full as f64;
        Impedance {
            position: (2.0 * share(48, 0xFFFF) - 1.0) * self.position,
            speed: (2.0 * share(36, 0xFFF) - 1.0) * self.speed,
            kp: 500.0 * share(24, 0xFFF),
            kd: 5.0 * share(12, 0xFFF),
            torque: (2.0 * share(0, 0xFFF) - 1.0) * self.torque,
        }
    }

    /// `first`, and then position, speed and torque.
    pub fn reply(self, first: u8, shaft: &Actuator, zero: f64) -> Vec<u8> {
        let steps = |value: f64, range: f64, full: f64| {
            (((value / range + 1.0) / 2.0).clamp(0.0, 1.0) * full) as u64
        };
        let packed = u64::from(first) << 40
            | steps(shaft.position - zero, self.position, 65535.0) << 24
            | steps(shaft.speed, self.speed, 4095.0) << 12
            | steps(shaft.torque, self.torque, 4095.0);
        packed.to_be_bytes()[2..].into()
    }
}

//! A calibration that turns the motor one way, and then part of the way back.

use std::fmt;

use super::actuator::{Actuator, Goal, Trim};

const SECONDS: f64 = 4.0;

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Calibration {
    elapsed: f64,
}

impl Calibration {
    /// Returns whether it is over.
    pub fn tick(&mut self, seconds: f64) -> bool {
        self.elapsed += seconds;
        self.elapsed >= SECONDS
    }

    pub fn turn(self, actuator: &mut Actuator) {
        let speed = if self.elapsed < SECONDS / 2.0 { 1.0 } else { -0.5 };
        actuator.follow(Goal::Speed, speed, Trim::NONE);
    }
}

/// Without the time, which has no place in a driver's memory.
impl fmt::Debug for Calibration {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("..")
    }
}

//! The ODrive-style driver, and the genuine ODrives that look like it. They count at the rotor.

mod axis;
mod commands;
mod controller;
mod endpoints;
mod errors;
mod release;
mod reports;

use std::time::Duration;

use axis::Axis;
use controller::Config;
use release::Release;

use super::actuator::Actuator;
use super::frame::Frame;
use super::node::{Metronome, Node};
use crate::{Mishaps, Quirk};

/// An ID is the node, followed by five bits of command.
const COMMAND_BITS: u32 = 5;
const LAST_NODE: u32 = 63;

pub struct Odrive {
    axis: Axis,
    heartbeat: Metronome,
    estimate: Metronome,
}

impl Odrive {
    pub fn new(node: u16, kbit_per_second: u32, serial_number: u32) -> Self {
        let factory = Config::factory(node.into(), kbit_per_second.saturating_mul(1000));
        Self {
            axis: Axis::new(factory, serial_number),
            heartbeat: Metronome::every(100),
            estimate: Metronome::every(10),
        }
    }

    fn frame(&self, command: u8, data: &[u8]) -> Frame {
        Frame::new(self.axis.ram.config.node << COMMAND_BITS | u32::from(command), data)
    }
}

impl Node for Odrive {
    fn id(&self) -> u16 {
        self.axis.ram.config.node as u16
    }

    fn actuator(&self) -> &Actuator {
        &self.axis.actuator
    }

    fn actuator_mut(&mut self) -> &mut Actuator {
        &mut self.axis.actuator
    }

    fn adopt(&mut self, quirk: Quirk) {
        self.axis.release = Release::of(quirk).unwrap_or(self.axis.release);
        self.axis.keeps_stale_estimate |= quirk == Quirk::StaleEstimate;
        self.axis.has_timeout &= quirk != Quirk::TimeoutReadsZero;
    }

    fn tick(&mut self, seconds: f64, mishaps: Mishaps, has_supply: bool) {
        self.heartbeat.tick();
        self.estimate.tick();
        self.axis.tick(seconds, mishaps, has_supply);
    }

    fn memory(&self) -> String {
        self.axis.memory()
    }

    fn is_awake(&self) -> bool {
        self.axis.is_awake()
    }

    /// A node that fits no ID is as good as off the bus.
    fn bitrate(&self) -> Option<u32> {
        let Config { is_can_on, node, bitrate, .. } = self.axis.ram.config;
        (is_can_on && node <= LAST_NODE).then_some(bitrate / 1000)
    }

    fn hear_frame(&mut self, frame: &Frame) -> Option<Frame> {
        if frame.id >> COMMAND_BITS != self.axis.ram.config.node {
            return None;
        }
        let command = (frame.id % (1 << COMMAND_BITS)) as u8;
        let (command, data) = commands::execute(&mut self.axis, command, frame)?;
        Some(self.frame(command, &data))
    }

    /// While it is down, the heartbeat's pace is enough to notice its return.
    fn silence(&self, _: Mishaps) -> Option<Duration> {
        let estimate = self.is_awake().then_some(self.estimate.left);
        estimate.into_iter().chain([self.heartbeat.left]).min()
    }

    fn speak(&mut self) -> Vec<Frame> {
        let mut frames = Vec::new();
        if self.heartbeat.strikes() && self.is_awake() {
            frames.push(self.frame(reports::HEARTBEAT, &reports::heartbeat(&self.axis)));
            self.axis.ram.heartbeats = self.axis.ram.heartbeats.wrapping_add(1);
        }
        if self.estimate.strikes() && self.is_awake() {
            frames.push(self.frame(reports::ESTIMATE, &reports::estimate(&self.axis)));
        }
        frames
    }
}

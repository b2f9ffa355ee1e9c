//! Carries the host's and the drivers' words to everyone who can hear them.

use std::time::Duration;

use super::adapter::{Adapter, CanAdapter};
use super::frame::Frame;
use super::gdz::Gdz;
use super::katz::Katz;
use super::native::Native;
use super::node::{Driver, Node};
use super::odrive::Odrive;
use crate::{Answer, BOOT_SECONDS, Device, Mishap, Mishaps, Quirk, Shaft, Variation};

/// Drivers that take each other's replies for requests would never end. They hear only this many
/// frames of one exchange.
const LONGEST_EXCHANGE: usize = 8;

struct Station {
    kind: Driver,
    node: Box<dyn Node + Send>,
}

pub struct Bus {
    /// There is none on RS485.
    can: Option<CanAdapter>,
    stations: Vec<Station>,
    echoes: bool,
    /// How often several drivers have answered at once on RS485, which can damage them.
    collisions: u32,
    /// Of the first driver.
    boot_left: f64,
    /// These three are kept for drivers that take the place of others.
    bitrate: u32,
    quirks: Vec<Quirk>,
    variation: Variation,
}

impl Bus {
    pub fn new(adapter: Adapter, drivers: &[(Driver, u16)], bitrate: u32) -> Self {
        let mut bus = Self {
            can: CanAdapter::new(adapter),
            stations: Vec::new(),
            echoes: false,
            collisions: 0,
            boot_left: 0.0,
            bitrate,
            quirks: Vec::new(),
            variation: Variation::default(),
        };
        drivers.iter().for_each(|&(kind, id)| bus.connect(kind, id));
        bus
    }

    fn connect(&mut self, kind: Driver, id: u16) {
        let (place, is_on_can) = (self.stations.len(), self.can.is_some());
        let bitrate = if is_on_can { self.bitrate } else { kind.factory_bitrate() };
        let serial_number = 0x5A00_0000 | (place as u32) << 16 | u32::from(id);
        let is_first = self.stations.iter().all(|station| station.kind != kind);
        let mut node: Box<dyn Node + Send> = match kind {
            Driver::Gim => Box::new(Native::new(id, bitrate, is_first)),
            Driver::Mit => Box::new(Katz::new(id, bitrate, is_on_can)),
            Driver::Gdz => Box::new(Gdz::new(id, bitrate, serial_number)),
            Driver::Odrive => Box::new(Odrive::new(id, bitrate, serial_number)),
        };
        node.actuator_mut().variation = self.variation.clone();
        self.quirks.iter().for_each(|quirk| node.adopt(*quirk));
        self.stations.push(Station { kind, node });
    }

    fn host_bitrate(&self) -> Option<u32> {
        self.can.as_ref()?.bitrate()
    }

    /// Of GIM drivers with the same ID, only the first takes part. A reset gives any of them ID 1.
    fn is_shadowed(&self, place: usize, bitrate: Option<u32>) -> bool {
        let Station { kind, node } = &self.stations[place];
        *kind == Driver::Gim
            && self.stations[..place].iter().any(|other| {
                other.kind == Driver::Gim && other.node.id() == node.id() && other.hears(bitrate)
            })
    }

    /// Puts a frame on CAN, from the driver at `sender` or from the host. Returns it and all the
    /// replies that follow from it.
    fn exchange(&mut self, frame: Frame, sender: Option<usize>, bitrate: u32) -> Vec<Frame> {
        let mut said = vec![(sender, frame)];
        for turn in 0..LONGEST_EXCHANGE {
            let Some((sender, frame)) = said.get(turn).cloned() else { break };
            let is_from_gim = sender.is_some_and(|place| self.stations[place].kind == Driver::Gim);
            let hearers: Vec<_> = (0..self.stations.len())
                .filter(|&place| {
                    let station = &self.stations[place];
                    // GIM drivers stay out of each other's way, whatever their host's ID is.
                    let is_own =
                        sender == Some(place) || is_from_gim && station.kind == Driver::Gim;
                    !(is_own || frame.is_extended || self.is_shadowed(place, Some(bitrate)))
                        && station.hears(Some(bitrate))
                })
                .collect();
            for place in hearers {
                let reply = self.stations[place].node.hear_frame(&frame);
                said.extend(reply.map(|reply| (Some(place), reply)));
            }
        }
        said.into_iter().map(|(_, frame)| frame).collect()
    }

    fn encode(&self, frame: &Frame) -> Vec<u8> {
        self.can.as_ref().map(|can| can.encode(frame)).unwrap_or_default()
    }

    fn receive_can(&mut self, byte: u8) -> Option<Vec<u8>> {
        let handled = self.can.as_mut()?.receive(byte)?;
        let mut bytes = handled.acknowledgement.to_vec();
        if let Some((frame, bitrate)) = handled.frame.zip(self.host_bitrate()) {
            let frames = self.exchange(frame, None, bitrate);
            let heard = frames.iter().skip(usize::from(!self.echoes));
            bytes.extend(heard.flat_map(|frame| self.encode(frame)));
        }
        Some(bytes)
    }

    fn receive_rs485(&mut self, byte: u8) -> Option<Vec<u8>> {
        let mut line: Option<Vec<u8>> = None;
        // From the back, so that a byte cannot change who is shadowed before all have heard it.
        for place in (0..self.stations.len()).rev() {
            if self.is_shadowed(place, None) {
                continue;
            }
            let Some(mut reply) = self.stations[place].node.hear_byte(byte) else { continue };
            if let Some(other) = line {
                self.collisions += 1;
                reply.iter_mut().zip(other).for_each(|(byte, other)| *byte &= other);
            }
            line = Some(reply);
        }
        line
    }

    /// The drivers that the host cannot hear still talk, and the others hear them.
    fn talk_aside(&mut self, mishaps: Mishaps) {
        let heard = self.host_bitrate().filter(|_| !mishaps.has(Mishap::BrokenCable));
        for place in 0..self.stations.len() {
            let node = &mut self.stations[place].node;
            if let Some(bitrate) = node.bitrate().filter(|rate| Some(*rate) != heard) {
                for frame in node.speak_aside() {
                    self.exchange(frame, Some(place), bitrate);
                }
            }
        }
    }
}

impl Station {
    /// `bitrate` is `None` on RS485.
    fn hears(&self, bitrate: Option<u32>) -> bool {
        self.node.is_awake() && (bitrate.is_none() || self.node.bitrate() == bitrate)
    }
}

fn mishaps_at(place: usize, mishaps: Mishaps) -> Mishaps {
    if place == 0 { mishaps } else { Mishaps::default() }
}

impl Device for Bus {
    /// For an SLCAN adapter on USB, the CAN bus sets the pace.
    fn baud_rate(&self) -> u32 {
        match (&self.can, self.stations.first()) {
            (None, Some(first)) => first.node.baud_rate(),
            _ => 500_000,
        }
    }

    fn tick(&mut self, seconds: f64, mishaps: Mishaps) {
        self.boot_left -= seconds;
        let count = self.stations.len();
        for (place, station) in self.stations.iter_mut().enumerate() {
            let is_restarting = place == 0 && self.boot_left > 0.0;
            let is_cut_off = place + 1 == count && mishaps.has(Mishap::PowerLoss);
            station.node.tick(seconds, mishaps_at(place, mishaps), !is_restarting && !is_cut_off);
        }
        if let Some(can) = &mut self.can {
            can.tick(seconds);
            self.talk_aside(mishaps);
        }
    }

    fn shaft(&self, address: u16) -> Option<Shaft> {
        let station = self.stations.iter().find(|station| station.node.id() == address)?;
        Some(station.node.actuator().shaft())
    }

    fn adopt(&mut self, quirk: Quirk) {
        self.quirks.push(quirk);
        self.echoes |= quirk == Quirk::EchoingAdapter;
        self.stations.iter_mut().for_each(|station| station.node.adopt(quirk));
        if quirk == Quirk::Alone {
            self.stations.truncate(1);
        } else if quirk == Quirk::Megabit {
            self.bitrate = 1000;
            for Station { kind, node } in std::mem::take(&mut self.stations) {
                self.connect(kind, node.id());
            }
        }
        let are_gims = self.stations.iter().all(|station| station.kind == Driver::Gim);
        if quirk == Quirk::Odrive && self.can.is_some() && are_gims {
            let count = std::mem::take(&mut self.stations).len();
            (0..).take(count).for_each(|node| self.connect(Driver::Odrive, node));
        }
    }

    fn vary(&mut self, variation: Variation) {
        for station in &mut self.stations {
            station.node.actuator_mut().variation = variation.clone();
        }
        self.variation = variation;
    }

    fn plug_in(&mut self, id: u16) {
        if let Some(kind) = self.stations.first().map(|station| station.kind) {
            self.connect(kind, id);
        }
    }

    fn turn_by_hand(&mut self, address: u16, angle: f64, seconds: f64) {
        if let Some(station) = self.stations.iter_mut().find(|it| it.node.id() == address) {
            station.node.actuator_mut().turn_by_hand(angle, seconds);
        }
    }

    fn restart(&mut self) {
        self.boot_left = BOOT_SECONDS;
    }

    fn echoes(&self) -> bool {
        self.echoes && self.can.is_none()
    }

    fn silence(&self, mishaps: Mishaps) -> Option<Duration> {
        let bitrate = self.host_bitrate()?;
        let nodes = self.stations.iter().map(|station| &station.node).enumerate();
        nodes
            .filter(|(_, node)| node.bitrate() == Some(bitrate))
            .filter_map(|(place, node)| node.silence(mishaps_at(place, mishaps)))
            .min()
    }

    fn speak(&mut self) -> Vec<Vec<u8>> {
        let Some(bitrate) = self.host_bitrate() else { return Vec::new() };
        let mut frames = Vec::new();
        for place in 0..self.stations.len() {
            let node = &mut self.stations[place].node;
            if node.bitrate() == Some(bitrate) {
                for frame in node.speak() {
                    frames.extend(self.exchange(frame, Some(place), bitrate));
                }
            }
        }
        frames.iter().map(|frame| self.encode(frame)).collect()
    }

    fn memory(&self) -> String {
        let lines = self
            .stations
            .iter()
            .map(|Station { kind, node }| format!("{kind:?} {}: {}\n", node.id(), node.memory()));
        lines.chain([format!("collisions {}\n", self.collisions)]).collect()
    }

    fn receive(&mut self, byte: u8) -> Option<Answer> {
        let bytes =
            if self.can.is_some() { self.receive_can(byte) } else { self.receive_rs485(byte) };
        let delay = self.stations.iter_mut().map(|station| station.node.take_lag()).max();
        let bytes = bytes.filter(|bytes| !bytes.is_empty())?;
        Some(Answer { delay: delay.unwrap_or_default(), bytes })
    }
}

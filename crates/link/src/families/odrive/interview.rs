//! Finds out which firmware a driver has, with no request that another would misread.

use std::collections::VecDeque;

use motorbench_protocol::odrive::{Endpoint, Query, Reply, Request};

use crate::families::geared::Identity;

const ATTEMPTS: u8 = 3;
/// No table of an earlier firmware was found. Its number may stand for something else there.
const FIRST_WITH_TIMEOUT: [u8; 3] = [0, 5, 14];
/// How far two readings of the supply may differ, in V.
const VOLTAGE_TOLERANCE: f64 = 2.0;

pub(super) struct Interview {
    /// The heartbeat counts, as only SteadyWin's does.
    has_counter: bool,
    questions: VecDeque<Request>,
    misses: u8,
    voltage: Option<f64>,
    version: Option<[u8; 3]>,
    values: Vec<(Endpoint, [u8; 4])>,
}

impl Interview {
    pub fn new(has_counter: bool) -> Self {
        let questions = match has_counter {
            true => [Request::Ask(Query::Bus), Request::Read(Endpoint::VOLTAGE)].into(),
            false => [Request::Ask(Query::Version)].into(),
        };
        Self { has_counter, questions, misses: 0, voltage: None, version: None, values: Vec::new() }
    }

    /// `None` once it is over.
    pub fn question(&self) -> Option<Request> {
        self.questions.front().copied()
    }

    /// `None` if no reply has come to the question.
    pub fn take_reply(&mut self, reply: Option<Reply>) {
        self.misses += 1;
        if reply.is_none() && self.misses < ATTEMPTS {
            return;
        }
        self.misses = 0;
        self.questions.pop_front();
        match reply {
            Some(Reply::Version(version)) => self.version = Some(version),
            Some(Reply::Bus { voltage, .. }) => self.voltage = Some(voltage),
            Some(Reply::Value(Endpoint::VOLTAGE, bytes)) => self.check_numbering(bytes),
            Some(Reply::Value(endpoint, bytes)) => {
                self.values.push((endpoint, bytes));
                if endpoint == Endpoint::FIRMWARE[2] {
                    let has_timeout =
                        self.version_at(Endpoint::FIRMWARE) >= Some(FIRST_WITH_TIMEOUT);
                    let gains = self.gain_endpoints().into_iter().flatten();
                    self.questions.extend(
                        has_timeout
                            .then_some(Endpoint::TIMEOUT)
                            .into_iter()
                            .chain(gains)
                            .map(Request::Read),
                    );
                }
            }
            _ => {}
        }
    }

    /// Other properties are read only if this one is where it should be.
    fn check_numbering(&mut self, bytes: [u8; 4]) {
        let read = f64::from(f32::from_le_bytes(bytes));
        if self.voltage.is_some_and(|voltage| (read - voltage).abs() <= VOLTAGE_TOLERANCE) {
            let versions = Endpoint::HARDWARE.into_iter().chain(Endpoint::FIRMWARE);
            let all = versions.chain([Endpoint::SERIAL_NUMBER]);
            self.questions.extend(all.map(Request::Read));
        }
    }

    fn value(&self, endpoint: Endpoint) -> Option<[u8; 4]> {
        self.values.iter().find(|(read, _)| *read == endpoint).map(|(_, bytes)| *bytes)
    }

    fn version_at(&self, parts: [Endpoint; 3]) -> Option<[u8; 3]> {
        let [major, minor, patch] = parts.map(|part| Some(self.value(part)?[0]));
        Some([major?, minor?, patch?])
    }

    pub fn gain_endpoints(&self) -> Option<[Endpoint; 3]> {
        Endpoint::gains(self.version_at(Endpoint::HARDWARE)?, self.version_at(Endpoint::FIRMWARE)?)
    }

    /// In the order of the [endpoints](Self::gain_endpoints).
    pub fn gains(&self) -> [Option<f32>; 3] {
        let read =
            |endpoint| self.value(endpoint).map(f32::from_le_bytes).filter(|it| it.is_finite());
        self.gain_endpoints().map_or([None; 3], |endpoints| endpoints.map(read))
    }

    /// The time-out that the driver had, in ms. `None` if it cannot be reached.
    pub fn timeout(&self) -> Option<u16> {
        self.value(Endpoint::TIMEOUT).map(|[low, high, ..]| u16::from_le_bytes([low, high]))
    }

    pub fn identity(&self) -> Identity {
        match self.version {
            _ if self.has_counter => Identity::SteadyWin {
                firmware: self.version_at(Endpoint::FIRMWARE),
                serial_number: self.value(Endpoint::SERIAL_NUMBER).map(u32::from_le_bytes),
            },
            Some(version) => Identity::Odrive06(version),
            None => Identity::Odrive05,
        }
    }
}

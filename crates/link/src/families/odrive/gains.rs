//! The gains of SteadyWin's firmware. Any can set them, but only a known version can read them.

use motorbench_protocol::odrive::{GainEndpoints, Reply, Request};

use crate::Refusal;
use crate::families::geared::{Gain, Notice, Objection};

/// In the order of their endpoints.
const GAINS: [Gain; 3] = [Gain::PositionKp, Gain::SpeedKp, Gain::SpeedKi];

#[derive(Default)]
pub(super) struct Gains {
    /// As they were read, or else as the user has set them.
    values: [Option<f32>; 3],
    endpoints: Option<GainEndpoints>,
}

impl Gains {
    pub fn new(values: [Option<f32>; 3], endpoints: Option<GainEndpoints>) -> Self {
        Self { values, endpoints }
    }

    pub fn values(&self) -> Vec<(Gain, Option<f64>)> {
        let [position, ..] = self.values;
        let sent =
            if self.speed_request().is_some() { self.values } else { [position, None, None] };
        GAINS.into_iter().zip(sent.map(|value| value.map(f64::from))).collect()
    }

    fn position_request(&self) -> Option<Request> {
        self.values[0].map(Request::PositionGain)
    }

    fn speed_request(&self) -> Option<Request> {
        Some(Request::SpeedGains(self.values[1]?, self.values[2]?))
    }

    /// What sets all that are known.
    pub fn requests(&self) -> Vec<Request> {
        self.position_request().into_iter().chain(self.speed_request()).collect()
    }

    /// Returns what sets the gain and reads it back. One of the speed loop's waits for the other.
    pub fn set(&mut self, gain: Gain, value: f64) -> Result<Vec<Request>, Objection> {
        let index = GAINS.iter().position(|own| *own == gain).ok_or(Refusal::Unsupported)?;
        self.values[index] = Some(value as f32);
        let request = if index == 0 { self.position_request() } else { self.speed_request() };
        let other = if gain == Gain::SpeedKp { Gain::SpeedKi } else { Gain::SpeedKp };
        let request = request.ok_or(Objection::Own(Notice::GainNeeded(other)))?;
        let read_back = self.endpoints.map(|endpoints| Request::Read(endpoints[index]));
        Ok([request].into_iter().chain(read_back).collect())
    }

    /// Returns the gain if it has not read back as it was set.
    pub fn take_read_back(&mut self, reply: Reply) -> Option<Gain> {
        let Reply::Value(endpoint, bytes) = reply else { return None };
        let index = self.endpoints?.iter().position(|own| *own == endpoint)?;
        let read = Some(f32::from_le_bytes(bytes)).filter(|value| value.is_finite());
        (std::mem::replace(&mut self.values[index], read) != read).then_some(GAINS[index])
    }
}

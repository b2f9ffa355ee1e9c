use super::{Payload, Request};

/// What a driver has carried out in place of a request whose command code was damaged.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Mistake {
    /// Reset Configuration.
    Reset,
    /// A change of an item or a gain, or Refresh Configuration.
    Setting,
    /// Start Motor.
    Start,
    /// Stop Motor.
    Stop,
    /// A control command, or Stop Control.
    Target,
    /// Acknowledge Fault.
    Acknowledgement,
    /// One of the two calibrations.
    Calibration,
    /// A calibration of a kind that the maker does not list.
    UnknownCalibration,
}

impl Request {
    /// Reads `reply` as the driver's consent to this request under another command code. `None`
    /// if it is none, or if that command changes nothing.
    ///
    /// A reply whose own code was damaged can look the same.
    pub fn read_mistake(self, reply: Payload) -> Option<Mistake> {
        let sent = self.payload();
        // A reply repeats the start of its request, and the result code follows.
        let (mistake, repeated) = match reply[0] {
            0x81 => (Mistake::Reset, 1),
            0x82 => (Mistake::Setting, 1),
            0x83 => (Mistake::Setting, 3),
            0x91 => (Mistake::Start, 1),
            0x92 => (Mistake::Stop, 1),
            0x93..=0x97 => (Mistake::Target, 1),
            0xA1 => (Mistake::Setting, 2),
            0xB3 => (Mistake::Acknowledgement, 1),
            0xB5 if sent[1] <= 1 => (Mistake::Calibration, 2),
            0xB5 => (Mistake::UnknownCalibration, 2),
            _ => return None,
        };
        let is_consent = reply[1..repeated] == sent[1..repeated] && reply[repeated] == 0;
        (is_consent && reply[0] != sent[0]).then_some(mistake)
    }
}

//! Where the SLS and the SLR differ, and what their descriptors share.

use motorbench_protocol::Frame;
use motorbench_protocol::sinus::{
    self, BAUD_RATE, Control, Expected, Faults, Reply, ReplyBuffer, ReplyError, Signal,
};
use motorbench_protocol::slr::FloatOrder;

use super::{PanelScale, Write};
use crate::driver::{FamilyAsked, Probe};
use crate::run::{Channel, Demand};
use crate::time::millis;
use crate::{Absence, Address, Descriptor, Failure, Fault, Reading, Severity, Unattended, Value};

/// Each family gives its own name, channels, probes and way to recognise it.
pub(crate) const SHARED_DESCRIPTOR: Descriptor = Descriptor {
    name: "",
    channels: &[],
    unattended: Unattended::ObeysReceiver,
    rotating_readings: &[],
    has_weak_checksum: false,
    has_small_motors: false,
    has_look_alikes: false,
    announces_itself: false,
    can_bitrate: None,
    baud_rates: &[BAUD_RATE],
    addresses: |_| None,
    freshness_margin: millis(400),
    probes: |_| Vec::new(),
    recognise: |_, _| None,
};

pub(crate) fn probe(status_request: Frame) -> Probe {
    Probe { frame: status_request.to_vec(), patience: millis(60) }
}

/// Either family may answer the other's request. The length of the status tells them apart.
pub(crate) fn recognise(status: Expected, heard: &[u8]) -> Option<Address> {
    let mut buffer = ReplyBuffer::new(status);
    buffer.extend(heard);
    matches!(buffer.reply(), Some(Reply::Accepted(_))).then_some(0)
}

/// A request, before a dialect has put it into bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Asked {
    Status,
    Take(Control),
    Release(Control),
    Write(Write),
}

impl FamilyAsked for Asked {
    fn address(&self) -> Address {
        0
    }

    fn is_read(&self) -> bool {
        *self == Self::Status
    }

    fn demand(&self) -> Option<Demand> {
        let Self::Take(control) = self else { return None };
        Some(match control {
            Control::Servo(signal) => Demand::at_once(0, Channel::Signal, signal.get().into()),
            Control::Panel(panel) => {
                let share = if panel.running { panel.speed.share_of(100.0) } else { 0.0 };
                Demand::switched(0, Channel::SpeedShare, share, panel.reverse)
            }
        })
    }

    fn may_restart(&self) -> bool {
        matches!(self, Self::Write(_))
    }
}

/// What a status says.
pub struct Observation {
    pub values: Vec<(Reading, Value)>,
    pub faults: Faults,
    pub speed: Option<f64>,
    pub signal: Signal,
    pub scale: PanelScale,
}

pub trait Dialect: Default + Send {
    /// What the user has said, because no frame does.
    type Setup: Copy + Send;

    /// `None` if the family has no such request.
    fn encode(&self, request: Asked) -> Option<(Frame, Expected)>;
    /// `None` if the accepted reply is only an acknowledgement.
    fn observe(&mut self, setup: Self::Setup, reply: &[u8]) -> Option<Observation>;

    /// The detected byte order, for a family that sends floats.
    fn float_order(&self) -> Option<FloatOrder> {
        None
    }
}

pub fn signal_value(signal: Signal) -> Value {
    match signal {
        Signal::Valid(width) => Ok(width.into()),
        Signal::Invalid(width) => Err(Absence::InvalidSignal(width)),
        Signal::Implausible(word) => Err(Absence::RawWord(word)),
        _ => Err(Absence::NoValue),
    }
}

impl From<sinus::Fault> for Fault {
    fn from(fault: sinus::Fault) -> Self {
        let severity = match fault.severity() {
            None => Severity::Unknown,
            Some(sinus::Severity::Limiting) => Severity::Limiting,
            Some(sinus::Severity::Retrying) => Severity::Retrying,
            Some(sinus::Severity::CutOff) => Severity::CutOff,
            Some(sinus::Severity::SwitchedOff) => Severity::SwitchedOff,
        };
        Self { code: fault.to_string(), severity }
    }
}

impl From<ReplyError> for Failure {
    fn from(error: ReplyError) -> Self {
        match error {
            ReplyError::Silence => Self::Silence,
            ReplyError::Damaged => Self::Damaged,
            ReplyError::TooShort { length, needed } => Self::TooShort { length, needed },
            ReplyError::TooLong { length } => Self::TooLong { length },
            _ => Self::Noise,
        }
    }
}

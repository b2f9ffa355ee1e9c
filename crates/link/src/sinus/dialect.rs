use motorbench_protocol::Frame;
use motorbench_protocol::sinus::{self, Control, Expected, Faults, ReplyError, Signal};

use super::{PanelScale, Write};
use crate::slr::FloatOrder;
use crate::{Absence, Failure, Fault, Profile, Reading, Severity, Value};

/// A request, before a dialect has put it into bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    Status,
    Take(Control),
    Release(Control),
    Write(Write),
}

/// What a status says.
pub struct Observation {
    pub values: Vec<(Reading, Value)>,
    pub faults: Faults,
    pub speed: Option<f64>,
    pub signal: Signal,
    pub scale: PanelScale,
}

/// Where the families differ.
pub trait Dialect: Default + Send {
    /// `None` if the family has no such request.
    fn encode(&self, order: Order) -> Option<(Frame, Expected)>;
    /// `None` if the accepted reply is only an acknowledgement.
    fn observe(&mut self, profile: &Profile, reply: &[u8]) -> Option<Observation>;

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

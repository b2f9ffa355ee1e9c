//! What has been read of a controller's settings, and what has become of a write.

use motorbench_protocol::gim::ResultCode;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Content {
    Value(f64),
    NotANumber,
    Declined(ResultCode),
    /// No reply could be believed.
    Unreadable,
    /// CAN cannot write it for good, and may not even read it.
    NeedsRs485(Option<f64>),
}

impl Content {
    pub fn value(self) -> Option<f64> {
        match self {
            Self::Value(value) => Some(value),
            Self::NeedsRs485(value) => value,
            _ => None,
        }
    }

    /// Whether writing it makes sense.
    pub fn can_be_replaced(self) -> bool {
        match self {
            Self::Declined(code) => !code.is_unsupported(),
            Self::NeedsRs485(_) => false,
            _ => true,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum WriteState {
    Waiting,
    /// The value has not been read back, so it may or may not have been written.
    Sent,
    Verified,
    Declined(ResultCode),
    /// This other value was read back.
    Differs(f64),
    NotSent,
}

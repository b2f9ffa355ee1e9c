use serde::{Deserialize, Serialize};

/// What a fault does to the motor, from mild to grave.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Severity {
    /// The maker does not say.
    Unknown,
    Limiting,
    Retrying,
    CutOff,
    /// This one also disarms.
    SwitchedOff,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Fault {
    /// The maker's code, as in `data-fault`.
    pub code: String,
    pub severity: Severity,
}

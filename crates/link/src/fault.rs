use serde::{Deserialize, Serialize};

/// What a fault does to the motor, from mild to grave.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Severity {
    /// The maker does not say.
    Unknown,
    Limiting,
    /// This one and the graver ones take the power from the motor, and disarm.
    Retrying,
    CutOff,
    SwitchedOff,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Fault {
    /// The maker's code, as in `data-fault`.
    pub code: String,
    pub severity: Severity,
}

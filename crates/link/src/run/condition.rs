use serde::{Deserialize, Serialize};

use crate::Unit;

/// A gain, a limit or another setting that shapes how a motor follows a run.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Condition {
    /// Results are stored with this name, so it never changes.
    pub name: String,
    pub value: f64,
    pub unit: Unit,
}

impl Condition {
    pub fn new(name: &str, value: impl Into<f64>, unit: Unit) -> Self {
        Self { name: name.into(), value: value.into(), unit }
    }
}

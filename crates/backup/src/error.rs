use motorbench_link::configuration::Item;
use motorbench_link::{Family, OutOfRange};

use crate::fields::RepeatedKey;

/// Why a backup cannot be used. Text from the file is shortened.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("the backup cannot be used: {self:?}")]
pub enum BackupError {
    Unreadable,
    TooLarge,
    NotABackup,
    InvalidJson {
        line: usize,
        column: usize,
    },
    UnknownVersion(String),
    /// The backup is of this kind of driver, and another is connected.
    OtherDriver(Family),
    MissingKey(&'static str),
    RepeatedKey(&'static str),
    UnknownItem(String),
    NotANumber(Item, String),
    NotWhole(Item, String),
    OutOfRange {
        item: Item,
        value: f64,
        range: OutOfRange,
    },
}

impl From<RepeatedKey> for BackupError {
    fn from(RepeatedKey(key): RepeatedKey) -> Self {
        Self::RepeatedKey(key)
    }
}

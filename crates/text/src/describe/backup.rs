use motorbench_backup::{BackupError, Comparison, LARGEST_FILE, VERSION, digits};
use motorbench_notation::excerpt;

use super::configuration::items;
use super::device;
use crate::number::{localise, with_unit};
use crate::t;

pub fn backup_error(error: &BackupError) -> String {
    match error {
        BackupError::Unreadable => t!("backup-unreadable").into(),
        BackupError::TooLarge => t!("backup-too-large", limit = LARGEST_FILE / 1024),
        BackupError::NotABackup => t!("backup-not-a-backup").into(),
        BackupError::InvalidJson { line, column } => t!("backup-broken", line, column),
        BackupError::UnknownVersion(version) => {
            t!("backup-unknown-version", version, known = VERSION)
        }
        BackupError::OtherDriver(family) => t!("backup-other-driver", device = device(*family)),
        BackupError::MissingKey(key) => t!("backup-lacks", key),
        BackupError::RepeatedKey(key) => t!("backup-twice", key),
        BackupError::UnknownItem(key) => t!("backup-unknown-item", key),
        BackupError::NotANumber(item, value) => t!("backup-not-a-number", key = item.name(), value),
        BackupError::NotWhole(item, value) => t!("backup-not-whole", key = item.name(), value),
        &BackupError::OutOfRange { item, value, range } => {
            let value = excerpt(&digits(item, value));
            let max = with_unit(&localise(range.max.to_string()), item.unit());
            t!("backup-out-of-range", key = item.name(), value, min = range.min, max)
        }
    }
}

/// The heading for the differences, and what the comparison has had to leave out.
pub fn comparison(comparison: &Comparison) -> (&'static str, Vec<String>) {
    let Comparison { differences, unsupported, absent } = comparison;
    let remarks = [
        (!unsupported.is_empty()).then(|| t!("backup-unsupported", items = items(unsupported))),
        (!absent.is_empty()).then(|| t!("backup-absent", items = items(absent))),
    ];
    let heading =
        if differences.is_empty() { t!("backup-identical") } else { t!("backup-differences") };
    (heading, remarks.into_iter().flatten().collect())
}

//! A GIM's configuration as a file that people can read and edit.
//!
//! ```
//! use motorbench_backup::Backup;
//! use motorbench_link::gim::Item;
//!
//! let file = r#"{"format": "motorbench-gim-backup", "version": 1,
//!                "settings": {"gear_ratio": 8}}"#;
//! let backup = Backup::parse(file)?;
//! assert_eq!(backup.values[&Item::GearRatio], 8.0);
//! assert_eq!(Backup::parse(&backup.to_text())?, backup);
//! # Ok::<(), motorbench_backup::BackupError>(())
//! ```

mod error;
mod file;

use std::collections::BTreeMap;

pub use error::BackupError;
pub use file::{LARGEST_FILE, VERSION};
use motorbench_link::Address;
use motorbench_link::gim::{ActuatorState, Content, Item, Register, Setting, cuts_link};

#[derive(Clone, Debug, PartialEq)]
pub struct Backup {
    /// When the backup was taken, in ISO 8601.
    pub saved: String,
    pub firmware: Option<u32>,
    /// Exactly as the driver had them, even if that is outside an item's limits.
    pub values: BTreeMap<Item, f64>,
}

/// How a backup relates to a driver.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Comparison {
    pub differences: Vec<Setting>,
    /// In the file, but unknown to the driver's firmware.
    pub unsupported: Vec<Item>,
    /// Known to the driver, but not in the file.
    pub absent: Vec<Item>,
}

impl Comparison {
    /// What a restore writes. What belongs to one actuator or one bus is left out unless it is among
    /// the `toggled` items, and anything else only if it is.
    pub fn to_write(&self, toggled: &[Item]) -> Vec<Setting> {
        let is_chosen = |item: Item| is_individual(item) == toggled.contains(&item);
        self.differences.iter().copied().filter(|setting| is_chosen(setting.item())).collect()
    }
}

/// The shortest text that reads back as the same value.
pub fn digits(item: Item, value: f64) -> String {
    if item.is_float() { (value as f32).to_string() } else { value.to_string() }
}

/// What belongs to one actuator or one bus is restored only when it is chosen.
pub fn is_individual(item: Item) -> bool {
    cuts_link(item) || item == Item::ZeroPosition
}

fn is_unsupported(actuator: &ActuatorState, item: Item) -> bool {
    actuator.content(Register::Item(item)).is_some_and(|content| !content.can_be_replaced())
}

/// The items that a backup of this driver would lack, though its firmware may have them.
pub fn unread(actuator: &ActuatorState) -> Vec<Item> {
    let is_unread =
        |item: &Item| actuator.value(*item).is_none() && !is_unsupported(actuator, *item);
    Item::ALL.iter().copied().filter(is_unread).collect()
}

impl Backup {
    pub fn of(actuator: &ActuatorState, saved: String) -> Self {
        let firmware = actuator.content(Register::Version).and_then(Content::value);
        let values = Item::ALL.iter().filter_map(|item| Some((*item, actuator.value(*item)?)));
        Self { saved, firmware: firmware.map(|version| version as u32), values: values.collect() }
    }

    pub fn id(&self) -> Option<Address> {
        self.values.get(&Item::CanId).map(|id| *id as Address)
    }

    pub fn file_name(&self) -> String {
        let time: String =
            self.saved.chars().take(19).filter(char::is_ascii_alphanumeric).collect();
        format!("gim-{}-{time}.json", self.id().unwrap_or_default())
    }

    /// Fails if a value that would have to be written is out of range.
    pub fn compare(&self, actuator: &ActuatorState) -> Result<Comparison, BackupError> {
        let mut comparison = Comparison::default();
        for item in Item::ALL.iter().copied().filter(|item| item.is_writable()) {
            match (self.values.get(&item).copied(), is_unsupported(actuator, item)) {
                (Some(_), true) => comparison.unsupported.push(item),
                (None, false) => comparison.absent.push(item),
                (Some(value), false) if actuator.value(item) != Some(value) => {
                    let setting = Setting::new(item, value)
                        .map_err(|range| BackupError::OutOfRange { item, value, range });
                    comparison.differences.push(setting?);
                }
                _ => {}
            }
        }
        Ok(comparison)
    }
}

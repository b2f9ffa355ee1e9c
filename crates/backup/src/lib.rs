//! A driver's configuration and a machine's [set-up](setup), as files that people can read and edit.
//!
//! ```
//! use motorbench_backup::Backup;
//! use motorbench_link::configuration::Item;
//! use motorbench_link::gim;
//!
//! let file = r#"{"format": "motorbench-gim-backup", "version": 1,
//!                "settings": {"gear_ratio": 8}}"#;
//! let backup = Backup::parse(file)?;
//! assert_eq!(backup.values[&Item::Gim(gim::Item::GearRatio)], 8.0);
//! assert_eq!(Backup::parse(&backup.to_text())?, backup);
//! # Ok::<(), motorbench_backup::BackupError>(())
//! ```

mod error;
mod fields;
mod file;
pub mod setup;

use std::collections::BTreeMap;

pub use error::BackupError;
pub use file::{LARGEST_FILE, VERSION};
use motorbench_link::configuration::{Configuration, Item, Setting};
use motorbench_link::{Address, Family};

#[derive(Clone, Debug, PartialEq)]
pub struct Backup {
    pub family: Family,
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
    /// In the file, but unknown to the driver's firmware, or out of reach on this line.
    pub unsupported: Vec<Item>,
    /// Known to the driver, but not in the file.
    pub absent: Vec<Item>,
}

impl Comparison {
    /// What a restore writes. What belongs to one actuator or one bus is left out unless it is among
    /// the `toggled` items, and anything else only if it is.
    pub fn to_write(&self, toggled: &[Item]) -> Vec<Setting> {
        let is_chosen = |item: Item| item.is_individual() == toggled.contains(&item);
        self.differences.iter().copied().filter(|setting| is_chosen(setting.item())).collect()
    }
}

/// The shortest text that reads back as the same value.
pub fn digits(item: Item, value: f64) -> String {
    if item.is_float() { (value as f32).to_string() } else { value.to_string() }
}

fn is_unsupported(driver: &Configuration, item: Item) -> bool {
    driver.content(item).is_some_and(|content| !content.can_be_replaced())
}

/// The items that a backup of this driver would lack, though it may tell them.
pub fn unread(driver: &Configuration) -> Vec<Item> {
    let is_unread = |item: &Item| driver.value(*item).is_none() && !is_unsupported(driver, *item);
    Item::all(driver.family).into_iter().filter(is_unread).collect()
}

impl Backup {
    pub fn of(driver: &Configuration, saved: String) -> Self {
        let values = driver.contents.iter().filter_map(|(item, it)| Some((*item, it.value()?)));
        Self { family: driver.family, saved, firmware: driver.firmware, values: values.collect() }
    }

    pub fn id(&self) -> Option<Address> {
        self.values.iter().find(|(item, _)| item.is_address()).map(|(_, id)| *id as Address)
    }

    pub fn file_name(&self) -> String {
        let time: String =
            self.saved.chars().take(19).filter(char::is_ascii_alphanumeric).collect();
        format!("{}-{}-{time}.json", self.family.name(), self.id().unwrap_or_default())
    }

    /// Fails if a value that would have to be written is out of range.
    pub fn compare(&self, driver: &Configuration) -> Result<Comparison, BackupError> {
        if self.family != driver.family {
            return Err(BackupError::OtherDriver(self.family));
        }
        let mut comparison = Comparison::default();
        for item in Item::all(self.family).into_iter().filter(|item| item.is_writable()) {
            match (self.values.get(&item).copied(), is_unsupported(driver, item)) {
                (Some(value), _) if driver.value(item) == Some(value) => {}
                (Some(_), true) => comparison.unsupported.push(item),
                (None, false) => comparison.absent.push(item),
                (Some(value), false) => {
                    let setting = Setting::new(item, value)
                        .map_err(|range| BackupError::OutOfRange { item, value, range });
                    comparison.differences.push(setting?);
                }
                (None, true) => {}
            }
        }
        Ok(comparison)
    }
}

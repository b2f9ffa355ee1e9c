//! A backup's JSON file.

use std::collections::BTreeMap;

use motorbench_link::Family;
use motorbench_link::configuration::Item;
use motorbench_notation::excerpt;
use serde::{Serialize, Serializer};
use serde_json::value::RawValue;

use crate::error::BackupError;
use crate::fields::{Fields, number_in, text_of};
use crate::{Backup, digits};

pub const VERSION: u32 = 1;
/// A backup has about 1 KiB.
pub const LARGEST_FILE: usize = 64 * 1024;

fn format_of(family: Family) -> String {
    format!("motorbench-{}-backup", family.name())
}

/// The family that has settings, and whose format `text` names.
fn family_in(text: &str, is_named: fn(&str, &str) -> bool) -> Result<Family, BackupError> {
    let text = text.to_lowercase();
    let mut families = Family::ALL.iter().copied().filter(|it| !Item::all(*it).is_empty());
    families.find(|it| is_named(&text, &format_of(*it))).ok_or(BackupError::NotABackup)
}

#[derive(Serialize)]
struct File<'a> {
    format: &'a str,
    version: u32,
    saved: &'a str,
    firmware: Option<u32>,
    #[serde(serialize_with = "by_name")]
    settings: &'a BTreeMap<Item, f64>,
}

fn by_name<S: Serializer>(values: &BTreeMap<Item, f64>, target: S) -> Result<S::Ok, S::Error> {
    let number = |item: Item, value: f64| RawValue::from_string(digits(item, value)).ok();
    target.collect_map(values.iter().map(|(item, value)| (item.name(), number(*item, *value))))
}

impl Backup {
    pub fn to_text(&self) -> String {
        let file = File {
            format: &format_of(self.family),
            version: VERSION,
            saved: &self.saved,
            firmware: self.firmware,
            settings: &self.values,
        };
        serde_json::to_string_pretty(&file).unwrap_or_default() + "\n"
    }

    pub fn parse(text: &str) -> Result<Self, BackupError> {
        if text.len() > LARGEST_FILE {
            return Err(BackupError::TooLarge);
        }
        family_in(text, |text, format| text.contains(format))?;
        let mut file: Fields = Fields::parse(text).map_err(|error| BackupError::InvalidJson {
            line: error.line(),
            column: error.column(),
        })?;
        let format = file.take("format")?.map(|format| text_of(&format)).unwrap_or_default();
        let family = family_in(&format, str::eq)?;
        let version = file.take("version")?.ok_or(BackupError::MissingKey("version"))?;
        if number_in(&version) != Some(VERSION.into()) {
            return Err(BackupError::UnknownVersion(excerpt(&text_of(&version))));
        }
        let settings = file.take("settings")?.and_then(|all| serde_json::from_str(all.get()).ok());
        let settings: Fields = settings.ok_or(BackupError::MissingKey("settings"))?;
        let saved = file.take("saved")?.map(|saved| excerpt(&text_of(&saved)));
        let firmware = file.take("firmware")?.and_then(|version| number_in(&version));
        Ok(Self {
            family,
            saved: saved.unwrap_or_default(),
            firmware: firmware.map(|version| version as u32),
            values: values(settings, family)?,
        })
    }
}

fn values(mut settings: Fields, family: Family) -> Result<BTreeMap<Item, f64>, BackupError> {
    let mut values = BTreeMap::new();
    for item in Item::all(family) {
        let Some(field) = settings.take(item.name())? else { continue };
        let value = match number_in(&field) {
            Some(value) if item.is_float() => f64::from(value as f32),
            Some(value) if value.fract() == 0.0 => value,
            Some(_) => return Err(BackupError::NotWhole(item, excerpt(&text_of(&field)))),
            None => return Err(BackupError::NotANumber(item, excerpt(&text_of(&field)))),
        };
        values.insert(item, value);
    }
    match settings.unknown_key() {
        Some(key) => Err(BackupError::UnknownItem(key)),
        None if values.is_empty() => Err(BackupError::MissingKey("settings")),
        None => Ok(values),
    }
}

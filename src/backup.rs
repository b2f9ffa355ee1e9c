//! A GIM's configuration as a file that people can read and edit.

use std::fmt;

use motorbench_link::Address;
use motorbench_link::gim::{Content, Item, Register, Setting, UnitState};
use motorbench_link::short;
use serde::de::{MapAccess, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::value::RawValue;

use crate::text::backup as t;
use crate::{encoding, number};

const FORMAT: &str = "motorbench-gim-backup";
const VERSION: f64 = 1.0;
/// A backup has about 1 KiB.
pub const LARGEST_FILE: usize = 64 * 1024;

#[derive(Clone, Debug, PartialEq)]
pub struct Backup {
    /// When it was taken, in ISO 8601.
    pub saved: String,
    pub firmware: Option<u32>,
    /// Exactly as the driver had them, even if that is outside an item's limits.
    pub values: short::Map<Item, f64>,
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

/// The shortest text that reads back as the same value.
pub fn digits(item: Item, value: f64) -> String {
    if item.is_float() { (value as f32).to_string() } else { value.to_string() }
}

fn is_unsupported(unit: &UnitState, item: Item) -> bool {
    unit.content(Register::Item(item)).is_some_and(|content| !content.can_be_replaced())
}

/// The items that a backup of this driver would lack, though its firmware may have them.
pub fn unread(unit: &UnitState) -> Vec<Item> {
    let is_unread = |item: &Item| unit.value(*item).is_none() && !is_unsupported(unit, *item);
    Item::ALL.iter().copied().filter(is_unread).collect()
}

impl Backup {
    pub fn of(unit: &UnitState, saved: String) -> Self {
        let firmware = unit.content(Register::Version).and_then(Content::value);
        let values = Item::ALL.iter().filter_map(|item| Some((*item, unit.value(*item)?)));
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

    pub fn to_text(&self) -> String {
        let line = |(item, value): (&Item, &f64)| {
            format!("    \"{}\": {}", item.name(), digits(*item, *value))
        };
        let settings = self.values.iter().map(line).collect::<Vec<_>>().join(",\n");
        let (saved, firmware) = (
            serde_json::to_string(&self.saved.as_str()).unwrap_or_default(),
            serde_json::to_string(&self.firmware).unwrap_or_default(),
        );
        format!(
            "{{\n  \"format\": \"{FORMAT}\",\n  \"version\": {VERSION},\n  \"saved\": {saved},\n  \
             \"firmware\": {firmware},\n  \"settings\": {{\n{settings}\n  }}\n}}\n"
        )
    }

    /// The error is a message for the user.
    pub fn parse(bytes: &[u8]) -> Result<Self, String> {
        if bytes.len() > LARGEST_FILE {
            return Err(t::too_large(LARGEST_FILE / 1024));
        }
        let text = encoding::decode(bytes);
        if !text.to_ascii_lowercase().contains(FORMAT) {
            return Err(t::not_a_backup().into());
        }
        let mut file: Fields =
            serde_json::from_str(&text).map_err(|error| t::broken(error.line(), error.column()))?;
        if !file.take("format")?.is_some_and(|format| text_of(&format).eq_ignore_ascii_case(FORMAT))
        {
            return Err(t::not_a_backup().into());
        }
        let version = file.take("version")?.ok_or_else(|| t::lacks("version"))?;
        if number_in(&version) != Some(VERSION) {
            return Err(t::unknown_version(excerpt(&text_of(&version)), VERSION));
        }
        let settings =
            file.take("settings")?.and_then(|group| serde_json::from_str(group.get()).ok());
        let settings: Fields = settings.ok_or_else(|| t::lacks("settings"))?;
        Ok(Self {
            saved: file.take("saved")?.map(|saved| excerpt(&text_of(&saved))).unwrap_or_default(),
            firmware: file
                .take("firmware")?
                .and_then(|version| number_in(&version))
                .map(|version| version as u32),
            values: settings.into_values()?,
        })
    }

    /// The error names a value that would have to be written, but is out of range.
    pub fn compare(&self, unit: &UnitState) -> Result<Comparison, String> {
        let mut comparison = Comparison::default();
        for item in Item::ALL.iter().copied().filter(|item| item.is_writable()) {
            match (self.values.get(&item).copied(), is_unsupported(unit, item)) {
                (Some(_), true) => comparison.unsupported.push(item),
                (None, false) => comparison.absent.push(item),
                (Some(value), false) if unit.value(item) != Some(value) => {
                    let setting = Setting::new(item, value).map_err(|range| {
                        let max = number::with_unit(
                            &number::localise(range.max.to_string()),
                            item.unit(),
                        );
                        t::out_of_range(item.name(), excerpt(&digits(item, value)), range.min, max)
                    });
                    comparison.differences.push(setting?);
                }
                _ => {}
            }
        }
        Ok(comparison)
    }
}

fn excerpt(text: &str) -> String {
    text.chars().take(40).collect()
}

/// A JSON object with its keys in lower case. A map would hide a key that occurs twice.
struct Fields(Vec<(String, Field)>);

/// A value as it stands in the file.
type Field = Box<RawValue>;

fn text_of(field: &RawValue) -> String {
    serde_json::from_str::<String>(field.get()).as_deref().unwrap_or(field.get()).trim().into()
}

fn number_in(field: &RawValue) -> Option<f64> {
    number::read_plain(&text_of(field)).filter(|number| number.is_finite())
}

impl Fields {
    fn take(&mut self, key: &str) -> Result<Option<Field>, String> {
        let mut found = self.0.extract_if(.., |(other, _)| other == key).map(|(_, field)| field);
        let first = found.next();
        if found.next().is_some() { Err(t::twice(key)) } else { Ok(first) }
    }

    fn into_values(mut self) -> Result<short::Map<Item, f64>, String> {
        let mut values = short::Map::default();
        for &item in Item::ALL {
            let Some(field) = self.take(item.name())? else { continue };
            let value = match number_in(&field) {
                Some(value) if item.is_float() => f64::from(value as f32),
                Some(value) if value.fract() == 0.0 => value,
                Some(_) => return Err(t::not_whole(item.name(), excerpt(&text_of(&field)))),
                None => return Err(t::not_a_number(item.name(), excerpt(&text_of(&field)))),
            };
            values.insert(item, value);
        }
        match self.0.first() {
            Some((key, _)) => Err(t::unknown_item(excerpt(key))),
            None if values.is_empty() => Err(t::lacks("settings")),
            None => Ok(values),
        }
    }
}

impl<'de> Deserialize<'de> for Fields {
    fn deserialize<D: Deserializer<'de>>(source: D) -> Result<Self, D::Error> {
        source.deserialize_map(Self(Vec::new()))
    }
}

impl<'de> Visitor<'de> for Fields {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut object: A) -> Result<Self, A::Error> {
        while let Some((key, field)) = object.next_entry::<String, Field>()? {
            self.0.push((key.trim().to_ascii_lowercase(), field));
        }
        Ok(self)
    }
}

//! A set-up's JSON file. Its angles are in degrees, which people can check against a drawing.

use std::collections::BTreeMap;
use std::str::FromStr;

use motorbench_link::actuator::{GearRatio, Placement, Reckoning, Zero};
use motorbench_link::configuration::Item;
use motorbench_link::{Address, Family};
use motorbench_notation::excerpt;
use serde::Serialize;

use super::{Joint, Misfit, Setup};
use crate::fields::{Field, Fields, RepeatedKey, number_in, text_of};
use crate::file::LARGEST_FILE;

pub const VERSION: u32 = 1;
const FORMAT: &str = "motorbench-setup";
const ZEROS: [(Zero, &str); 4] = [
    (Zero::Unset, "none"),
    (Zero::InDriver, "driver"),
    (Zero::InSetup, "setup"),
    (Zero::Void, "void"),
];

/// Why a set-up cannot be used. Text from the file is shortened.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("the set-up cannot be used: {self:?}")]
pub enum SetupError {
    Unreadable,
    TooLarge,
    NotASetup,
    InvalidJson {
        line: usize,
        column: usize,
    },
    UnknownVersion(String),
    MissingKey(&'static str),
    RepeatedKey(&'static str),
    /// A mistyped key could otherwise take a limit away unnoticed.
    UnknownKey(String),
    BadValue(&'static str, String),
    LimitsCrossed,
    Misfit(Misfit),
    /// The error is in this joint, counted from 1.
    InJoint(usize, Box<SetupError>),
}

impl From<RepeatedKey> for SetupError {
    fn from(RepeatedKey(key): RepeatedKey) -> Self {
        Self::RepeatedKey(key)
    }
}

#[derive(Serialize)]
struct File<'a> {
    format: &'a str,
    version: u32,
    joints: Vec<WrittenJoint<'a>>,
}

#[derive(Serialize)]
struct WrittenJoint<'a> {
    name: &'a str,
    device: &'a str,
    id: Address,
    gear: Option<f64>,
    zero: Option<&'a str>,
    offset_deg: f64,
    reversed: bool,
    lowest_deg: Option<f64>,
    highest_deg: Option<f64>,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    holds_for: BTreeMap<&'a str, i32>,
}

fn degrees(angle: f64) -> f64 {
    (angle.to_degrees() * 1e6).round() / 1e6
}

impl<'a> From<&'a Joint> for WrittenJoint<'a> {
    fn from(joint: &'a Joint) -> Self {
        let Placement { zero, offset, is_reversed, lowest, highest, holds_for } = joint.placement;
        let settings = Item::of_reckoning(joint.family).into_iter().zip(holds_for.0);
        Self {
            name: &joint.name,
            device: joint.family.name(),
            id: joint.id,
            gear: joint.gear_ratio.map(GearRatio::get),
            zero: ZEROS.iter().find(|(known, _)| *known == zero).map(|(_, word)| *word),
            offset_deg: degrees(offset),
            reversed: is_reversed,
            lowest_deg: lowest.map(degrees),
            highest_deg: highest.map(degrees),
            holds_for: settings.filter_map(|(item, value)| Some((item.name(), value?))).collect(),
        }
    }
}

/// `None` if the key is missing or `null`.
fn optional<T>(
    fields: &mut Fields,
    key: &'static str,
    read: impl FnOnce(&Field) -> Option<T>,
) -> Result<Option<T>, SetupError> {
    let Some(field) = fields.take(key)?.filter(|field| field.get() != "null") else {
        return Ok(None);
    };
    read(&field).map(Some).ok_or_else(|| SetupError::BadValue(key, excerpt(&text_of(&field))))
}

fn word(field: &Field) -> String {
    text_of(field).to_lowercase()
}

fn read_reckoning(family: Family, field: &Field) -> Option<Reckoning> {
    let mut fields = Fields::parse(field.get()).ok()?;
    let mut reckoning = Reckoning::default();
    for (item, value) in Item::of_reckoning(family).iter().zip(&mut reckoning.0) {
        *value = optional(&mut fields, item.name(), whole_number).ok()?;
    }
    fields.unknown_key().is_none().then_some(reckoning)
}

fn whole_number<T: FromStr>(field: &Field) -> Option<T> {
    number_in(field)?.to_string().parse().ok()
}

fn read_joint(mut fields: Fields) -> Result<Joint, SetupError> {
    let fields = &mut fields;
    let family = optional(fields, "device", |field| {
        let mut actuators = Family::ALL.iter().filter(|it| it.sold_as() == Family::Gim);
        actuators.find(|family| family.name() == word(field)).copied()
    })?;
    let family = family.ok_or(SetupError::MissingKey("device"))?;
    let holds_for = optional(fields, "holds_for", |field| read_reckoning(family, field))?;
    let angle = |field: &Field| {
        let angle = number_in(field)?.to_radians();
        (angle.abs() <= Placement::RANGE.max).then_some(angle)
    };
    let zero = optional(fields, "zero", |field| {
        ZEROS.iter().find(|(_, known)| *known == word(field)).map(|(zero, _)| *zero)
    })?;
    let offset = optional(fields, "offset_deg", |field| {
        Some(number_in(field)?.to_radians()).filter(|angle| (*angle as f32).is_finite())
    })?;
    let placement = Placement {
        // An offset that someone has typed in is a zero.
        zero: zero.or(offset.and(Some(Zero::InSetup))).unwrap_or_default(),
        offset: offset.unwrap_or_default(),
        is_reversed: optional(fields, "reversed", |it| word(it).parse().ok())?.unwrap_or_default(),
        lowest: optional(fields, "lowest_deg", angle)?,
        highest: optional(fields, "highest_deg", angle)?,
        holds_for: holds_for.unwrap_or_default(),
    };
    let name = optional(fields, "name", |field| Some(text_of(field)))?.unwrap_or_default();
    let id = optional(fields, "id", whole_number)?;
    let gear_ratio = optional(fields, "gear", |field| number_in(field)?.try_into().ok())?;
    fields.unknown_key().map_or(Ok(()), |key| Err(SetupError::UnknownKey(key)))?;
    Ok(Joint {
        name,
        family,
        id: id.ok_or(SetupError::MissingKey("id"))?,
        gear_ratio,
        placement: placement.check().map_err(|_| SetupError::LimitsCrossed)?,
    })
}

impl Setup {
    pub fn to_text(&self) -> String {
        let joints = self.joints.iter().map(Into::into).collect();
        let file = File { format: FORMAT, version: VERSION, joints };
        serde_json::to_string_pretty(&file).unwrap_or_default() + "\n"
    }

    pub fn parse(text: &str) -> Result<Self, SetupError> {
        if text.len() > LARGEST_FILE {
            return Err(SetupError::TooLarge);
        } else if !text.to_lowercase().contains(FORMAT) {
            return Err(SetupError::NotASetup);
        }
        let mut file = Fields::parse(text)
            .map_err(|it| SetupError::InvalidJson { line: it.line(), column: it.column() })?;
        file.take("format")?.filter(|it| word(it) == FORMAT).ok_or(SetupError::NotASetup)?;
        let version = file.take("version")?.ok_or(SetupError::MissingKey("version"))?;
        if number_in(&version) != Some(VERSION.into()) {
            return Err(SetupError::UnknownVersion(excerpt(&text_of(&version))));
        }
        let joints = file.take("joints")?.and_then(|all| serde_json::from_str(all.get()).ok());
        let joints: Vec<Fields> = joints.ok_or(SetupError::MissingKey("joints"))?;
        let mut setup = Self::default();
        for (number, fields) in (1..).zip(joints) {
            let added = read_joint(fields).and_then(|joint| {
                let twin = setup.joint(joint.family, joint.id).map(|it| Misfit::IdTaken(it.id));
                twin.map_or_else(|| setup.put(joint), Err).map_err(SetupError::Misfit)
            });
            added.map_err(|error| SetupError::InJoint(number, error.into()))?;
        }
        Ok(setup)
    }
}

//! The forms in which files and the browser keep the types of other crates.
//!
//! Users keep these for years, so a type that is stored has a twin here, and only the twin meets
//! JSON. If the type changes, the twin no longer compiles. Mend that without changing what the twin
//! reads and writes: a new name takes `#[serde(rename = "Old")]`, and a new shape its own
//! [`Storable`].
//!
//! A field takes its stored form through `#[serde(with = "stored")]`.

mod common;
mod families;
mod twins;

pub use common::{Channel, StopReason, Trip};
use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
pub use twins::Storable;

pub fn serialize<T: Storable, S: Serializer>(value: &T, target: S) -> Result<S::Ok, S::Error> {
    value.store().serialize(target)
}

pub fn deserialize<'de, T: Storable, D: Deserializer<'de>>(source: D) -> Result<T, D::Error> {
    T::restore(T::Stored::deserialize(source)?).ok_or_else(|| Error::custom("out of range"))
}

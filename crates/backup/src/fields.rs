//! Reads JSON, and forgives what an editor changes: the spaces, the case, and quotes.

use std::fmt;

use motorbench_notation::excerpt;
use serde::de::{MapAccess, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::value::RawValue;

pub(crate) struct RepeatedKey(pub &'static str);

/// A JSON object with its keys in lower case. A map would hide a key that occurs twice.
pub(crate) struct Fields(Vec<(String, Field)>);

/// A value as it stands in the file.
pub(crate) type Field = Box<RawValue>;

pub(crate) fn text_of(field: &RawValue) -> String {
    serde_json::from_str::<String>(field.get()).as_deref().unwrap_or(field.get()).trim().into()
}

pub(crate) fn number_in(field: &RawValue) -> Option<f64> {
    text_of(field).parse().ok().filter(|number: &f64| number.is_finite())
}

impl Fields {
    pub fn parse(text: &str) -> serde_json::Result<Self> {
        // Mail and chat programs turn indentation into no-break spaces.
        serde_json::from_str(&text.replace('\u{a0}', " "))
    }

    pub fn take(&mut self, key: &'static str) -> Result<Option<Field>, RepeatedKey> {
        let mut found = self.0.extract_if(.., |(other, _)| other == key).map(|(_, field)| field);
        let first = found.next();
        if found.next().is_some() { Err(RepeatedKey(key)) } else { Ok(first) }
    }

    /// The first key that has not been taken, shortened.
    pub fn unknown_key(&self) -> Option<String> {
        self.0.first().map(|(key, _)| excerpt(key))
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
            self.0.push((key.trim().to_lowercase(), field));
        }
        Ok(self)
    }
}

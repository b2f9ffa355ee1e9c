//! The set-up of the user's machine, and that of the demo.

use std::collections::BTreeMap;

use motorbench_backup::setup::Setup;
use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::documents::Document;
use super::frame::DriverKey;

/// Each set-up is stored as the text of its file.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Setups {
    #[serde(serialize_with = "write", deserialize_with = "read")]
    own: Setup,
    #[serde(serialize_with = "write", deserialize_with = "read")]
    demo: Setup,
    /// How often each driver has been given a zero in this browser.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub zeroings: BTreeMap<DriverKey, u32>,
}

fn write<S: Serializer>(setup: &Setup, target: S) -> Result<S::Ok, S::Error> {
    target.serialize_str(&setup.to_text())
}

fn read<'de, D: Deserializer<'de>>(source: D) -> Result<Setup, D::Error> {
    Setup::parse(&String::deserialize(source)?).map_err(Error::custom)
}

impl Document for Setups {
    const KEY: &str = "motorbench.setup";
    const VERSION: u32 = 1;
}

impl Setups {
    pub fn of(&self, is_demo: bool) -> &Setup {
        if is_demo { &self.demo } else { &self.own }
    }

    pub fn of_mut(&mut self, is_demo: bool) -> &mut Setup {
        if is_demo { &mut self.demo } else { &mut self.own }
    }
}

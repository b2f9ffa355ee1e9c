//! The gear ratios that the user has given.

use std::collections::BTreeMap;

use motorbench_link::Address;
use motorbench_link::actuator::GearRatio;
use serde::{Deserialize, Serialize};

use super::documents::Document;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct GearRatios {
    by_serial_number: BTreeMap<String, f64>,
    /// By the kind of device, as [`owner`](super::documents::owner) names it, and the driver's ID.
    by_id: BTreeMap<String, BTreeMap<Address, f64>>,
}

impl Document for GearRatios {
    const KEY: &str = "motorbench.gear-ratios";
    const VERSION: u32 = 1;
    const IS_WORTH_KEEPING: bool = false;
}

impl GearRatios {
    pub fn of_driver(&self, serial_number: &str) -> Option<GearRatio> {
        GearRatio::try_from(*self.by_serial_number.get(serial_number)?).ok()
    }

    /// That of whichever driver last had this ID.
    pub fn at(&self, owner: &str, id: Address) -> Option<GearRatio> {
        GearRatio::try_from(*self.by_id.get(owner)?.get(&id)?).ok()
    }

    pub fn set(
        &mut self,
        owner: String,
        id: Address,
        serial_number: Option<String>,
        ratio: GearRatio,
    ) {
        self.by_id.entry(owner).or_default().insert(id, ratio.get());
        self.by_serial_number.extend(serial_number.map(|number| (number, ratio.get())));
    }
}

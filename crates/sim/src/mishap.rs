use serde::{Deserialize, Serialize};
use strum::IntoStaticStr;

/// Something that goes wrong around a device. The device's faults follow from it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum Mishap {
    /// The cooling fails.
    Overheating,
    /// The supply sinks.
    FlatBattery,
    /// The supply rises.
    Overvoltage,
    /// A motor lead comes off.
    LoosePhase,
    /// The output is shorted.
    ShortCircuit,
    /// The controller's self-check trips.
    Failsafe,
    /// The last controller on a bus loses its supply.
    PowerLoss,
    /// Nothing passes in either direction.
    BrokenCable,
    /// Something holds the shaft fast.
    BlockedShaft,
}

impl Mishap {
    /// Its name on the command line and in message catalogues.
    pub fn name(self) -> &'static str {
        self.into()
    }
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Mishaps(u16);

impl Mishaps {
    pub fn has(self, mishap: Mishap) -> bool {
        self.0 >> mishap as u16 & 1 == 1
    }

    pub fn set(&mut self, mishap: Mishap, active: bool) {
        self.0 = self.0 & !(1 << mishap as u16) | u16::from(active) << mishap as u16;
    }
}

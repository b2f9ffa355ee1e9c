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
    /// The supply's voltage gives way under load.
    WeakSupply,
    /// The supply takes no current back, so braking charges the capacitors.
    OneWaySupply,
    /// A temperature sensor's lead breaks, which reads as great heat.
    BrokenSensor,
    /// The receiver's servo signal goes away.
    SignalLoss,
    /// Some replies are damaged or lost.
    NoisyLine,
    /// The controller restarts, once each time that this begins. On a bus it is the first.
    Restart,
    /// The receiver gives throttle, with 1730 µs.
    ReceiverThrottle,
    /// A weight on a rope turns the shaft backwards, unless the motor holds it.
    HangingLoad,
}

impl Mishap {
    /// Its name on the command line and in message catalogues.
    pub fn name(self) -> &'static str {
        self.into()
    }
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Mishaps(u32);

impl Mishaps {
    pub fn has(self, mishap: Mishap) -> bool {
        self.0 >> mishap as u32 & 1 == 1
    }

    pub fn any(self) -> bool {
        self.0 != 0
    }

    pub fn set(&mut self, mishap: Mishap, active: bool) {
        self.0 = self.0 & !(1 << mishap as u32) | u32::from(active) << mishap as u32;
    }
}

use strum::{VariantArray, VariantNames};

/// A way in which one device differs from another of its kind. Some are reported by owners, and
/// some are the other reading of a point that the maker leaves open.
#[derive(Clone, Copy, Debug, PartialEq, Eq, VariantArray, VariantNames)]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum Quirk {
    /// An SLS's undocumented bytes hold the first three of its own frame.
    HeaderInStatus,
    /// An SLS or SLR is set up to reverse: it stands at 1500 µs, which its receiver sends.
    Reversing,
    /// A GIM moves to a position at one speed, instead of speeding up and braking.
    EvenMoves,
    /// A stopped GIM declines targets, instead of keeping one for the next Start Motor.
    DeclinesTargetsWhileStopped,
    /// A stopped GIM reports currents of zero, instead of the last ones.
    NoCurrentWhileStopped,
    /// A GIM acknowledges stops, and runs on.
    IgnoresStops,
    /// A GIM has firmware of protocol revision 1.8.
    OldFirmware,
    /// A GIM stores a new zero position, but its position does not change.
    IgnoresZero,
    /// A bus of GIMs has only its first actuator. Others can be plugged in.
    Alone,
    /// The GIMs' drivers are set to 1 Mbit/s on CAN.
    #[strum(serialize = "1-mbit")]
    Megabit,
    /// The GIM is switched to the MIT protocol on CAN.
    Mit,
    /// The GIMs have ODrive-style drivers, at the nodes 0 and 1. On RS485 they are silent.
    Odrive,
    /// The GIM has a GDK driver, which only sends 29-bit frames.
    ExtendedFrames,
    /// A GIM's CAN adapter or RS485 line returns every frame that the host sends.
    EchoingAdapter,
    /// A GDZ has CAN protocol 3.04: no `0x100 | address`, no A4, BA or MIT frames, and no status
    /// unasked.
    OldGdz,
    /// An idle ODrive-style driver reports its last position and speed, instead of zeros.
    StaleEstimate,
    /// An ODrive-style driver's `break_timeout` always reads 0, and never acts.
    TimeoutReadsZero,
    /// An ODrive-style driver has three flag bytes in its heartbeat, no counter and no endpoints.
    #[strum(serialize = "firmware-0-5-11")]
    Firmware0511,
    /// An ODrive-style driver has a counter in its heartbeat, but no system flag, temperature or
    /// endpoints.
    #[strum(serialize = "firmware-0-5-12")]
    Firmware0512,
    /// An ODrive-style driver has no temperature in its heartbeat, and the endpoints of 0.5.14.
    #[strum(serialize = "firmware-0-5-14")]
    Firmware0514,
    /// An ODrive-style driver is a genuine ODrive 0.5, which runs a write from any frame.
    #[strum(serialize = "genuine-odrive-0-5")]
    GenuineOdrive05,
    /// An ODrive-style driver is a genuine ODrive 0.6, where SteadyWin's save is the bootloader.
    #[strum(serialize = "genuine-odrive-0-6")]
    GenuineOdrive06,
}

impl Quirk {
    /// Each quirk with its name on the command line.
    pub const NAMED: &[(&str, Self)] = &{
        let quirks = <Self as VariantArray>::VARIANTS;
        let names = <Self as VariantNames>::VARIANTS;
        let mut named = [(names[0], quirks[0]); <Quirk as VariantArray>::VARIANTS.len()];
        // Iterators are not available in constants.
        let mut index = 0;
        while index < named.len() {
            named[index] = (names[index], quirks[index]);
            index += 1;
        }
        named
    };
}

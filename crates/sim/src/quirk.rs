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
    /// The GIM is switched to the MIT protocol on CAN.
    Mit,
    /// The GIM has an ODrive-style driver, which only sends its heartbeat.
    Odrive,
    /// The GIM has a GDK driver, which only sends 29-bit frames.
    ExtendedFrames,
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

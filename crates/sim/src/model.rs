//! The list of what can be simulated.

use serde::{Deserialize, Serialize};

use crate::{Device, Mishap};

/// What a family's module says about one of its models.
pub(crate) struct Descriptor {
    /// On the command line.
    pub name: &'static str,
    pub mishaps: &'static [Mishap],
    pub build: fn() -> Box<dyn Device + Send>,
}

/// Each line reads `Variant = module::DESCRIPTOR;`.
macro_rules! models {
    ($($(#[$doc:meta])* $variant:ident = $module:ident::$descriptor:ident;)*) => {
        /// What can be simulated.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
        #[non_exhaustive]
        pub enum Model {
            $($(#[$doc])* $variant,)*
        }

        impl Model {
            /// Each model with its name on the command line.
            pub const NAMED: &[(&str, Self)] =
                &[$((crate::$module::$descriptor.name, Self::$variant)),*];

            fn descriptor(self) -> Descriptor {
                match self {
                    $(Self::$variant => crate::$module::$descriptor,)*
                }
            }
        }
    };
}

models! {
    /// A 42 V SLS with a propeller, set up one-way with 1000 µs as idle.
    Sls = sls::MODEL;
    /// An SLR in the same set-up, with sensors of type 1a.
    Slr = slr::MODEL;
    /// SPC2200s at the addresses 0, 1 and 5.
    Spc2200 = spc2200::SMALL_BUS;
    /// SPC2200s at all 16 addresses.
    FullSpc2200Bus = spc2200::FULL_BUS;
    /// GIMs with the IDs 1 and 2, on RS485.
    GimRs485 = gim::RS485;
    /// The same behind an SLCAN adapter, at 500 kbit/s.
    GimSlcan = gim::SLCAN;
    /// The same behind a USB-CAN-A.
    GimUsbCan = gim::USB_CAN;
    /// GIMs with GDZ drivers at the addresses 1 and 2, on RS485 at 115200 baud.
    GdzRs485 = gim::GDZ_RS485;
    /// The same behind an SLCAN adapter, at 1 Mbit/s.
    GdzSlcan = gim::GDZ_SLCAN;
    /// The same behind a USB-CAN-A.
    GdzUsbCan = gim::GDZ_USB_CAN;
    /// GIMs with ODrive-style drivers at the nodes 1 and 2, behind an SLCAN adapter at 500 kbit/s.
    OdriveSlcan = gim::ODRIVE_SLCAN;
    /// The same behind a USB-CAN-A.
    OdriveUsbCan = gim::ODRIVE_USB_CAN;
}

impl Model {
    /// What can go wrong with this model.
    pub fn mishaps(self) -> &'static [Mishap] {
        self.descriptor().mishaps
    }

    pub(crate) fn build(self) -> Box<dyn Device + Send> {
        (self.descriptor().build)()
    }
}

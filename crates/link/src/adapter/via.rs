use motorbench_protocol::can::{slcan, usbcan};
use serde::{Deserialize, Serialize};
use strum::{IntoStaticStr, VariantArray};

/// The kind of adapter.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, IntoStaticStr, VariantArray,
)]
#[strum(serialize_all = "lowercase")]
pub enum Via {
    /// Any plain serial line, so also RS232.
    #[default]
    Rs485,
    Slcan,
    UsbCan,
    /// A network interface of Linux, which no browser can reach. Its frames pass through the link as
    /// lines of SLCAN, and the system sets its bit rate.
    SocketCan,
}

impl Via {
    pub const ALL: &[Self] = Self::VARIANTS;

    /// Those that are serial ports.
    pub const SERIAL: &[Self] = &[Self::Rs485, Self::Slcan, Self::UsbCan];

    /// The public name, as in the `via` query parameter.
    pub fn name(self) -> &'static str {
        self.into()
    }

    pub fn is_can(self) -> bool {
        self != Self::Rs485
    }

    /// The usual serial rate of a CAN adapter. On a plain serial line the family decides.
    pub(crate) fn baud_rate(self) -> Option<u32> {
        match self {
            Self::Rs485 => None,
            Self::Slcan | Self::SocketCan => Some(slcan::BAUD_RATE),
            Self::UsbCan => Some(usbcan::BAUD_RATE),
        }
    }
}

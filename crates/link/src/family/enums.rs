//! The enums that have a variant for each family.

/// Each line reads `Family in module => Variant in module, asked fields;`.
///
/// - The first module has a `Descriptor`.
/// - The second has a `Command`, a `Detail` and a `Notice`, which become `Variant` of the enums of
///   those names. `fields` are those of `Asked::Variant`, and the module's `is_read` and `demand`
///   judge them.
///
/// A family that uses another's types ends its line before the arrow.
macro_rules! families {
    ($($family:ident in $module:ident $(=> $variant:ident in $types:ident, asked $fields:tt)?;)*) => {
        use serde::{Deserialize, Serialize};

        use self::descriptor::{FamilyCommand, FamilyDescriptor, FamilyDetail, FamilyNotice};

        #[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
        pub enum Family {
            $($family,)*
        }

        impl Family {
            pub const ALL: &[Self] = &[$(Self::$family),*];

            pub(crate) fn descriptor(self) -> &'static dyn FamilyDescriptor {
                match self {
                    $(Self::$family => &crate::$module::Descriptor,)*
                }
            }
        }

        impl crate::Profile {
            pub(crate) fn driver(&self, now: crate::Instant) -> Box<dyn crate::driver::Driver> {
                match self.family {
                    $(Family::$family => crate::$module::Descriptor.driver(now, self),)*
                }
            }
        }

        /// What the user asks of the controllers on one port.
        #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
        pub enum Command {
            $($($variant(crate::$types::Command),)?)*
        }

        impl Command {
            pub(crate) fn of_family(&self) -> &dyn FamilyCommand {
                match self {
                    $($(Self::$variant(command) => command,)?)*
                }
            }
        }

        /// The part of a port's state that is particular to its family.
        #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
        pub enum Detail {
            $($($variant(crate::$types::Detail),)?)*
        }

        impl Detail {
            pub(crate) fn of_family(&self) -> &dyn FamilyDetail {
                match self {
                    $($(Self::$variant(detail) => detail,)?)*
                }
            }
        }

        /// Something that has happened on a port.
        #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
        pub enum Notice {
            Answering,
            FellSilent,
            PortLost,
            PortBack,
            Detected(Family),
            FaultRaised(crate::Fault),
            FaultCleared(crate::Fault),
            Armed,
            Stopping(crate::StopReason),
            StopConfirmed,
            StopUnconfirmed,
            StillMoving,
            Refused(crate::Refusal),
            $($($variant(crate::$types::Notice),)?)*
            RunStarted,
            RunEnded(crate::run::EndReason),
            GuardTripped(crate::Trip),
        }

        impl Notice {
            fn of_family(&self) -> Option<&dyn FamilyNotice> {
                match self {
                    $($(Self::$variant(notice) => Some(notice),)?)*
                    _ => None,
                }
            }
        }

        /// What a frame from the host means.
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub enum Asked {
            $($($variant $fields,)?)*
            /// A probe for another family, or the set-up of an adapter.
            Other,
        }

        impl Asked {
            /// Whether it leaves the controller as it is.
            pub fn is_read(self) -> bool {
                match self {
                    $($(Self::$variant { .. } => crate::$types::is_read(self),)?)*
                    Self::Other => true,
                }
            }

            /// The setpoint that it carries. A control panel's speed is a share of the speed limit.
            pub fn demand(self) -> Option<crate::run::Demand> {
                match self {
                    $($(Self::$variant { .. } => crate::$types::demand(self),)?)*
                    Self::Other => None,
                }
            }
        }
    };
}

pub(super) use families;

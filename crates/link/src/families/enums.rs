//! Declares the enums that have a variant for each family.

/// Each line reads `Family in module => Variant in module;`.
///
/// - The first module has a `DESCRIPTOR`, a `Driver` and an `Observer`.
/// - The second has a `Command`, a `Detail`, a `Notice` and an `Asked`, which become `Variant` of
///   the enums of those names. A family that uses another's ends its line before the arrow.
macro_rules! families {
    ($($family:ident in $module:ident $(=> $variant:ident in $types:ident)?;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
        pub enum Family {
            $($family,)*
        }

        impl Family {
            pub const ALL: &[Self] = &[$(Self::$family),*];

            pub fn descriptor(self) -> &'static Descriptor {
                match self {
                    $(Self::$family => &super::$module::DESCRIPTOR,)*
                }
            }
        }

        /// Calls `$build`, a function that is generic over one type, with the family's `$part`.
        macro_rules! build_for {
            ($chosen:expr, $build:ident::<$part:ident> $arguments:tt) => {
                match $chosen {
                    $(Family::$family => $build::<super::$module::$part> $arguments,)*
                }
            };
        }
        pub(super) use build_for;

        /// What the user asks of the controllers on one port.
        #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
        pub enum Command {
            To(Address, Verb),
            /// Takes on the controllers that answer at these addresses.
            Find(Vec<Address>),
            $($($variant($types::Command),)?)*
        }

        impl Command {
            fn of_family(&self) -> Option<&dyn FamilyCommand> {
                match self {
                    Self::To(..) | Self::Find(_) => None,
                    $($(Self::$variant(command) => Some(command),)?)*
                }
            }
        }

        /// The part of a port's state that is particular to its family.
        #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
        pub enum Detail {
            $($($variant($types::Detail),)?)*
        }

        impl Deref for Detail {
            type Target = dyn FamilyDetail;

            fn deref(&self) -> &Self::Target {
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
            /// Drivers are heard on CAN, but none at the ID that the user has named.
            NotHeard(Address),
            FaultRaised(Fault),
            FaultCleared(Fault),
            Armed,
            Stopping(StopReason),
            StopConfirmed,
            StopUnconfirmed,
            StillMoving,
            Refused(Refusal),
            /// The joints go to a run's first pose. Its clock starts after this time.
            LeadingIn { millis: u32 },
            RunStarted,
            RunEnded(EndReason),
            GuardTripped(Trip),
            Joint(actuator::Notice),
            $($($variant($types::Notice),)?)*
        }

        impl Notice {
            fn of_family(&self) -> Option<&dyn FamilyNotice> {
                match self {
                    $($(Self::$variant(notice) => Some(notice),)?)*
                    _ => None,
                }
            }

            fn announced_by_family(announcement: &dyn Any) -> Option<Self> {
                None $($(.or_else(|| announcement.downcast_ref().copied().map(Self::$variant)))?)*
            }
        }

        /// What a frame from the host means.
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub enum Asked {
            $($($variant($types::Asked),)?)*
            /// A probe for another family, or the set-up of an adapter.
            Other,
        }

        impl Asked {
            fn of_family(&self) -> Option<&dyn FamilyAsked> {
                match self {
                    $($(Self::$variant(asked) => Some(asked),)?)*
                    Self::Other => None,
                }
            }
        }

        $($(
            impl Announcement for $types::Notice {}
            families!(@convert Command::$variant, $types::Command);
            families!(@convert Detail::$variant, $types::Detail);
            families!(@convert Asked::$variant, $types::Asked);
        )?)*
    };
    (@convert $any:ident::$variant:ident, $own:ty) => {
        impl From<$own> for $any {
            fn from(own: $own) -> Self {
                Self::$variant(own)
            }
        }

        impl From<$any> for Option<$own> {
            fn from(any: $any) -> Self {
                if let $any::$variant(own) = any { Some(own) } else { None }
            }
        }
    };
}

pub(super) use families;

use super::Item;

/// Declares an enum whose variants are numbered from 0 on the wire.
macro_rules! numbered {
    ($(#[$doc:meta])* $name:ident { $($variant:ident: $meaning:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        #[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
        pub enum $name { $(#[doc = $meaning] $variant),* }

        impl $name {
            /// In the order of their IDs.
            pub const ALL: &[Self] = &[$(Self::$variant),*];
        }
    };
}

numbered! {
    /// A gain that can be changed while the motor runs. The maker gives no units.
    Gain {
        CurrentKp: "Current loop, proportional.",
        CurrentKi: "Current loop, integral.",
        SpeedKp: "Speed loop, proportional.",
        SpeedKi: "Speed loop, integral.",
        PositionKp: "Position loop, proportional.",
        PositionKi: "Position loop, integral.",
        PositionKd: "Position loop, derivative.",
        FluxKp: "Flux weakening, proportional.",
        FluxKi: "Flux weakening, integral.",
    }
}

impl Gain {
    /// The item that this gain starts from after a reboot.
    pub fn default_item(self) -> Item {
        use Item::*;
        [CurrentKp, CurrentKi, SpeedKp, SpeedKi, PositionKp, PositionKi, PositionKd, FluxKp, FluxKi]
            [self as usize]
    }
}

numbered! {
    /// A value that the driver measures or computes.
    Indicator {
        BusVoltage: "In V. Firmware 0x21 is reported to give a constant 2.55.",
        BoardTemperature: "In °C.",
        MotorTemperature: "In °C.",
        Power: "In W. Firmware 0x21 is reported to give a constant 0.",
        CurrentA: "Phase current, in A.",
        CurrentB: "Phase current, in A.",
        CurrentC: "Phase current, in A.",
        CurrentAlpha: "In A, in the stator's frame.",
        CurrentBeta: "In A, in the stator's frame.",
        CurrentQ: "The current that makes torque, in A.",
        CurrentD: "The current along the field, in A.",
        TargetCurrentQ: "In A.",
        TargetCurrentD: "In A.",
        VoltageQ: "In V, in the rotor's frame.",
        VoltageD: "In V, in the rotor's frame.",
        VoltageAlpha: "In V, in the stator's frame.",
        VoltageBeta: "In V, in the stator's frame.",
        ElectricalAngle: "Of the rotor, in rad.",
        RotorAngle: "Mechanical, in rad.",
        Position: "Of the output shaft, in rad. It does not wrap.",
        Speed: "Of the output shaft, in rpm.",
        OutputPower: "In W.",
    }
}

//! What the makers' fault codes point to.

use super::Cause;
use super::supply::Side;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Symptom {
    /// A live fault ends with its cause. The others may stay until they are cleared.
    Supply {
        side: Side,
        is_live: bool,
    },
    /// The readings have to say on which side.
    EitherSupply,
    Heat,
    /// With its rival.
    Direct(Cause, Option<Cause>),
    /// It usually follows from another fault.
    Aftermath,
}

impl Symptom {
    pub fn of(code: &str) -> Self {
        match code {
            "LUV" | "CUV" => Self::Supply { side: Side::Low, is_live: true },
            "SO_UV" | "0x04" | "DC_BUS_UNDER_VOLTAGE" => {
                Self::Supply { side: Side::Low, is_live: false }
            }
            "LMV" | "CMV" => Self::Supply { side: Side::High, is_live: true },
            "SO_OV" | "0x02" | "DC_BUS_OVER_VOLTAGE" => {
                Self::Supply { side: Side::High, is_live: false }
            }
            "VOLTAGE" => Self::EitherSupply,
            "LMT" | "CMT" | "SO_T" | "0x08" | "TmaxError" | "TEMPERATURE" => Self::Heat,
            _ if code.ends_with("OVER_TEMP") => Self::Heat,
            "HW_F"
            | "0x40"
            | "Imax"
            | "ImaxError"
            | "CURRENT"
            | "DRV_FAULT"
            | "CURRENT_LIMIT_VIOLATION"
            | "CURRENT_SENSE_SATURATION" => Self::Direct(Cause::ShortCircuit, None),
            "PL_F" | "PHASE_RESISTANCE_OUT_OF_RANGE" | "UNBALANCED_PHASES" => {
                Self::Direct(Cause::MotorWiring, None)
            }
            "0x10" => Self::Direct(Cause::MotorWiring, Some(Cause::BlockedMotor)),
            "ZS_F" => Self::Direct(Cause::BlockedMotor, Some(Cause::MotorWiring)),
            "FS"
            | "declining"
            | "MOTOR_FAILED"
            | "ENCODER_FAILED"
            | "CONTROLLER_FAILED"
            | "SYSTEM_LEVEL"
            | "INVALID_STATE"
            | "UNKNOWN_TORQUE"
            | "UNKNOWN_VOLTAGE_COMMAND" => Self::Aftermath,
            _ => Self::Direct(Cause::OtherFault, None),
        }
    }
}

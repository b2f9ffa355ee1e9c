//! The names of the error bits, as ODrive's tools print them.

/// Whose error bits these are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ErrorKind {
    /// The motor's.
    Motor = 0,
    /// The encoder's.
    Encoder = 1,
    /// The control loops'.
    Controller = 3,
    /// The board's.
    System = 4,
}

const MOTOR: &[(u32, &str)] = &[
    (0, "PHASE_RESISTANCE_OUT_OF_RANGE"),
    (1, "PHASE_INDUCTANCE_OUT_OF_RANGE"),
    (3, "DRV_FAULT"),
    (4, "CONTROL_DEADLINE_MISSED"),
    (7, "MODULATION_MAGNITUDE"),
    (10, "CURRENT_SENSE_SATURATION"),
    (12, "CURRENT_LIMIT_VIOLATION"),
    (17, "MOTOR_THERMISTOR_OVER_TEMP"),
    (18, "FET_THERMISTOR_OVER_TEMP"),
    (21, "CONTROLLER_FAILED"),
    (22, "I_BUS_OUT_OF_RANGE"),
    (23, "BRAKE_RESISTOR_DISARMED"),
    (24, "SYSTEM_LEVEL"),
    (26, "UNKNOWN_PHASE_ESTIMATE"),
    (28, "UNKNOWN_TORQUE"),
    (32, "UNKNOWN_VOLTAGE_COMMAND"),
    (35, "UNBALANCED_PHASES"),
];
const ENCODER: &[(u32, &str)] = &[
    (0, "UNSTABLE_GAIN"),
    (1, "CPR_POLEPAIRS_MISMATCH"),
    (2, "NO_RESPONSE"),
    (6, "ABS_SPI_TIMEOUT"),
    (7, "ABS_SPI_COM_FAIL"),
    (8, "ABS_SPI_NOT_READY"),
    (10, "SEC_ENC_COM_FAIL"),
];
const CONTROLLER: &[(u32, &str)] = &[
    (0, "OVERSPEED"),
    (1, "INVALID_INPUT_MODE"),
    (2, "UNSTABLE_GAIN"),
    (5, "INVALID_ESTIMATE"),
    (7, "SPINOUT_DETECTED"),
];
const SYSTEM: &[(u32, &str)] = &[
    (0, "CONTROL_ITERATION_MISSED"),
    (1, "DC_BUS_UNDER_VOLTAGE"),
    (2, "DC_BUS_OVER_VOLTAGE"),
    (3, "DC_BUS_OVER_REGEN_CURRENT"),
    (4, "DC_BUS_OVER_CURRENT"),
];

impl ErrorKind {
    /// The kinds that SteadyWin's firmware can be asked for.
    pub const DETAILED: [Self; 4] = [Self::System, Self::Motor, Self::Encoder, Self::Controller];

    /// The names of the bits in a heartbeat, each with its number, on all but ODrive 0.6.
    pub const AXIS_BITS: &[(u32, &str)] = &[
        (0, "INVALID_STATE"),
        (6, "MOTOR_FAILED"),
        (7, "SENSORLESS_ESTIMATOR_FAILED"),
        (8, "ENCODER_FAILED"),
        (9, "CONTROLLER_FAILED"),
        (11, "WATCHDOG_TIMER_EXPIRED"),
        (12, "MIN_ENDSTOP_PRESSED"),
        (13, "MAX_ENDSTOP_PRESSED"),
        (14, "ESTOP_REQUESTED"),
        (17, "HOMING_WITHOUT_ENDSTOP"),
        (18, "OVER_TEMP"),
        (19, "UNKNOWN_POSITION"),
        (20, "CAN_BUS_FAILED"),
    ];

    /// The same on a genuine ODrive 0.6.
    pub const ODRIVE_06_BITS: &[(u32, &str)] = &[
        (0, "INITIALIZING"),
        (1, "SYSTEM_LEVEL"),
        (2, "TIMING_ERROR"),
        (3, "MISSING_ESTIMATE"),
        (4, "BAD_CONFIG"),
        (5, "DRV_FAULT"),
        (6, "MISSING_INPUT"),
        (8, "DC_BUS_OVER_VOLTAGE"),
        (9, "DC_BUS_UNDER_VOLTAGE"),
        (10, "DC_BUS_OVER_CURRENT"),
        (11, "DC_BUS_OVER_REGEN_CURRENT"),
        (12, "CURRENT_LIMIT_VIOLATION"),
        (13, "MOTOR_OVER_TEMP"),
        (14, "INVERTER_OVER_TEMP"),
        (15, "VELOCITY_LIMIT_VIOLATION"),
        (16, "POSITION_LIMIT_VIOLATION"),
        (24, "WATCHDOG_TIMER_EXPIRED"),
        (25, "ESTOP_REQUESTED"),
        (26, "SPINOUT_DETECTED"),
        (27, "BRAKE_RESISTOR_DISARMED"),
        (28, "THERMISTOR_DISCONNECTED"),
        (30, "CALIBRATION_ERROR"),
    ];

    /// The names of this kind's bits, each with its number.
    pub fn bits(self) -> &'static [(u32, &'static str)] {
        match self {
            Self::Motor => MOTOR,
            Self::Encoder => ENCODER,
            Self::Controller => CONTROLLER,
            Self::System => SYSTEM,
        }
    }
}

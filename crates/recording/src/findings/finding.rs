//! What a finding consists of.

use std::time::Duration;

use motorbench_link::{Address, Fault, Instant, PortId, Reading, Severity, Value};
use strum::{IntoStaticStr, VariantArray};

/// What a finding usually means. Among equally grave findings, the earlier cause comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "kebab-case")]
pub enum Cause {
    ShortCircuit,
    MotorWiring,
    BlockedMotor,
    SupplySag,
    FlatBattery,
    BrakingOvervoltage,
    SupplyOvervoltage,
    BrokenSensor,
    Overheating,
    SignalLoss,
    Restart,
    ConnectionLost,
    /// A fault about which the readings say nothing more.
    OtherFault,
    LineErrors,
}

impl Cause {
    /// Its public name, as in `data-finding`.
    pub fn name(self) -> &'static str {
        self.into()
    }

    pub fn is_undervoltage(self) -> bool {
        matches!(self, Self::SupplySag | Self::FlatBattery)
    }
}

/// A controller's main readings at one moment. What it does not report is `None`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct OperatingPoint {
    pub at: Instant,
    pub volts: Option<f64>,
    /// Positive while it drives and negative while it brakes, whichever way the motor turns.
    pub amps: Option<f64>,
    /// `amps` was measured at the supply. Otherwise it is the motor's, which is never lower.
    pub is_supply_current: bool,
    pub rpm: Option<f64>,
    pub is_slowing: bool,
    /// An SPC2200's speed step, in %.
    pub step: Option<f64>,
    /// It is a small motor, for which a smaller current counts as a load.
    pub(super) is_small: bool,
}

/// What was measured.
#[derive(Clone, Debug, PartialEq)]
pub enum Evidence {
    /// The voltage was too low or too high while the motor drew or returned current.
    SupplyUnderLoad {
        before: Option<OperatingPoint>,
        worst: OperatingPoint,
        /// Once the load had gone.
        after: Option<OperatingPoint>,
        /// The controller still reported the fault then.
        persists: bool,
        /// Of the supply and its cables. It is a lower bound unless the current is the supply's.
        ohms: Option<f64>,
    },
    /// The same, while the motor did nothing that explains it.
    SupplyAtRest {
        first: Option<OperatingPoint>,
        worst: OperatingPoint,
        /// If the voltage soon came back.
        after: Option<OperatingPoint>,
    },
    Warming {
        reading: Reading,
        from: f64,
        to: f64,
        took: Duration,
        /// The mean meanwhile.
        amps: Option<f64>,
    },
    /// No rise was seen.
    Hot {
        reading: Reading,
        celsius: f64,
    },
    SensorJump {
        reading: Reading,
        from: Option<f64>,
        to: Value,
        within: Duration,
    },
    /// The controller's own verdict, with the heaviest load of the second before.
    Reported {
        before: Option<OperatingPoint>,
    },
    SignalGone {
        last_width: f64,
        rpm: Option<f64>,
        lasted: Option<Duration>,
    },
    Silence {
        /// `None` if it has not answered again.
        lasted: Option<Duration>,
        before: OperatingPoint,
        rpm_after: Option<f64>,
        /// Other controllers on the same line went on answering.
        was_alone: bool,
    },
    Unplugged,
    LineErrors {
        requests: u32,
        damaged: u32,
        missing: u32,
        until: Instant,
        needs_load: bool,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub struct Finding {
    pub port: PortId,
    /// `None` if it concerns the whole line.
    pub address: Option<Address>,
    pub at: Instant,
    pub cause: Cause,
    /// Another cause that the data fit too.
    pub rival: Option<Cause>,
    /// The gravest that the controller reported for it.
    pub fault: Option<Fault>,
    pub evidence: Evidence,
    /// How often it happened. The other fields are about the gravest and clearest time.
    pub count: u32,
    pub latest: Instant,
}

impl Finding {
    /// Its place is filled in when the findings are listed.
    pub(super) fn new(at: Instant, cause: Cause, evidence: Evidence) -> Self {
        Self {
            port: PortId(0),
            address: None,
            at,
            cause,
            rival: None,
            fault: None,
            evidence,
            count: 1,
            latest: at,
        }
    }

    /// Those in which its evidence can be seen.
    pub fn readings(&self) -> Vec<Reading> {
        match self.evidence {
            Evidence::SupplyUnderLoad { worst, .. } | Evidence::SupplyAtRest { worst, .. } => {
                let current = if worst.is_supply_current {
                    Reading::BatteryCurrent
                } else {
                    Reading::CurrentQ
                };
                vec![Reading::Voltage, current]
            }
            Evidence::Warming { reading, .. }
            | Evidence::Hot { reading, .. }
            | Evidence::SensorJump { reading, .. } => vec![reading],
            Evidence::SignalGone { .. } => vec![Reading::Signal],
            _ => Vec::new(),
        }
    }

    /// What it did to the motor, or what a fault with the same effect would be.
    pub fn severity(&self) -> Severity {
        let own = match self.cause {
            Cause::SignalLoss | Cause::Restart | Cause::ConnectionLost => Severity::Retrying,
            Cause::LineErrors => Severity::Unknown,
            _ => Severity::Limiting,
        };
        self.fault.as_ref().map_or(own, |fault| fault.severity)
    }
}

/// What there was to check on one controller.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Checked {
    /// The lowest and the highest.
    pub volts: Option<[f64; 2]>,
    pub lacks_voltage_class: bool,
    /// The voltage class was chosen or changed on the way.
    pub was_rescaled: bool,
    pub peak_amps: Option<f64>,
    pub hottest: Option<f64>,
    /// A receiver gave a valid servo signal.
    pub had_signal: bool,
    pub requests: u64,
    pub failures: u64,
}

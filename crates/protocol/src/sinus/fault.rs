use core::fmt;

/// One of the three fault bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Register {
    /// `T_F`
    Temperature,
    /// `U_F`
    Voltage,
    /// `C_F`
    Control,
}

/// What the controller does about a fault, from mild to grave.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    /// It runs on with less power.
    Limiting,
    /// It stops the motor and tries again by itself.
    Retrying,
    /// It gives no power while the cause lasts.
    CutOff,
    /// It has switched off.
    SwitchedOff,
}

use Register::{Control, Temperature, Voltage};
use Severity::{CutOff, Limiting, Retrying, SwitchedOff};

const DOCUMENTED: [(Register, u8, &str, Severity); 16] = [
    (Temperature, 7, "SO_T", SwitchedOff),
    (Temperature, 6, "CMT", CutOff),
    (Temperature, 5, "LMT", Limiting),
    (Voltage, 7, "SO_OV", SwitchedOff),
    (Voltage, 6, "CMV", CutOff),
    (Voltage, 5, "LMV", Limiting),
    (Voltage, 3, "SO_UV", SwitchedOff),
    (Voltage, 2, "CUV", CutOff),
    (Voltage, 1, "LUV", Limiting),
    (Control, 7, "PL_F", Retrying),
    (Control, 6, "HW_F", Retrying),
    (Control, 5, "ZS_F", Retrying),
    (Control, 4, "I_F", Retrying),
    (Control, 3, "OS_F", Retrying),
    (Control, 2, "LL_F", Retrying),
    (Control, 0, "FS", SwitchedOff),
];
const HARDWARE_OVERCURRENT: (Register, u8) = (Control, 6);
const TWO_PHASE_PWM: (Register, u8) = (Control, 1);

/// A bit that is set in a fault byte. It displays as the maker's code, such as `SO_UV`, or by its
/// place, such as `T_F.3`, if the maker documents none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fault {
    register: Register,
    bit: u8,
    documented: Option<(&'static str, Severity)>,
}

impl Fault {
    /// The byte and the bit.
    pub fn place(self) -> (Register, u8) {
        (self.register, self.bit)
    }

    /// `None` for an undocumented bit.
    pub fn severity(self) -> Option<Severity> {
        self.documented.map(|(_, severity)| severity)
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.documented {
            Some((code, _)) => f.write_str(code),
            None => write!(f, "{}.{}", ["T_F", "U_F", "C_F"][self.register as usize], self.bit),
        }
    }
}

/// The three fault bytes of a status.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Faults {
    pub(crate) bytes: [u8; 3],
    /// Only the SLR gives bit 6 of `C_F` a meaning.
    pub(crate) reports_overcurrent: bool,
}

impl Faults {
    /// Every active fault. The two-phase PWM bit names a mode, so it is not among them.
    pub fn iter(self) -> impl Iterator<Item = Fault> {
        [Temperature, Voltage, Control]
            .into_iter()
            .flat_map(|register| (0..8).rev().map(move |bit| (register, bit)))
            .filter(move |&place| place != TWO_PHASE_PWM && self.is_set(place))
            .map(move |place| self.describe(place))
    }

    /// Whether the controller modulates two phases instead of three.
    pub fn two_phase_pwm(self) -> bool {
        self.is_set(TWO_PHASE_PWM)
    }

    fn is_set(self, (register, bit): (Register, u8)) -> bool {
        self.bytes[register as usize] >> bit & 1 == 1
    }

    fn describe(self, place: (Register, u8)) -> Fault {
        let documented = DOCUMENTED
            .iter()
            .find(|row| (row.0, row.1) == place)
            .filter(|_| self.reports_overcurrent || place != HARDWARE_OVERCURRENT)
            .map(|row| (row.2, row.3));
        Fault { register: place.0, bit: place.1, documented }
    }
}

//! From a heartbeat's error bits and flags to faults. SteadyWin's firmware is asked for the details.

use std::time::Duration;

use motorbench_protocol::odrive::{ErrorKind, Heartbeat};

use crate::families::geared::Identity;
use crate::time::millis;
use crate::{Fault, Instant, Severity};

/// A reply does not name its kind. So after one that was missed, a late one has to pass first.
const LATE_LIMIT: Duration = millis(500);
/// What a flag stands for, by its bit in SteadyWin's heartbeat.
const FLAGGED: &[(u32, &str)] =
    &[(0, "MOTOR_FAILED"), (1, "ENCODER_FAILED"), (2, "CONTROLLER_FAILED"), (3, "SYSTEM_LEVEL")];
/// Whose details each of those points to.
const FLAGGED_KINDS: [ErrorKind; 4] =
    [ErrorKind::Motor, ErrorKind::Encoder, ErrorKind::Controller, ErrorKind::System];

/// A bit without a name is called by its place, such as `motor.12`.
fn codes(bits: u64, names: &[(u32, &str)], owner: &str) -> Vec<String> {
    let code = |bit: u32| match names.iter().find(|(named, _)| *named == bit) {
        Some((_, name)) => (*name).into(),
        None => format!("{owner}.{bit}"),
    };
    (0..u64::BITS).filter(|bit| bits >> bit & 1 == 1).map(code).collect()
}

#[derive(Default)]
pub(super) struct Errors {
    /// The axis's bits, and the flags as SteadyWin's firmware has them.
    summary: (u32, u8),
    /// The bits of the first kinds in [`ErrorKind::DETAILED`], as far as they have been read.
    details: Vec<u64>,
    not_before: Instant,
}

impl Errors {
    /// Returns whether the heartbeat before has said the same.
    pub fn take_heartbeat(&mut self, heartbeat: Heartbeat, identity: Identity) -> bool {
        let flags = match (identity, heartbeat.tail) {
            (Identity::SteadyWin { .. }, [flags, ..]) => flags & 15,
            (Identity::Odrive05, [motor, encoder, last]) => {
                (motor & 1) | (encoder & 1) << 1 | (last & 1) << 2
            }
            _ => 0,
        };
        let is_same =
            std::mem::replace(&mut self.summary, (heartbeat.errors, flags)) == self.summary;
        if !is_same {
            self.forget_details();
        }
        is_same
    }

    pub fn any(&self) -> bool {
        self.summary != (0, 0)
    }

    pub fn forget_details(&mut self) {
        self.details.clear();
    }

    pub fn next_kind(&self, now: Instant) -> Option<ErrorKind> {
        let is_wanted = self.any() && self.not_before <= now;
        ErrorKind::DETAILED.get(self.details.len()).copied().filter(|_| is_wanted)
    }

    /// `None` if no reply has come.
    pub fn take_detail(&mut self, now: Instant, kind: ErrorKind, bits: Option<u64>) {
        match bits {
            Some(bits) if self.next_kind(now) == Some(kind) => self.details.push(bits),
            Some(_) => {}
            None => self.not_before = now + LATE_LIMIT,
        }
    }

    fn has_details_of(&self, kind: ErrorKind) -> bool {
        ErrorKind::DETAILED.iter().zip(&self.details).any(|(own, bits)| *own == kind && *bits != 0)
    }

    /// The details come first, because they say the most. They replace what only points to them.
    pub fn faults(&self, identity: Identity) -> Vec<Fault> {
        let (bits, flags) = self.summary;
        let detailed = ErrorKind::DETAILED.iter().zip(&self.details);
        let owner = |kind: &ErrorKind| format!("{kind:?}").to_lowercase();
        let axis_names = match identity {
            Identity::Odrive06(_) => ErrorKind::ODRIVE_06_BITS,
            _ => ErrorKind::AXIS_BITS,
        };
        let all = (detailed.flat_map(|(kind, bits)| codes(*bits, kind.bits(), &owner(kind))))
            .chain(codes(bits.into(), axis_names, "axis"))
            .chain(codes(flags.into(), FLAGGED, "flag"));
        let is_explained = |code: &String| {
            let mut flagged = FLAGGED.iter().zip(FLAGGED_KINDS);
            flagged.any(|((_, name), kind)| name == code && self.has_details_of(kind))
        };
        let mut faults = Vec::new();
        for fault in all
            .filter(|code| !is_explained(code))
            .map(|code| Fault { code, severity: Severity::SwitchedOff })
        {
            if !faults.contains(&fault) {
                faults.push(fault);
            }
        }
        faults
    }
}

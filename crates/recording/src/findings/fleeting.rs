//! A GIM on RS485 has no checksum on its data, and an SPC2200's leaves out the highest bit. On a bad
//! line they seem to report faults, which the next reply takes back.

use std::time::Duration;

use motorbench_link::{Fault, Instant};

const FLEETING: Duration = Duration::from_secs(1);
/// A file can name any number of fault codes.
const FAULTS_KEPT: usize = 40;

#[derive(Default)]
pub(super) struct FaultDurations {
    /// With the time since which each is active.
    active: Vec<(Fault, Instant)>,
    lasting: Vec<Fault>,
}

impl FaultDurations {
    /// Takes all that are active.
    pub fn take_faults(&mut self, at: Instant, faults: &[Fault]) {
        for (fault, since) in &self.active {
            if at.since(*since) > FLEETING && !self.lasting.contains(fault) {
                self.lasting.push(fault.clone());
            }
        }
        self.lasting.truncate(FAULTS_KEPT);
        let with_start = |fault: &Fault| {
            let known = self.active.iter().find(|(known, _)| known == fault);
            (fault.clone(), known.map_or(at, |(_, since)| *since))
        };
        self.active = faults.iter().take(FAULTS_KEPT).map(with_start).collect();
    }

    pub fn was_fleeting(&self, fault: &Fault) -> bool {
        !self.lasting.contains(fault) && self.active.iter().all(|(active, _)| active != fault)
    }
}

//! Notices a servo signal that goes away.

use std::time::Duration;

use motorbench_link::{Absence, Instant, Value};

use super::log::Log;
use super::{Cause, Evidence, Finding};

/// After a release, the controller may go on showing the host's signal for this long.
const LAPSE: Duration = Duration::from_millis(500);

#[derive(Default)]
pub(super) struct SignalWatch {
    /// Until then the signal is the host's own, whose end is no loss.
    overridden_until: Option<Instant>,
    last_width: Option<f64>,
    pub loss: Option<Finding>,
    pub had_signal: bool,
}

impl SignalWatch {
    pub fn note_override(&mut self, at: Instant) {
        self.overridden_until = Some(at + LAPSE);
        self.last_width = None;
    }

    pub fn take_reading(&mut self, at: Instant, signal: Value, rpm: Option<f64>, log: &mut Log) {
        if self.overridden_until >= Some(at) {
            return;
        }
        match signal {
            Ok(width) => {
                self.last_width = Some(width);
                self.had_signal = true;
                if self.loss.is_some() {
                    self.end_loss(at, log);
                }
            }
            Err(Absence::InvalidSignal(_) | Absence::RawWord(_)) => {
                if let Some(last_width) = self.last_width.take() {
                    let evidence = Evidence::SignalGone { last_width, rpm, lasted: None };
                    self.loss = Some(Finding::new(at, Cause::SignalLoss, evidence));
                }
            }
            Err(_) => {}
        }
    }

    #[cold]
    fn end_loss(&mut self, at: Instant, log: &mut Log) {
        let Some(mut loss) = self.loss.take() else { return };
        if let Evidence::SignalGone { lasted, .. } = &mut loss.evidence {
            *lasted = Some(at.since(loss.at));
        }
        log.add(loss);
    }
}

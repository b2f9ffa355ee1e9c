//! Whether the motor turns when it is given throttle.

use std::time::Duration;

use motorbench_protocol::sinus::Control;

use crate::Instant;
use crate::run::{EndReason, Shortfall};
use crate::time::millis;

/// A controller without sensors may need several attempts to start its motor.
const START_PATIENCE: Duration = millis(2000);
/// For a motor that has turned under the same throttle.
const STALL_PATIENCE: Duration = millis(500);
/// Beyond every dead band around the idle signal.
const THROTTLE_MICROS: u16 = 150;
/// Only a reversing set-up has an idle signal above this, and throttle below it.
const HIGHEST_ONE_WAY_IDLE: u16 = 1400;
const THROTTLE_PERCENT: f64 = 5.0;

/// Whether the setpoint must turn the motor, and then whether backwards.
fn direction(setpoint: Control, rest: Control) -> Option<bool> {
    match (setpoint, rest) {
        (Control::Servo(signal), Control::Servo(idle)) => {
            let is_far = signal.get().abs_diff(idle.get()) > THROTTLE_MICROS;
            (is_far && (signal > idle || idle.get() > HIGHEST_ONE_WAY_IDLE))
                .then_some(signal < idle)
        }
        (Control::Panel(panel), _) => (panel.running
            && panel.speed.share_of(100.0) >= THROTTLE_PERCENT)
            .then_some(panel.reverse),
        _ => None,
    }
}

#[derive(Default)]
pub(super) struct StallWatch {
    pub shortfall: Option<Shortfall>,
    /// The direction of the present throttle, once the motor has turned under it.
    has_turned: Option<bool>,
    /// All the time under throttle since the motor last turned, so that short pulses add up.
    stood_for: Duration,
    seen_at: Instant,
}

impl StallWatch {
    /// `controls` are the setpoint and rest, while the controller is armed.
    pub fn observe(
        &mut self,
        now: Instant,
        controls: Option<(Control, Control)>,
        is_turning: bool,
    ) {
        let elapsed = now.since(std::mem::replace(&mut self.seen_at, now));
        let throttle = controls.and_then(|(setpoint, rest)| direction(setpoint, rest));
        self.has_turned = throttle.filter(|_| is_turning || self.has_turned == throttle);
        if is_turning || controls.is_none() {
            self.stood_for = Duration::ZERO;
        } else if throttle.is_some() {
            self.stood_for += elapsed;
            let patience = if self.has_turned.is_some() { STALL_PATIENCE } else { START_PATIENCE };
            if self.stood_for >= patience {
                self.shortfall = Some(Shortfall { at: now, reason: EndReason::StoodStill });
            }
        }
    }
}

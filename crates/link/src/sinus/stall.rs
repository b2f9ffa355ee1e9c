//! Whether the motor turns when it is given throttle.

use std::time::Duration;

use motorbench_protocol::sinus::Control;

use crate::Instant;
use crate::run::{EndReason, Shortfall};
use crate::time::millis;

/// A controller without sensors may need several attempts to start its motor.
const START_PATIENCE: Duration = millis(2000);
/// For a motor that has turned at the same setpoint before.
const STALL_PATIENCE: Duration = millis(500);
/// Beyond every dead band around the idle signal.
const THROTTLE_MICROS: u16 = 200;
/// Only a reversing set-up has an idle signal above this, and throttle below it.
const HIGHEST_ONE_WAY_IDLE: u16 = 1400;
const THROTTLE_PERCENT: f64 = 5.0;

fn must_turn(setpoint: Control, rest: Control) -> bool {
    match (setpoint, rest) {
        (Control::Servo(signal), Control::Servo(idle)) => {
            let is_far = signal.get().abs_diff(idle.get()) > THROTTLE_MICROS;
            is_far && (signal > idle || idle.get() > HIGHEST_ONE_WAY_IDLE)
        }
        (Control::Panel(panel), _) => {
            panel.running && panel.speed.share_of(100.0) >= THROTTLE_PERCENT
        }
        _ => false,
    }
}

#[derive(Default)]
pub(super) struct StallWatch {
    pub shortfall: Option<Shortfall>,
    turned_at: Option<Control>,
    standing_since: Option<Instant>,
}

impl StallWatch {
    /// `controls` are the setpoint and rest, while the controller is armed.
    pub fn observe(
        &mut self,
        now: Instant,
        controls: Option<(Control, Control)>,
        is_turning: bool,
    ) {
        let throttle = controls.filter(|(setpoint, rest)| must_turn(*setpoint, *rest));
        let throttle = throttle.map(|(setpoint, _)| setpoint);
        self.turned_at = throttle.filter(|_| is_turning || self.turned_at == throttle);
        self.standing_since =
            throttle.filter(|_| !is_turning).map(|_| self.standing_since.unwrap_or(now));
        let patience = if self.turned_at.is_some() { STALL_PATIENCE } else { START_PATIENCE };
        if self.standing_since.is_some_and(|since| now.since(since) >= patience) {
            self.shortfall = Some(Shortfall { at: now, reason: EndReason::StoodStill });
        }
    }
}

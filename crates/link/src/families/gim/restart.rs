//! Tells a driver that has restarted from a line that was only interrupted.
//!
//! No request says whether the motor is started. To disarm after every missed reply would drop the
//! load on a noisy line, so what the driver does after the gap has to tell.

/// The readings of Iq for which a gap is under suspicion.
const READINGS: u8 = 20;
/// This many equal readings of Iq in a row mean that it is no longer measured.
const FROZEN: u8 = 8;
/// Below this, in rpm, a falling speed shows too little.
const LEAST_CRUISE: f64 = 5.0;

pub(super) enum Verdict {
    Open,
    Restarted,
    /// Nothing shows it either way. A stopped driver may still decline its own target.
    Unclear,
    Running,
}

#[derive(Default)]
pub(super) struct RestartCheck {
    had_changing_iq: bool,
    /// The target speed, if the shaft had reached it.
    cruise: Option<f64>,
    misses: u8,
    readings: u8,
    /// The last Iq, and how often it has come in a row.
    amps: (Option<f64>, u8),
}

impl RestartCheck {
    /// The arguments are from before the missed reply. `target` is a speed. On a noisy line one
    /// suspicion covers many gaps, so each adds what has become known.
    pub fn note_miss(&mut self, has_changing_iq: bool, target: Option<f64>, speed: Option<f64>) {
        let is_reached = |target: &f64| {
            target.abs() >= LEAST_CRUISE
                && speed.is_some_and(|speed| (speed / target - 1.0).abs() < 0.2)
        };
        self.had_changing_iq |= has_changing_iq;
        self.cruise = target.filter(is_reached).or(self.cruise);
        self.misses = self.misses.saturating_add(1);
        self.readings = 0;
    }

    /// Takes each reading of Iq, with the target speed and the speed as they are now.
    pub fn judge(&mut self, amps: Option<f64>, target: Option<f64>, speed: Option<f64>) -> Verdict {
        let repeats = if amps.is_some() && amps == self.amps.0 { self.amps.1 } else { 0 };
        self.amps = (amps, repeats.saturating_add(1));
        self.readings += 1;
        self.cruise = self.cruise.filter(|cruise| Some(*cruise) == target);
        let has_lost_speed =
            self.cruise.zip(speed).is_some_and(|(cruise, speed)| speed / cruise < 0.5);
        let is_frozen = self.amps.1 >= FROZEN;
        // A damaged target can take the speed away too, but then Iq goes on changing.
        let has_restarted = (is_frozen && self.had_changing_iq) || (has_lost_speed && repeats > 0);
        match self.readings {
            _ if has_restarted => Verdict::Restarted,
            ..READINGS => Verdict::Open,
            // One lost reply is too common to restart a ramp for.
            _ if is_frozen && self.misses > 1 => Verdict::Unclear,
            _ => Verdict::Running,
        }
    }
}

/// Sees a motor lose its power without a gap in the replies.
///
/// The Iq of a working motor has noise. At rest that may die away, so this counts only under way.
#[derive(Default)]
pub(super) struct Ripple {
    /// The last Iq, and its last change.
    last: Option<(f64, f64)>,
    reversals: u8,
    repeats: u8,
}

impl Ripple {
    /// Changes of direction that no settling explains.
    const NOISY: u8 = 10;

    /// Takes each reading of Iq. Returns whether that had noise, and has now stopped changing.
    pub fn has_frozen(&mut self, amps: f64) -> bool {
        let (earlier, earlier_change) = self.last.unwrap_or((amps, 0.0));
        let change = amps - earlier;
        self.last = Some((amps, change));
        self.reversals = self.reversals.saturating_add(u8::from(change * earlier_change < 0.0));
        self.repeats = if change == 0.0 { self.repeats.saturating_add(1) } else { 0 };
        self.reversals >= Self::NOISY && self.repeats >= FROZEN
    }
}

//! The state of an SLS or SLR.

use motorbench_protocol::slr::FloatOrder;
use serde::{Deserialize, Serialize};

use super::{PanelState, ServoOffset, Standstills, ThrottleLimit, WrongIdle};
use crate::families::detail::FamilyDetail;
use crate::run::{Channel, Condition, Reach, directed};
use crate::{Address, Preview, ServoSignal, Unit};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Mode {
    Servo,
    Panel,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Detail {
    /// How we have the motor, armed or at rest. `None` while the receiver has it.
    pub held: Option<Mode>,
    /// The signal that we send.
    pub signal: Option<ServoSignal>,
    /// The signal that stops the motor, while we hold it by servo override.
    pub idle: Option<ServoSignal>,
    /// The receiver's signal, while the motor is measured to stand still at it.
    pub idle_offer: Option<ServoSignal>,
    /// An idle signal at which the motor went on turning.
    pub doubted_idle: Option<ServoSignal>,
    /// The idle signal that was given up, until the motor is armed again or gets another idle signal.
    pub wrong_idle: Option<WrongIdle>,
    pub standstills: Standstills,
    /// The motor has yet to show that it stays at rest, so setpoints wait.
    pub is_idle_on_trial: bool,
    /// The latest signal that is known to be the receiver's, if that was valid.
    pub received: Option<ServoSignal>,
    pub throttle_limit: ThrottleLimit,
    /// A lower limit than this would stop the motor, because the setpoint would lie beyond it.
    pub throttle_in_use: Option<ThrottleLimit>,
    /// `None` until the first status gives its scale.
    pub panel: Option<PanelState>,
    pub turning: bool,
    pub two_phase_pwm: bool,
    pub offset_change: Option<OffsetChange>,
    /// The byte order that the floats themselves suggest.
    pub float_order: Option<FloatOrder>,
}

impl Detail {
    /// The receiver's signal, if it would drive the motor once that is handed back. `idle` is what
    /// the user has named.
    pub fn receiver_throttle(&self, idle: Option<ServoSignal>) -> Option<ServoSignal> {
        self.received.filter(|signal| self.standstills.is_throttle(*signal, self.idle.or(idle)))
    }
}

/// The offset cannot be read back, so the live signal before the write is kept for comparison.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct OffsetChange {
    pub offset: ServoOffset,
    pub signal_before: Option<u16>,
}

impl FamilyDetail for Detail {
    fn setpoints(&self) -> Vec<(Address, Channel, f64)> {
        let signal = self.signal.map(|signal| (0, Channel::Signal, signal.get().into()));
        let speed = self.panel.filter(|_| self.held == Some(Mode::Panel)).map(|panel| {
            let speed = if panel.running { panel.speed } else { 0.0 };
            (0, panel.scale.channel(), directed(speed, panel.reverse))
        });
        signal.or(speed).into_iter().collect()
    }

    fn channel(&self, _: Address) -> Option<Channel> {
        match self.held? {
            Mode::Servo => (!self.is_idle_on_trial).then_some(Channel::Signal),
            Mode::Panel => Some(self.panel?.scale.channel()),
        }
    }

    fn conditions(&self, address: Address) -> Vec<Condition> {
        let channel = if self.held == Some(Mode::Panel) { Channel::Speed } else { Channel::Signal };
        self.preview(address, channel, None).conditions
    }

    fn preview(&self, _: Address, channel: Channel, named: Option<ServoSignal>) -> Preview {
        let is_armed = self.throttle_in_use.is_some();
        let idle = if is_armed { self.idle } else { named.or(self.idle) };
        let reach = |[min, max]: [f64; 2]| Some(Reach { min, max, steepest: f64::INFINITY });
        let throttle = self.throttle_limit;
        let mut preview = Preview {
            conditions: vec![Condition::new("throttle-limit", throttle.percent(), Unit::Percent)],
            receiver_throttle: self.receiver_throttle(named),
            ..Preview::default()
        };
        if channel == Channel::Signal {
            let whole = [ServoSignal::MIN, ServoSignal::MAX].map(|signal| signal.get().into());
            preview.reach = reach(idle.map_or(whole, |idle| throttle.signals(idle)));
            preview.rest = idle.map(|idle| idle.get().into());
            preview.idle_contradicted_by = idle.and_then(|idle| self.standstills.contradict(idle));
            let condition = |micros| Condition::new("idle", micros, Unit::Microsecond);
            preview.conditions.extend(preview.rest.map(condition));
            return preview;
        }
        preview.rest = Some(0.0);
        if let Some(panel) = self.panel {
            let current = if panel.scale.in_percent { Unit::Percent } else { Unit::Ampere };
            preview.reach = reach([0.0, throttle.of(panel.scale.speed)]);
            preview.is_reversed = panel.reverse;
            preview.conditions.extend([
                Condition::new("motor-current", panel.motor_current, current),
                Condition::new("regen-current", panel.regen_current, current),
                Condition::new("acceleration", panel.acceleration.get(), Unit::None),
                Condition::new("deceleration", panel.deceleration.get(), Unit::None),
            ]);
        }
        preview
    }
}

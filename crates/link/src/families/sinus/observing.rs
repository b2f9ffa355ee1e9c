//! What a status says about the motor, and what follows from that.

use motorbench_protocol::sinus::{Control, ServoSignal, Signal};

use super::idle::{Finding, Motor, STANDSTILL_RPM, WrongIdle};
use super::{Dialect, Notice, Observation, SinusDriver};
use crate::driver::Context;
use crate::{Reading, Severity, StopReason};

/// In A, and as a share of the controller's highest current. Less may be an error of measurement.
const LEAST_DRIVING_CURRENT: f64 = 0.5;
const LEAST_DRIVING_SHARE: f64 = 0.01;

impl<D: Dialect> SinusDriver<D> {
    pub(super) fn observe(&mut self, cx: &mut Context, observation: Observation) {
        if self.hold.is_none() && self.controller.needs_stop() {
            self.controller.let_go();
            self.notify(cx, Notice::NotRetaken);
        }
        self.controller.answered(cx);
        self.controller.set_faults(cx, observation.faults.iter().map(Into::into).collect());
        self.shaft.turning = observation.speed.is_none_or(|speed| speed.abs() > STANDSTILL_RPM);
        self.shaft.has_rested |= !self.shaft.turning;
        self.scale = Some(observation.scale);
        self.signal =
            if let Signal::Valid(width) = observation.signal { Some(width) } else { None };
        self.two_phase_pwm = observation.faults.two_phase_pwm();
        let controls = self.controller.setpoint().copied().zip(self.hold.map(|hold| hold.rest));
        self.stall_watch.observe(cx.now, controls, self.shaft.turning);
        if let Some(speed) = observation.speed {
            self.controller.observe_speed(cx, speed, STANDSTILL_RPM);
            self.watch_idle(cx, speed, &observation);
        }
        cx.sample(0, self.interval(cx), observation.values);
    }

    fn watch_idle(&mut self, cx: &mut Context, speed: f64, observation: &Observation) {
        let value = |wanted| observation.values.iter().find(|(it, _)| *it == wanted)?.1.ok();
        let highest = value(Reading::MaxCurrent).unwrap_or(0.0);
        let least = LEAST_DRIVING_CURRENT.max(LEAST_DRIVING_SHARE * highest);
        let motor = Motor {
            signal: self.signal.and_then(|width| ServoSignal::new(width).ok()),
            speed,
            is_driven: value(Reading::CurrentQ).is_none_or(|amps| amps * speed.signum() > least),
            has_power: self.controller.gravest_fault() < Severity::Retrying,
        };
        match self.idle_watch.observe(cx.now, motor) {
            Some(Finding::Wrong(wrong)) => self.give_up_idle(cx, wrong),
            Some(Finding::Doubted(idle)) => self.notify(cx, Notice::IdleDoubted(idle)),
            None => {}
        }
    }

    fn give_up_idle(&mut self, cx: &mut Context, wrong: WrongIdle) {
        let is_wrong = Control::Servo(wrong.signal);
        let Some(hold) = self.hold.as_mut().filter(|hold| hold.rest == is_wrong) else { return };
        match wrong.replacement {
            Some(stood_at) => hold.rest = Control::Servo(stood_at),
            None => hold.releasing = true,
        }
        hold.acknowledged = 0;
        self.stop_is_new = true;
        self.notify(cx, Notice::IdleGivenUp(wrong));
        self.controller.demand_stop(cx, StopReason::WrongIdle);
    }

    /// Whether the idle signal that holds the motor has been given up, so that it is being released.
    pub(super) fn holds_wrong_idle(&self) -> bool {
        self.idle_watch.wrong.is_some_and(|wrong| Some(wrong.signal) == self.idle())
    }
}

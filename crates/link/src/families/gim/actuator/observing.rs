//! What a driver's replies say about its faults and its shaft.

use motorbench_protocol::gim::{Answer, Request};

use super::{Actuator, RECHECKS};
use crate::StopReason;
use crate::actuator::{Judgement, Mode};
use crate::driver::Context;
use crate::families::gim::matcher::Reply;
use crate::families::gim::other_protocols::OLD_INDICATOR_CODE;
use crate::families::gim::polling::followed_in;
use crate::families::gim::restart::Verdict;
use crate::families::gim::sequence::Task;
use crate::families::gim::{Feedback, Indicator, Notice, ResultCode};

impl Actuator {
    pub(super) fn observe(&mut self, cx: &mut Context, request: Request, reply: Reply) {
        let per_amp = self.registers.torque_per_amp();
        self.recheck.take_if(|(rechecked, _)| *rechecked == request);
        match (request, reply) {
            (Request::Faults, Some(reply)) => {
                if self.fault_reports.take(reply) {
                    self.recheck = Some((request, RECHECKS));
                }
                self.controller.set_faults(cx, self.fault_reports.faults());
            }
            (_, Some(Ok(Answer::Feedback(feedback)))) => {
                self.feedback = Some(Feedback {
                    temperature: feedback.temperature,
                    position: feedback.position,
                    speed: feedback.speed,
                    torque: per_amp.map(|per_amp| per_amp * feedback.current),
                });
            }
            (Request::Indicator(indicator), Some(reply)) => {
                self.take_indicator(cx, indicator, reply)
            }
            _ => {}
        }
    }

    fn take_indicator(
        &mut self,
        cx: &mut Context,
        indicator: Indicator,
        reply: Result<Answer, ResultCode>,
    ) {
        self.indicators.set_started(self.controller.setpoint().is_some_and(Task::is_started));
        let values = self.indicators.read(indicator, reply, self.registers.torque_per_amp());
        let of_joint = self.joint.pose.bearing().apply(values.clone());
        let is_alarming = cx.guards.is_newly_broken_by(self.id(), &of_joint);
        if !self.indicators.believes(indicator, reply, is_alarming) {
            if is_alarming {
                self.recheck = Some((Request::Indicator(indicator), RECHECKS));
            } else {
                self.poller.ask_next(indicator);
            }
            return;
        }
        match (indicator, &values[..]) {
            (Indicator::Position, [(_, position)]) => {
                self.joint.shaft.position.push(position.ok());
                self.joint.pose.check(self.joint.shaft);
            }
            (Indicator::Speed, [(_, speed)]) => {
                let is_unknown =
                    reply.is_err_and(|code| code.is_unsupported() || code == OLD_INDICATOR_CODE);
                self.speedless_replies =
                    if is_unknown { self.speedless_replies.saturating_add(1) } else { 0 };
                self.joint.take_speed(cx, &mut self.controller, speed.ok());
            }
            (Indicator::CurrentQ, [(_, amps), (_, torque)]) => {
                self.joint.shaft.torque.push(torque.ok());
                self.judge_restart(cx, amps.ok());
                if self.controller.sequence().is_ok_and(|it| it.has_lost_power(amps.ok())) {
                    self.take_restart(cx);
                }
            }
            _ => {}
        }
        cx.sample(self.id(), self.poller.period(indicator), of_joint);
        let Ok(sequence) = self.controller.sequence() else { return };
        let measured = Mode::ALL.into_iter().find(|mode| followed_in(*mode) == indicator);
        match sequence.judge(cx.now, measured, &mut self.joint) {
            Judgement::Sound => {}
            Judgement::TargetRepeated => self.notify(cx, Notice::TargetRepeated),
            Judgement::MustStop(reason) => self.controller.disarm(cx, reason),
        }
    }

    /// Revision 1.8 is the last without an indicator for the speed.
    pub fn has_old_firmware(&self) -> bool {
        self.speedless_replies >= 2
    }

    pub(super) fn suspect_restart(&mut self) {
        let Some(sequence) = self.controller.sequence().ok().filter(|it| it.is_started()) else {
            return;
        };
        let is_changing = self.indicators.is_iq_changing();
        let check = self.restart_check.get_or_insert_default();
        check.note_miss(is_changing, sequence.target_speed(), self.joint.shaft.speed.median());
    }

    fn take_restart(&mut self, cx: &mut Context) {
        self.controller.disarm(cx, StopReason::Restarted);
        self.joint.interrupt(cx, &self.controller);
    }

    fn judge_restart(&mut self, cx: &mut Context, amps: Option<f64>) {
        let Some(mut check) = self.restart_check.take() else { return };
        let Ok(sequence) = self.controller.sequence() else { return };
        match check.judge(amps, sequence.target_speed(), self.joint.shaft.speed.median()) {
            Verdict::Open => self.restart_check = Some(check),
            Verdict::Restarted => self.take_restart(cx),
            Verdict::Unclear => sequence.repeat(cx.now, &self.joint),
            Verdict::Running => {}
        }
    }
}

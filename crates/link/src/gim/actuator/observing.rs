//! What a driver's replies say about its faults and its shaft.

use motorbench_protocol::gim::{Answer, Request};

use super::{Actuator, RECHECKS};
use crate::StopReason;
use crate::decay::SLOWING_LIMIT;
use crate::driver::Context;
use crate::gim::following::{self, Missed};
use crate::gim::motion::Setpoint;
use crate::gim::other_protocols::OLD_INDICATOR_CODE;
use crate::gim::polling::followed_in;
use crate::gim::restart::Verdict;
use crate::gim::shaft::STANDSTILL_RPM;
use crate::gim::{Feedback, Indicator, Notice, Reply, ResultCode, channel_of};
use crate::run::{EndReason, Shortfall};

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
        self.indicators.set_started(self.controller.setpoint().is_some_and(Setpoint::is_started));
        let values = self.indicators.read(indicator, reply, self.registers.torque_per_amp());
        let is_alarming = cx.guards.is_newly_broken_by(self.id(), &values);
        if !self.indicators.believes(indicator, reply, is_alarming) {
            if is_alarming {
                self.recheck = Some((Request::Indicator(indicator), RECHECKS));
            } else {
                self.poller.ask_next(indicator);
            }
            return;
        }
        match (indicator, &values[..]) {
            (Indicator::Position, [(_, position)]) => self.shaft.position.push(position.ok()),
            (Indicator::Speed, [(_, speed)]) => {
                let is_unknown =
                    reply.is_err_and(|code| code.is_unsupported() || code == OLD_INDICATOR_CODE);
                self.speedless_replies =
                    if is_unknown { self.speedless_replies.saturating_add(1) } else { 0 };
                self.shaft.speed.push(speed.ok());
                self.watch_coasting(cx);
            }
            (Indicator::CurrentQ, [(_, amps), (_, torque)]) => {
                self.shaft.torque.push(torque.ok());
                self.judge_restart(cx, amps.ok());
                if self.motion().is_ok_and(|motion| motion.has_lost_power(amps.ok())) {
                    self.controller.disarm(cx, StopReason::Restarted);
                }
            }
            _ => {}
        }
        cx.sample(self.id(), self.poller.period(indicator), values);
        let (shaft, limits) = (self.shaft, self.limits());
        if self.motion().is_ok_and(|motion| motion.breaks_limit(cx.now, indicator, shaft, limits)) {
            self.controller.disarm(cx, StopReason::LimitBroken);
        }
        self.judge_following(cx, indicator);
    }

    fn judge_following(&mut self, cx: &mut Context, indicator: Indicator) -> Option<()> {
        let (shaft, limits) = (self.shaft, self.limits());
        let motion = self.motion().ok()?;
        let following = motion.following().filter(|it| followed_in(it.mode()) == indicator)?;
        let mode = following.mode();
        let verdict = following.judge(cx.now, shaft.latest(mode)?);
        let missed = following.missed();
        if let following::Verdict::SendAgain { .. } = verdict {
            motion.repeat(cx.now, shaft, limits);
        }
        self.shortfall = missed.map(|Missed { planned, measured }| Shortfall {
            at: cx.now,
            reason: EndReason::NotFollowing { channel: channel_of(mode), planned, measured },
        });
        match verdict {
            following::Verdict::SendAgain { is_news: true } => {
                self.notify(cx, Notice::TargetRepeated)
            }
            following::Verdict::Lost => self.controller.disarm(cx, StopReason::NotFollowing),
            _ => {}
        }
        Some(())
    }

    /// Revision 1.8 is the last without an indicator for the speed.
    pub fn has_old_firmware(&self) -> bool {
        self.speedless_replies >= 2
    }

    /// After every stop, whoever started the motor.
    fn watch_coasting(&mut self, cx: &mut Context) {
        let Some((stopped_at, speed)) = self.stopped_at.zip(self.shaft.speed.median()) else {
            return;
        };
        self.controller.observe_speed(cx, speed, STANDSTILL_RPM);
        if self.shaft.stands() && cx.now.since(stopped_at) >= SLOWING_LIMIT {
            self.stopped_at = None;
        }
    }

    pub(super) fn suspect_restart(&mut self) {
        let started = self.motion().ok().filter(|motion| motion.is_started());
        let Some(target) = started.map(|motion| motion.target_speed()) else { return };
        let (is_changing, speed) = (self.indicators.is_iq_changing(), self.shaft.speed.median());
        self.restart_check.get_or_insert_default().note_miss(is_changing, target, speed);
    }

    fn judge_restart(&mut self, cx: &mut Context, amps: Option<f64>) {
        let (shaft, limits) = (self.shaft, self.limits());
        let Some((mut check, motion)) = self.restart_check.take().zip(self.motion().ok()) else {
            return;
        };
        match check.judge(amps, motion.target_speed(), shaft.speed.median()) {
            Verdict::Open => self.restart_check = Some(check),
            Verdict::Restarted => self.controller.disarm(cx, StopReason::Restarted),
            Verdict::Unclear => motion.repeat(cx.now, shaft, limits),
            Verdict::Running => {}
        }
    }
}

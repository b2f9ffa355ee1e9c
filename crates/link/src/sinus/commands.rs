//! What the user may ask for, and when.

use motorbench_protocol::sinus::{Control, ServoSignal};

use super::driver::{Hold, PanelTrial};
use super::{Command, Dialect, Notice, Order, PanelChange, SinusDriver, Write, panel};
use crate::driver::Context;
use crate::{OutOfRange, Refusal, StopReason};

impl<D: Dialect> SinusDriver<D> {
    pub(super) fn execute(&mut self, cx: &mut Context, command: Command) -> Result<(), Refusal> {
        match command {
            Command::ArmServo { idle } if self.objects_to(cx, idle) => Ok(()),
            Command::ArmServo { idle } | Command::ArmServoAnyway { idle } => {
                self.arm(cx, Control::Servo(idle))
            }
            Command::SetIdle(idle) => self.set_idle(cx, idle),
            Command::ArmPanel => {
                // The brake stays on only if it is on now: the motor may have been spun up since.
                self.panel.parking_brake &=
                    matches!(self.hold, Some(Hold { rest: Control::Panel(_), .. }));
                self.arm(cx, Control::Panel(self.panel))
            }
            Command::SetSignal(signal) => self.set_signal(signal),
            Command::Panel(change) => self.change_panel(change),
            Command::Release => self.release(cx),
            Command::Write(write) => self.queue_write(write),
            Command::Stop => {
                self.controller.disarm(cx, StopReason::Single);
                Ok(())
            }
        }
    }

    fn arm(&mut self, cx: &mut Context, rest: Control) -> Result<(), Refusal> {
        if self.is_writing() || self.hold.is_some_and(|hold| hold.releasing) {
            return Err(Refusal::Busy);
        }
        self.controller.arm(cx, rest)?;
        let earlier_rest = self.hold.map(|hold| hold.rest);
        let panel_is_new =
            matches!(rest, Control::Panel(_)) && !matches!(earlier_rest, Some(Control::Panel(_)));
        let trial = panel_is_new.then_some(PanelTrial { earlier_rest, failures: 0 });
        self.hold = Some(Hold { rest, acknowledged: 0, heard_at: cx.now, releasing: false, trial });
        self.shaft.has_rested = !self.shaft.turning;
        self.idle_watch.wrong = None;
        if let Some(idle) = self.idle().filter(|_| self.shaft.has_rested) {
            self.idle_watch.begin_trial(cx.now, idle);
        }
        Ok(())
    }

    /// Tells the user if the motor was seen standing far from `idle`.
    fn objects_to(&self, cx: &mut Context, idle: ServoSignal) -> bool {
        let stood_at = self.idle_watch.standstills().contradict(idle);
        stood_at
            .inspect(|&stood_at| self.notify(cx, Notice::IdleContradicted { idle, stood_at }))
            .is_some()
    }

    /// It does not wait for an answer, because the user has probably cut the power.
    fn set_idle(&mut self, cx: &mut Context, idle: ServoSignal) -> Result<(), Refusal> {
        if self.controller.is_armed() {
            return Err(Refusal::WhileArmed);
        }
        // A typing error must not start a motor that is held well. Any other needs the correction.
        if self.idle().is_none() || (self.idle_watch.is_standing() && self.objects_to(cx, idle)) {
            return Ok(());
        }
        if let Some(hold) = self.hold.as_mut().filter(|hold| !hold.releasing) {
            hold.rest = Control::Servo(idle);
            self.idle_watch.wrong = None;
            self.stop_is_new = true;
        }
        Ok(())
    }

    fn set_signal(&mut self, signal: ServoSignal) -> Result<(), Refusal> {
        let [min, max] = self.throttle_limit.signals(self.idle().ok_or(Refusal::NotArmed)?);
        let setpoint = self.controller.setpoint_mut()?;
        OutOfRange::check(signal.get().into(), min, max)?;
        *setpoint = Control::Servo(signal);
        Ok(())
    }

    fn change_panel(&mut self, change: PanelChange) -> Result<(), Refusal> {
        let scale = self.scale.ok_or(Refusal::NotAnswering)?;
        let changed = match self.controller.setpoint_mut() {
            Ok(Control::Panel(setpoint)) => {
                if let PanelChange::Speed(speed) = change {
                    OutOfRange::check(speed, 0.0, self.throttle_limit.of(scale.speed))?;
                }
                *setpoint = change.apply(*setpoint, scale, self.shaft)?;
                *setpoint
            }
            _ if change.needs_arming() => return Err(Refusal::NotArmed),
            _ => change.apply(self.panel, scale, self.shaft)?,
        };
        self.panel = panel::at_rest(changed);
        if let Some(Hold { rest: Control::Panel(rest), .. }) = &mut self.hold {
            *rest = self.panel;
        }
        Ok(())
    }

    fn release(&mut self, cx: &mut Context) -> Result<(), Refusal> {
        self.controller.require_answering()?;
        if let Some(hold) = &mut self.hold {
            hold.releasing = true;
            self.controller.disarm(cx, StopReason::Releasing);
        }
        Ok(())
    }

    fn queue_write(&mut self, write: Write) -> Result<(), Refusal> {
        self.dialect.encode(Order::Write(write)).ok_or(Refusal::Unsupported)?;
        self.controller.require_idle()?;
        if self.is_writing() {
            return Err(Refusal::Busy);
        }
        self.queued_write = Some(write);
        Ok(())
    }
}

//! What the user may ask for, and when.

use motorbench_protocol::sinus::{Control, ControlPanel, Level, ServoSignal};

use super::driver::{Hold, PanelTrial};
use super::{Asked, Command, Dialect, Notice, PanelScale, SinusDriver, Switch, Write, panel};
use crate::driver::Context;
use crate::run::Channel;
use crate::{Approach, Arming, Limit, OutOfRange, Refusal, StopReason, Verb};

impl<D: Dialect> SinusDriver<D> {
    pub(super) fn take_verb(&mut self, cx: &mut Context, verb: Verb) -> Result<(), Refusal> {
        match verb {
            Verb::Arm(Arming { channel: Channel::Signal, idle, trusts_idle, .. }) => {
                let idle = idle.ok_or(Refusal::NeedsIdle)?;
                if trusts_idle || !self.objects_to(cx, idle) {
                    self.arm(cx, Control::Servo(idle))?;
                }
            }
            Verb::Arm(_) => {
                // The brake stays on only if it is on now: the motor may have been spun up since.
                self.panel.parking_brake &=
                    matches!(self.hold, Some(Hold { rest: Control::Panel(_), .. }));
                self.arm(cx, Control::Panel(self.panel))?;
            }
            Verb::Set { channel: Channel::Signal, value, .. } => {
                self.set_signal(ServoSignal::nearest(value)?)?
            }
            Verb::Set { value, approach, .. } => {
                self.set_speed(value)?;
                if approach == Approach::Usual {
                    self.switch(Switch::Run(value > 0.0))?;
                }
            }
            Verb::Limit(Limit::Throttle(percent)) => {
                self.throttle_limit = percent.try_into()?;
                if self.throttle_in_use() > Some(self.throttle_limit) {
                    self.controller.disarm(cx, StopReason::LimitBroken);
                }
            }
            Verb::Limit(limit) => self.change_panel(|it, scale| panel::limit(it, limit, scale))?,
            Verb::Switch(_) | Verb::Place(_) | Verb::Zero | Verb::ConfirmPose(_) => {
                return Err(Refusal::Unsupported);
            }
            Verb::Hold => match self.controller.setpoint_mut()? {
                Control::Panel(setpoint) => *setpoint = panel::at_rest(*setpoint),
                setpoint => *setpoint = self.hold.ok_or(Refusal::NotArmed)?.rest,
            },
            Verb::Stop => self.controller.disarm(cx, StopReason::Single),
        }
        Ok(())
    }

    pub(super) fn take_command(
        &mut self,
        cx: &mut Context,
        command: Command,
    ) -> Result<(), Refusal> {
        match command {
            Command::SetIdle(idle) => self.set_idle(cx, idle),
            Command::Switch(switch) => self.switch(switch),
            Command::Release => self.release(cx),
            Command::Write(write) => self.queue_write(write),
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

    /// The new signal does not wait for an answer, because the user has probably cut the power.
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

    fn require_panel(&self) -> Result<(), Refusal> {
        let is_armed = matches!(self.controller.setpoint(), Some(Control::Panel(_)));
        is_armed.then_some(()).ok_or(Refusal::NotArmed)
    }

    fn set_speed(&mut self, speed: f64) -> Result<(), Refusal> {
        self.require_panel()?;
        let throttle = self.throttle_limit;
        self.change_panel(|panel, scale| {
            OutOfRange::check(speed, 0.0, throttle.of(scale.speed))?;
            panel.speed = Level::of_limit(speed, scale.speed)?;
            Ok(())
        })
    }

    pub(super) fn switch(&mut self, switch: Switch) -> Result<(), Refusal> {
        self.require_panel()?;
        let shaft = self.shaft;
        self.change_panel(|panel, _| switch.apply(panel, shaft))
    }

    /// Changes the setpoint if the panel is armed, and in any case the panel that is sent at rest.
    fn change_panel(
        &mut self,
        change: impl FnOnce(&mut ControlPanel, PanelScale) -> Result<(), Refusal>,
    ) -> Result<(), Refusal> {
        let changed = match self.controller.setpoint_mut() {
            Ok(Control::Panel(setpoint)) => setpoint,
            _ => &mut self.panel,
        };
        change(changed, self.scale.ok_or(Refusal::NotAnswering)?)?;
        self.panel = panel::at_rest(*changed);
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
        self.dialect.encode(Asked::Write(write)).ok_or(Refusal::Unsupported)?;
        self.controller.require_idle()?;
        if self.is_writing() {
            return Err(Refusal::Busy);
        }
        self.queued_write = Some(write);
        Ok(())
    }
}

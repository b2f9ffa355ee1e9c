//! What the user may ask for, and when.

use super::driver::Bus;
use super::schedule::longest_wait;
use super::station::{Station, command_timeout};
use super::{Action, Command, Notice, Setting, Settings, Step, Throttle};
use crate::driver::Context;
use crate::{Address, Limit, Refusal, StopReason, Verb};

impl Bus {
    pub(super) fn take_verb(
        &mut self,
        cx: &mut Context,
        address: Address,
        verb: Verb,
    ) -> Result<(), Refusal> {
        let index = self.index_of(address)?;
        let station = &mut self.stations[index];
        match verb {
            Verb::Arm(_) if station.wanted.has_crossed_frequencies() => {
                station.notify(cx, Notice::FrequenciesCrossed)
            }
            Verb::Arm(_) => self.arm(cx, index)?,
            Verb::Set { value, .. } => {
                station.controller.setpoint_mut()?.step = Step::from_percent(value)?
            }
            Verb::Limit(Limit::Setting(..)) if station.controller.is_armed() => {
                return Err(Refusal::WhileArmed);
            }
            Verb::Limit(Limit::Setting(setting, value)) => {
                station.wanted = station.wanted.with(setting, value)?
            }
            Verb::Limit(_)
            | Verb::Switch(_)
            | Verb::Place(_)
            | Verb::Zero
            | Verb::ConfirmPose(_) => return Err(Refusal::Unsupported),
            Verb::Hold => station.controller.setpoint_mut()?.step = Step::MIN,
            Verb::Stop => {
                station.reported.ok_or(Refusal::NotAnswering)?;
                station.controller.demand_stop(cx, StopReason::Single);
            }
        }
        Ok(())
    }

    pub(super) fn take_command(
        &mut self,
        cx: &mut Context,
        command: Command,
    ) -> Result<(), Refusal> {
        match command {
            Command::Scan => self.scan = self.scan.or(Some(0)),
            Command::Synchronise => self.synchronisation_owed = true,
            Command::To(address, action) => self.act(cx, self.index_of(address)?, action)?,
        }
        Ok(())
    }

    fn index_of(&self, address: Address) -> Result<usize, Refusal> {
        self.stations
            .iter()
            .position(|station| station.id() == address)
            .ok_or(Refusal::NotAnswering)
    }

    fn act(&mut self, cx: &mut Context, index: usize, action: Action) -> Result<(), Refusal> {
        let station = &mut self.stations[index];
        match action {
            Action::SetDriveValues(settings) if settings.has_crossed_frequencies() => {
                station.notify(cx, Notice::FrequenciesCrossed)
            }
            Action::SetDirection(direction) => {
                let throttle = station.controller.setpoint_mut()?;
                let moving = station.reported.is_none_or(|reported| reported.moving);
                if direction != throttle.direction && (moving || throttle.step > Step::MIN) {
                    return Err(Refusal::StillTurning);
                }
                throttle.direction = direction;
            }
            Action::SetDriveValues(wanted) => {
                let settings = &mut station.controller.setpoint_mut()?.settings;
                for setting in Setting::DRIVE {
                    *settings = settings.with(setting, wanted.get(setting))?;
                }
                station.wanted = *settings;
            }
            Action::SendSetup(settings) => {
                station.controller.require_idle()?;
                station.setup_owed = Some(settings);
            }
            Action::DismissShortCircuit => station.dismiss_short_circuit(cx),
            Action::Forget if station.is_silent() => {
                station.controller.require_at_rest()?;
                self.stations.remove(index);
            }
            Action::Forget => {}
        }
        Ok(())
    }

    /// Sends Setup, then drives at step 0.
    fn arm(&mut self, cx: &mut Context, index: usize) -> Result<(), Refusal> {
        let settings = self.stations[index].wanted;
        self.stations[index].controller.require_idle()?;
        if self.is_stopping_all() {
            return Err(Refusal::StopUnconfirmed);
        }
        if let Some(objection) = self.timeout_objection(&self.stations[index], settings) {
            self.stations[index].notify(cx, objection);
            return Ok(());
        }
        let station = &mut self.stations[index];
        let direction = station.reported.ok_or(Refusal::NotAnswering)?.direction;
        station.controller.arm(cx, Throttle { step: Step::MIN, direction, settings })?;
        station.setup_owed = Some(settings);
        station.has_rested = false;
        station.fed_at = cx.now;
        Ok(())
    }

    /// One more armed controller slows the refresh of all, so every time-out has to allow for it.
    fn timeout_objection(&self, newcomer: &Station, settings: Settings) -> Option<Notice> {
        let armed =
            self.stations.iter().filter(|station| station.controller.is_armed()).count() + 1;
        let needed = longest_wait(armed);
        let others = self.stations.iter().map(|station| (station.id(), station.timeout()));
        let (address, _) = [(newcomer.id(), command_timeout(settings))]
            .into_iter()
            .chain(others)
            .find(|(_, timeout)| timeout.is_some_and(|timeout| timeout < needed))?;
        let needed = needed.as_millis().div_ceil(100) as f64 / 10.0;
        Some(Notice::TimeoutTooShort { address, armed, needed })
    }
}

//! Keeps the run and the guards in step with the driver.

use super::Port;
use super::running::Run;
use crate::guard::Situation;
use crate::run::{EndReason, Plan};
use crate::{
    Address, DriveState, Guard, Instant, Notice, Phase, Presence, Refusal, StopReason, Trip,
};

impl Port {
    pub fn start_run(&mut self, now: Instant, address: Address, plan: Plan) {
        self.advance_to(now);
        self.commanded = true;
        self.check_run_and_guards();
        let started = match self.run {
            _ if self.phase != Phase::Open || !self.has_device() => Err(Refusal::NotAnswering),
            Some(_) => Err(Refusal::Busy),
            None => Run::start(&mut *self.driver, &mut self.cx, address, plan),
        };
        match started {
            Ok(run) => self.run = Some(run),
            Err(refusal) => self.cx.notify(Some(address), Notice::Refused(refusal)),
        }
    }

    pub fn cancel_run(&mut self, now: Instant) {
        self.advance_to(now);
        self.check_run_and_guards();
        self.end_run(Some(EndReason::ByUser));
    }

    pub fn set_guards(&mut self, guards: Vec<Guard>) {
        self.cx.guards.set(guards);
    }

    pub fn has_guards(&self) -> bool {
        !self.cx.guards.is_empty()
    }

    pub fn is_armed(&self) -> bool {
        self.driver.controllers().iter().any(|state| state.drive == DriveState::Armed)
    }

    /// Guards also act for motors on other ports, and also while this one's line is idle or gone.
    pub fn guard_others(&mut self, now: Instant, are_others_armed: bool) {
        self.advance_to(now);
        self.are_others_armed = are_others_armed;
        self.check_run_and_guards();
    }

    pub fn is_run_over(&self, now: Instant) -> bool {
        self.run.as_ref().is_some_and(|run| run.is_over(now))
    }

    /// A run on any port has come to its end. A hold time must not hide its last seconds.
    pub fn conclude_guards(&mut self, now: Instant) {
        self.advance_to(now);
        for (address, trip) in self.cx.guards.conclude() {
            self.take_trip(address, trip);
        }
        self.check_run_and_guards();
    }

    pub fn take_general_stop(&mut self) -> Option<StopReason> {
        self.general_stop.take()
    }

    /// Call it after every sample and stop, and before every frame and command.
    pub(super) fn check_run_and_guards(&mut self) {
        if self.has_guards() {
            self.check_guards();
        }
        self.make_owed_stop();
        self.end_run(self.run.as_ref().and_then(|run| run.interruption(&*self.driver)));
        self.make_owed_stop();
    }

    fn check_guards(&mut self) {
        self.cx.is_anything_armed = self.are_others_armed || self.is_armed();
        for state in self.driver.controllers() {
            let situation = Situation {
                is_armed: state.drive == DriveState::Armed,
                is_anything_armed: self.cx.is_anything_armed,
                is_lost: state.presence == Presence::Silent || self.phase != Phase::Open,
            };
            for trip in self.cx.guards.check(self.cx.now, state.address, situation) {
                self.take_trip(state.address, trip);
            }
        }
    }

    fn take_trip(&mut self, address: Address, trip: Trip) {
        self.cx.notify(Some(address), Notice::GuardTripped(trip));
        if trip.guard.stops {
            self.owed_stop = Some(StopReason::Guard);
        }
    }

    fn make_owed_stop(&mut self) {
        if let Some(reason) = self.owed_stop.take() {
            self.driver.stop(&mut self.cx, reason);
            self.general_stop = Some(reason);
        }
    }

    pub(super) fn advance_run(&mut self) {
        let Some(run) = &mut self.run else { return };
        let (to_note, ending) = run.advance(&mut *self.driver, &mut self.cx);
        to_note.into_iter().for_each(|demand| self.note_run_setpoint(demand));
        self.end_run(ending);
        self.make_owed_stop();
    }

    pub(super) fn end_run(&mut self, reason: Option<EndReason>) {
        if let Some(reason) = reason
            && let Some(run) = self.run.take()
        {
            self.owed_stop = run.end(&mut *self.driver, &mut self.cx, reason).or(self.owed_stop);
        }
    }
}

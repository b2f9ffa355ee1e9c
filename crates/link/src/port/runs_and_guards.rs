//! Keeps the run and the guards in step with the driver.

use super::Port;
use super::running::{Break, Run, Timing};
use super::track::Track;
use crate::actuator::Mode;
use crate::guard::Situation;
use crate::run::{EndReason, Plan};
use crate::{
    Address, DriveState, Guard, Instant, Notice, Phase, Presence, Refusal, StopReason, Trip,
};

impl Port {
    pub(super) fn running(&self) -> Vec<Address> {
        self.run.iter().flat_map(Run::addresses).collect()
    }

    /// Checks this port's plans of a run, and says why if one cannot start. It sends nothing.
    pub fn prepare_run(&mut self, now: Instant, plans: Vec<(Address, Plan)>) -> Option<Vec<Track>> {
        self.advance_to(now);
        self.commanded = true;
        self.check_run_and_guards();
        let mut tracks = Vec::<Track>::new();
        for (address, plan) in plans {
            let track = if self.phase != Phase::Open || !self.has_device() {
                Err(Refusal::NotAnswering)
            } else if self.run.is_some() || tracks.iter().any(|it| it.address == address) {
                Err(Refusal::Busy)
            } else {
                Track::new(&*self.driver, now, address, plan)
            };
            let refuse = |refusal| self.cx.notify(Some(address), Notice::Refused(refusal));
            tracks.push(track.map_err(refuse).ok()?);
        }
        Some(tracks)
    }

    pub fn begin_run(&mut self, timing: Timing, tracks: Vec<Track>) {
        let address = tracks.first().map(|track| track.address);
        match Run::begin(&mut *self.driver, &mut self.cx, timing, tracks) {
            Ok(run) => self.run = Some(run),
            Err(refusal) => {
                self.cx.notify(address, Notice::Refused(refusal));
                let for_others = EndReason::WithOthers;
                self.run_break = Some(Break { timing, for_others, failure: None });
            }
        }
    }

    pub fn cancel_run(&mut self, now: Instant) {
        self.advance_to(now);
        self.check_run_and_guards();
        if let Some(Run { timing, .. }) = self.run {
            self.break_run(Break { timing, for_others: EndReason::ByUser, failure: None });
        }
    }

    pub fn has_run_break(&self) -> bool {
        self.run_break.is_some()
    }

    pub fn take_run_break(&mut self) -> Option<Break> {
        self.run_break.take()
    }

    /// Ends the same run here. A failure ends any run, because it stops or holds every motor.
    pub fn follow_break(&mut self, now: Instant, Break { timing, for_others, failure }: Break) {
        self.advance_to(now);
        if let Some(reason) = failure.filter(|_| self.has_adapter() && self.has_device()) {
            self.stop_or_hold(timing, reason);
        }
        if let Some(mut run) = self.run.take_if(|run| run.timing == timing || failure.is_some()) {
            run.check(&*self.driver);
            run.end(&mut *self.driver, &mut self.cx, for_others);
        }
    }

    /// A stop would drop its load, so a sound joint holds instead, if it is in the run or has a
    /// position to hold. Any other motor may be coupled to the one that has failed.
    fn stop_or_hold(&mut self, timing: Timing, reason: StopReason) {
        let detail = self.driver.any_detail();
        let tracks = self.run.iter().filter(|run| run.timing == timing).flat_map(|run| &run.tracks);
        for address in self.driver.controllers().into_iter().map(|state| state.address) {
            let driving = detail.joint(address).and_then(|joint| joint.driving);
            let should_hold = match tracks.clone().find(|track| track.address == address) {
                Some(track) => track.failure().is_none(),
                None => driving.is_some_and(|driving| driving.mode == Mode::Position),
            };
            if !(should_hold && self.driver.hold_load(&mut self.cx, address)) {
                self.driver.stop_one(&mut self.cx, address, reason);
            }
        }
    }

    fn break_run(&mut self, cause: Break) {
        self.run_break = Some(cause.clone());
        self.follow_break(self.cx.now, cause);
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
        self.run.iter_mut().for_each(|run| run.check(&*self.driver));
        self.conclude_run();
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
        let to_note = run.advance(&mut *self.driver, &mut self.cx);
        to_note.into_iter().for_each(|demand| self.note_run_setpoint(demand));
        self.conclude_run();
    }

    fn conclude_run(&mut self) {
        if let Some(cause) = self.run.as_ref().and_then(Run::interruption) {
            self.break_run(cause);
        } else if let Some(run) = self.run.take_if(|run| run.is_complete(self.cx.now)) {
            run.end(&mut *self.driver, &mut self.cx, EndReason::Completed);
        }
    }
}

use std::ops::Deref;
use std::time::Duration;

use motorbench_link::run::{Channel, EndReason};
use motorbench_link::{
    Address, Approach, Arming, Assignment, DriveState, Instant, Intent, Notice, Refusal, Verb,
};
use motorbench_runs::{Interruption, Outcome};

use crate::engine::PORT;
use crate::shared::View;
use crate::{Connection, Error, Event, diagnosis, wording};

/// A driver holds setpoints back until the resting one has been acknowledged a few times. A run
/// that began before that would lose its start.
const TAKEOVER: Duration = Duration::from_millis(100);
/// An actuator that looks for the position to hold has found it by then, or has given up.
const POSITION_PATIENCE: Duration = Duration::from_secs(5);

/// One or more motors that may move. It also offers everything of its [`Connection`] that only reads.
///
/// Dropping it stops the motor and waits for the confirmation, also in a panic. If none comes, the
/// alarm goes to standard error. Call [`stop`](Self::stop) to get it as an error instead.
///
/// After a fault, a guard, the watchdog or the interrupt has stopped the motor, its calls fail with
/// the reason. Nothing arms again by itself.
#[must_use = "dropping it stops the motor"]
pub struct Armed<'a> {
    connection: &'a mut Connection,
    motors: Vec<(Address, Channel)>,
    is_stopped: bool,
}

impl<'a> Armed<'a> {
    pub(crate) fn new(
        connection: &'a mut Connection,
        armings: Vec<(Address, Arming)>,
    ) -> Result<Self, Error> {
        let motors = armings.iter().map(|(address, arming)| (*address, arming.channel)).collect();
        // The handle comes first, because an engine that hangs may still arm later.
        let armed = Self { connection, motors, is_stopped: false };
        let follows = |view: &View| {
            armed.motors.iter().all(|(id, channel)| view.port.detail.channel(*id) == Some(*channel))
        };
        match (armings.into_iter())
            .try_for_each(|(address, arming)| armed.tell(address, Verb::Arm(arming)))
            .and_then(|()| armed.wait_until(POSITION_PATIENCE, follows))
            .and_then(|()| armed.wait(TAKEOVER))
        {
            Ok(()) => Ok(armed),
            Err(error) => armed.stop().and(Err(error)),
        }
    }

    /// Sets a value in the unit of the channel that was armed. One beyond the limits is refused,
    /// and the motor goes on as it was.
    pub fn set(&mut self, value: f64) -> Result<(), Error> {
        self.set_at(self.state().address, value)
    }

    /// As [`set`](Self::set), for one of several motors. Once one has failed, all refuse.
    pub fn set_at(&mut self, id: Address, value: f64) -> Result<(), Error> {
        self.check()?;
        let motor = self.motors.iter().find(|(own, _)| *own == id);
        let &(_, channel) = motor.ok_or(Error::Refused(Refusal::NotArmed))?;
        let sent = self.tell(id, Verb::Set { channel, value, approach: Approach::Usual });
        self.check().and(sent)
    }

    /// Lets the motor run. Unlike a sleep, it answers the watchdog, and fails as soon as the motor
    /// is stopped.
    pub fn wait(&self, time: Duration) -> Result<(), Error> {
        self.wait_until(time, |_| false)
    }

    /// Follows the outcome's plan, and fills the outcome with what is measured, also if the run
    /// ends early. The link keeps the plan's times, whatever `observe` does. A plan of positions
    /// first goes gently to its first pose.
    ///
    /// `observe` gets every event. The watchdog stops the motor if it blocks.
    pub fn run(
        &mut self,
        outcome: &mut Outcome,
        mut observe: impl FnMut(&Event, &Outcome),
    ) -> Result<(), Error> {
        let address = self.state().address;
        self.run_together(&mut [(address, outcome)], |event, all| observe(event, all[0].1))
    }

    /// As [`run`](Self::run), for several motors on one clock. If one fails, the run ends for all.
    /// The other actuators then hold their loads for as long as this handle lives.
    pub fn run_together(
        &mut self,
        outcomes: &mut [(Address, &mut Outcome)],
        mut observe: impl FnMut(&Event, &[(Address, &mut Outcome)]),
    ) -> Result<(), Error> {
        let (accepted, origin) = self.start_run(outcomes)?;
        while outcomes.iter().any(|(_, outcome)| outcome.ending.is_none()) {
            let event = self.shared.wait_for(Duration::MAX, |view| view.events.pop());
            for (address, outcome) in outcomes.iter_mut().filter(|it| it.1.ending.is_none()) {
                match &event {
                    None => outcome.end(outcome.elapsed, EndReason::Stopped),
                    Some(Event::Sample(sample, _)) if sample.address == *address => {
                        outcome.take_sample(origin, sample)
                    }
                    Some(Event::Notice(entry)) if entry.at >= accepted => {
                        let is_own = entry.address == Some(*address);
                        // A guard on any controller stops this one too.
                        let is_cause = is_own || matches!(entry.notice, Notice::GuardTripped(_));
                        outcome.blame(Interruption::of(&entry.notice).filter(|_| is_cause));
                        if let (Notice::RunEnded(ending), true) = (&entry.notice, is_own) {
                            outcome.end(entry.at.since(origin).as_secs_f64(), ending.clone());
                        }
                    }
                    _ => {}
                }
            }
            event.iter().for_each(|event| observe(event, outcomes));
        }
        let endings = outcomes.iter().filter_map(|(_, outcome)| outcome.ending.as_ref());
        let early = endings.filter(|ending| **ending != EndReason::Completed);
        match early.min_by_key(|ending| **ending == EndReason::WithOthers) {
            None => Ok(()),
            Some(ending) => self.check().and(Err(Error::RunEnded(ending.clone()))),
        }
    }

    /// Stops the motor, and waits until the controller confirms that. A GIM is then watched until it
    /// stands, for up to 3.6 s, in case it keeps turning. A stopped GIM does not hold its load.
    pub fn stop(mut self) -> Result<(), Error> {
        self.stop_once()
    }

    /// Returns when the run was accepted, and when its clock starts.
    fn start_run(
        &self,
        outcomes: &mut [(Address, &mut Outcome)],
    ) -> Result<(Instant, Instant), Error> {
        let mut assignments = Vec::new();
        for (address, outcome) in outcomes {
            let plan = outcome.plan.clone();
            let response = self.shared.look().fresh(*address, plan.channel().response());
            let response = response.and_then(Result::ok);
            **outcome = Outcome::new(plan.clone(), outcome.settling_seconds, response);
            assignments.push(Assignment { port: PORT, address: *address, plan });
        }
        let entries = self.intend(Intent::StartRun(assignments));
        let entries = entries.or_else(|refusal| self.check().and(Err(refusal)))?;
        let start = entries.iter().find_map(|it| Some((it.at, it.notice.run_origin(it.at)?)));
        Ok(start.unwrap_or_else(|| [self.shared.look().at; 2].into()))
    }

    fn check(&self) -> Result<(), Error> {
        self.wait(Duration::ZERO)
    }

    fn wait_until(&self, patience: Duration, is_done: impl Fn(&View) -> bool) -> Result<(), Error> {
        let addresses = Vec::from_iter(self.motors.iter().map(|(address, _)| *address));
        let has_failed = |view: &View| {
            let mut states = view.port.controllers.iter();
            states.any(|it| addresses.contains(&it.address) && it.drive != DriveState::Armed)
        };
        self.shared.wait_for(patience, |view| (has_failed(view) || is_done(view)).then_some(()));
        // An error may say that the motor has stopped only once that is known.
        let is_known = |view: &mut View| (!view.is_any(DriveState::Stopping)).then_some(());
        self.shared.wait_for(Duration::MAX, is_known);
        diagnosis::disarming(&self.shared.look(), &addresses).map_or(Ok(()), Err)
    }

    fn stop_once(&mut self) -> Result<(), Error> {
        if std::mem::replace(&mut self.is_stopped, true) {
            Ok(())
        } else {
            self.connection.disarm()
        }
    }
}

impl Deref for Armed<'_> {
    type Target = Connection;

    fn deref(&self) -> &Connection {
        self.connection
    }
}

impl Drop for Armed<'_> {
    fn drop(&mut self) {
        if let Err(alarm) = self.stop_once() {
            wording::shout(&alarm);
        }
    }
}

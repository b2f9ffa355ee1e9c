use std::ops::Deref;
use std::time::Duration;

use motorbench_link::run::{Channel, EndReason};
use motorbench_link::{Approach, Arming, DriveState, Instant, Intent, Notice, Verb};
use motorbench_runs::{Interruption, Outcome};

use crate::engine::PORT;
use crate::shared::View;
use crate::{Connection, Error, Event, diagnosis, wording};

/// A driver holds setpoints back until the resting one has been acknowledged a few times. A run
/// that began before that would lose its start.
const TAKEOVER: Duration = Duration::from_millis(100);
/// An actuator that looks for the position to hold has found it by then, or has given up.
const POSITION_PATIENCE: Duration = Duration::from_secs(5);

/// A motor that may move. It also offers everything of its [`Connection`] that only reads.
///
/// Dropping it stops the motor and waits for the confirmation, also in a panic. If none comes, the
/// alarm goes to standard error. Call [`stop`](Self::stop) to get it as an error instead.
///
/// After a fault, a guard, the watchdog or the interrupt has stopped the motor, its calls fail with
/// the reason. Nothing arms again by itself.
#[must_use = "dropping it stops the motor"]
pub struct Armed<'a> {
    connection: &'a mut Connection,
    channel: Channel,
    is_stopped: bool,
}

impl<'a> Armed<'a> {
    pub(crate) fn new(connection: &'a mut Connection, arming: Arming) -> Result<Self, Error> {
        let channel = arming.channel;
        // The handle comes first, because an engine that hangs may still arm later.
        let armed = Self { connection, channel, is_stopped: false };
        let follows = |view: &View| view.port.detail.channel(view.address()) == Some(channel);
        match armed
            .tell(Verb::Arm(arming))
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
        let sent = self.tell(Verb::Set { channel: self.channel, value, approach: Approach::Usual });
        self.check().and(sent)
    }

    /// Lets the motor run. Unlike a sleep, it answers the watchdog, and fails as soon as the motor
    /// is stopped.
    pub fn wait(&self, time: Duration) -> Result<(), Error> {
        self.wait_until(time, |_| false)
    }

    /// Follows the outcome's plan, and fills the outcome with what is measured, also if the run
    /// ends early. The link keeps the plan's times, whatever `observe` does.
    ///
    /// `observe` gets every event. The watchdog stops the motor if it blocks.
    pub fn run(
        &mut self,
        outcome: &mut Outcome,
        mut observe: impl FnMut(&Event, &Outcome),
    ) -> Result<(), Error> {
        let started = self.start_run(outcome)?;
        while outcome.ending.is_none() {
            let Some(event) = self.shared.wait_for(Duration::MAX, |view| view.events.pop()) else {
                outcome.end(outcome.elapsed, EndReason::Stopped);
                break;
            };
            match &event {
                Event::Sample(sample, _) if sample.at > started => {
                    outcome.take_sample(started, sample)
                }
                Event::Notice(entry) if entry.at >= started => {
                    outcome.blame(Interruption::of(&entry.notice));
                    if let Notice::RunEnded(ending) = &entry.notice {
                        outcome.end(entry.at.since(started).as_secs_f64(), ending.clone());
                    }
                }
                _ => {}
            }
            observe(&event, outcome);
        }
        match &outcome.ending {
            Some(EndReason::Completed) | None => Ok(()),
            Some(ending) => {
                self.check()?;
                Err(Error::RunEnded(ending.clone()))
            }
        }
    }

    /// Stops the motor, and waits until the controller confirms that. A GIM is then watched until it
    /// stands, for up to 3.6 s, in case it keeps turning. A stopped GIM does not hold its load.
    pub fn stop(mut self) -> Result<(), Error> {
        self.stop_once()
    }

    fn start_run(&self, outcome: &mut Outcome) -> Result<Instant, Error> {
        let address = self.shared.look().address();
        let plan = outcome.plan.clone();
        let response = self.shared.look().fresh(plan.channel().response()).and_then(Result::ok);
        *outcome = Outcome::new(plan.clone(), outcome.settling_seconds, response);
        let entries = self.intend(Intent::StartRun(PORT, address, plan));
        let entries = entries.or_else(|refusal| self.check().and(Err(refusal)))?;
        let start = entries.iter().find(|entry| entry.notice == Notice::RunStarted);
        Ok(start.map_or(self.shared.look().at, |entry| entry.at))
    }

    fn check(&self) -> Result<(), Error> {
        self.wait(Duration::ZERO)
    }

    fn wait_until(&self, patience: Duration, is_done: impl Fn(&View) -> bool) -> Result<(), Error> {
        let is_armed = |view: &View| view.drive() == DriveState::Armed;
        self.shared.wait_for(patience, |view| (!is_armed(view) || is_done(view)).then_some(()));
        // An error may say that the motor has stopped only once that is known.
        self.shared
            .wait_for(Duration::MAX, |view| (view.drive() != DriveState::Stopping).then_some(()));
        diagnosis::disarming(&self.shared.look()).map_or(Ok(()), Err)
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

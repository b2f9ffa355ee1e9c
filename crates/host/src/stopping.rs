//! Making a stop, and waiting until it is known how that went.

use std::time::{Duration, Instant};

use motorbench_link::{Command, Detail, DriveState, Intent, StopReason, Verb};

use crate::engine::{PORT, Request};
use crate::shared::{Shared, View};
use crate::{Connection, Error, diagnosis};

/// By then the link has raised its alarm for a shaft that does not slow down.
const SLOWING_WATCH: Duration = Duration::from_millis(3600);
/// Every driver that announces itself is heard within this time.
pub(crate) const HEARING_TIME: Duration = Duration::from_millis(500);

/// Returns the alarm, if there is one. Whatever has become of the engine, the view tells.
pub(crate) fn await_stop(shared: &Shared) -> Option<Error> {
    shared.wait_for(Duration::MAX, |view| view.has_settled().then_some(()));
    shared.wait_for(SLOWING_WATCH, |view| (!needs_watching(view)).then_some(()));
    diagnosis::alarm(&shared.look()).map(Error::Alarm)
}

/// A motor without a watchdog that acknowledges a stop and keeps turning would do so for good. The
/// others fall back by themselves once the port is closed.
fn needs_watching(view: &View) -> bool {
    let mut stopped = view.port.controllers.iter().filter(|it| it.drive == DriveState::Stopped);
    stopped.any(|it| view.port.detail.may_still_turn(it.address))
        && diagnosis::alarm(view).is_none()
}

impl Connection {
    /// Stops a GIM, or all SPC2200s on the bus, whoever has started them. An SLS or SLR that this
    /// connection has not armed obeys its receiver, so that is an error.
    ///
    /// Unless the options name an ID, it stops every ODrive-style driver that is heard.
    pub fn stop(&mut self) -> Result<(), Error> {
        let hears_all = self.family().descriptor().announces_itself;
        let intent = match hears_all && self.has_named_id {
            true => Intent::Command(PORT, Command::To(self.shared.look().address(), Verb::Stop)),
            false => Intent::StopAll,
        };
        let entries = self.ask(|caller| Request::Intend(intent, caller))?;
        if hears_all && !self.has_named_id {
            self.stop_latecomers()?;
        }
        self.conclude_stop()?;
        match diagnosis::objection(&entries) {
            Some(_) if self.shared.look().has_receiver() => Err(Error::LeftAlone),
            objection => objection.map_or(Ok(()), Err),
        }
    }

    /// A connection is there with its own driver's first heartbeat, before the others are known.
    fn stop_latecomers(&self) -> Result<(), Error> {
        let began = Instant::now();
        let is_heard = |view: &mut View| {
            matches!(&view.port.detail, Detail::Geared(bus) if !bus.unlisted.is_empty())
                .then_some(())
        };
        while self.shared.wait_for(HEARING_TIME.saturating_sub(began.elapsed()), is_heard).is_some()
        {
            self.ask(|caller| Request::Intend(Intent::StopAll, caller))?;
        }
        Ok(())
    }

    pub(crate) fn disarm(&mut self) -> Result<(), Error> {
        _ = self.ask(|caller| Request::Stop(StopReason::ByProgram, caller));
        self.conclude_stop()
    }

    fn conclude_stop(&mut self) -> Result<(), Error> {
        let alarm = await_stop(&self.shared);
        self.has_alarmed = alarm.is_some();
        if alarm.is_none() {
            self.end_backstop();
        }
        alarm.map_or(Ok(()), Err)
    }
}

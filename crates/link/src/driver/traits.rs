//! The conversation with one family.

use std::time::Duration;

use super::{Context, ControllerState};
use crate::run::Shortfall;
use crate::time::millis;
use crate::{Address, Failure, Instant, Pause, Refusal, StopReason, Verb};

pub(crate) const USUAL_RUN_TICK: Duration = millis(20);

/// How an exchange ended.
pub(crate) type Outcome = Result<(), Failure>;

/// Names a request in flight. The number tells several to one controller apart.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Ticket {
    pub address: Address,
    pub number: u32,
}

impl From<Address> for Ticket {
    fn from(address: Address) -> Self {
        Self { address, number: 0 }
    }
}

/// A request, which is in flight until the driver reports its outcome or its patience runs out.
pub(crate) struct Ask {
    pub ticket: Ticket,
    pub frame: Vec<u8>,
    pub patience: Duration,
    /// The frame feeds the watchdog of a controller that is armed or held.
    pub is_keepalive: bool,
}

/// What to do with a free line.
pub(crate) enum Turn {
    Ask(Ask),
    /// Send what gets no reply, and keep the line for `pause`.
    Tell {
        frame: Vec<u8>,
        pause: Duration,
    },
    /// Send a keepalive that gets no reply.
    Feed {
        address: Address,
        frame: Vec<u8>,
    },
    IdleUntil(Instant),
}

/// What a port asks of every family in the same types.
pub(crate) trait Driver: Send {
    /// How many requests may be in flight at once. More than one needs replies that name their
    /// sender.
    fn most_in_flight(&self) -> usize {
        1
    }
    /// Called whenever the line is free. A pending stop must come before anything else.
    fn next_turn(&mut self, cx: &mut Context) -> Turn;
    /// Takes all received bytes, asked for or not. Returns the exchanges that they end.
    fn handle_bytes(&mut self, cx: &mut Context, bytes: &[u8]) -> Vec<(Ticket, Outcome)>;
    /// Ends an exchange whose patience has run out. `None` if that says nothing about the line.
    fn handle_timeout(&mut self, cx: &mut Context, ticket: Ticket) -> Option<Outcome>;
    /// Replaces the patience of the exchanges in flight.
    fn own_deadline(&self) -> Option<Instant> {
        None
    }
    /// Whether this controller still depends on keepalives.
    fn needs_keepalive(&self, address: Address) -> bool;
    /// The port has checked the verb's channel, and has set the limits that come with arming.
    fn obey(&mut self, cx: &mut Context, address: Address, verb: Verb) -> Result<(), Refusal>;
    /// Does what has to go before a run's first setpoint.
    fn prepare_run(&mut self, _cx: &mut Context) -> Result<(), Refusal> {
        Ok(())
    }
    /// This controller's setpoint is not to wait for the next beat.
    fn hurry(&mut self, _address: Address) {}
    /// These controllers have got the setpoints of one moment, which are to go out back to back.
    fn send_together(&mut self, _addresses: &[Address]) {}
    /// A run's ramps are sent in steps of this length.
    fn run_tick(&self) -> Duration {
        USUAL_RUN_TICK
    }
    /// Brings an armed actuator to rest, so that it keeps its load up. Returns `false` for any other
    /// controller.
    fn hold_load(&mut self, _cx: &mut Context, _address: Address) -> bool {
        false
    }
    /// Takes on the controllers that answer at these addresses. It only reads.
    fn find(&mut self, _cx: &mut Context, _addresses: Vec<Address>) -> Result<(), Refusal> {
        Err(Refusal::Unsupported)
    }
    /// What this controller's shaft has last failed to do, where the readings can show that.
    fn shortfall(&self, _address: Address) -> Option<&Shortfall> {
        None
    }
    /// Called again and again, with `None` while the user can see the page.
    fn set_pause(&mut self, cx: &mut Context, pause: Option<Pause>) {
        if pause == Some(Pause::Hidden) {
            self.stop(cx, StopReason::TabHidden);
        }
    }
    /// Whether the motors are armed, but take no setpoint.
    fn is_paused(&self) -> bool {
        false
    }
    /// Whether something that was changed for driving is still being put back. Closing waits for that.
    fn is_tidying(&self) -> bool {
        false
    }

    /// Whether a driver of another family, which a search would find, is heard on the line.
    fn hears_other_family(&self) -> bool {
        false
    }

    /// Nothing can be sent any more, so no stop can be confirmed.
    fn handle_port_lost(&mut self, cx: &mut Context);
    /// The adapter is back, and may lead to another device now.
    fn handle_port_back(&mut self, cx: &mut Context);
    /// Disarms every controller. May be called again and again for a reason that lasts.
    fn stop(&mut self, cx: &mut Context, reason: StopReason);
    /// Disarms this controller, and the others too unless they can hold a load.
    fn stop_one(&mut self, cx: &mut Context, _address: Address, reason: StopReason) {
        self.stop(cx, reason);
    }
    fn controllers(&self) -> Vec<ControllerState>;
}

/// What a port asks of a family in the family's own types.
pub(crate) trait FamilyDriver: Driver {
    /// The part of the user's profile that the family needs.
    type Setup;
    type Command;
    type Detail;

    fn new(now: Instant, setup: Self::Setup) -> Self;
    /// The user has changed the profile.
    fn configure(&mut self, _setup: Self::Setup) {}
    fn execute(&mut self, cx: &mut Context, command: Self::Command) -> Result<(), Refusal>;
    /// Stops whatever an earlier worker, which last reported this, may have left running.
    fn inherit(&mut self, cx: &mut Context, controllers: &[ControllerState], detail: Self::Detail);
    fn detail(&self) -> Self::Detail;
}

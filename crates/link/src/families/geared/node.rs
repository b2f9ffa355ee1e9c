//! One driver's turns: its stop first, then its conversation and its polls by turns.

use std::collections::VecDeque;
use std::time::Duration;

use super::axis::SLOW_INTERVAL;
use super::{Axis, Conversation, DriverState, Exchange, Parts, Purpose, Setup, Timeout};
use crate::actuator::{GearRatio, Proof};
use crate::driver::Context;
use crate::time::{Pace, millis};
use crate::{Address, Instant};

/// A longer pause between cycles is a lost link, and says nothing about the next one.
const LONGEST_CYCLE: Duration = millis(3000);
/// A cycle of this length is fast enough, whatever the poll rate asks for.
const BRISK_CYCLE: Duration = millis(20);
/// A cycle that is later than this shows a full bus, and not just a late timer.
const JITTER: Duration = millis(3);

/// What the line allows a driver at this turn.
#[derive(Clone, Copy)]
pub(super) struct Room {
    pub may_ask: bool,
    /// A stop needs no room, so that unanswered polls cannot hold it back.
    pub may_repeat_stop: bool,
    pub has_own_in_flight: bool,
    /// Its target waits for the next volley.
    pub is_held_back: bool,
}

pub(super) struct Node<D: Parts> {
    pub axis: Axis,
    pub conversation: D::Conversation,
    /// What is left of this round of the stop.
    stop: VecDeque<D::Request>,
    /// When the last round began. `None` until the stop that is owed has had one.
    stop_sent_at: Option<Instant>,
    /// What is left of this cycle.
    polls: VecDeque<D::Request>,
    pace: Pace,
    cycle_began: Instant,
    slow_due: Instant,
    /// The last request that needed a reply was the conversation's.
    is_poll_owed: bool,
    was_silent: bool,
}

impl<D: Parts> Node<D> {
    pub fn new(now: Instant, setup: Setup, address: Address) -> Self {
        Self {
            axis: Axis::new(address),
            conversation: D::Conversation::new(setup),
            stop: VecDeque::new(),
            stop_sent_at: None,
            polls: VecDeque::new(),
            pace: Pace::default(),
            cycle_began: now,
            slow_due: now,
            is_poll_owed: false,
            was_silent: false,
        }
    }

    pub fn watch(&mut self, cx: &mut Context) {
        self.conversation.watch(cx, &mut self.axis);
        let is_silent = self.axis.is_silent();
        if !std::mem::replace(&mut self.was_silent, is_silent) && is_silent {
            self.lose_contact(cx);
        }
        self.watch_pose(cx);
        if !self.axis.controller.needs_stop() {
            self.stop.clear();
            self.stop_sent_at = None;
        }
    }

    fn watch_pose(&mut self, cx: &mut Context) {
        let Axis { joint, controller, scale, identity, .. } = &mut self.axis;
        let ratio = scale.ratio.map(GearRatio::get);
        // A driver is identified anew after every silence and restart.
        if std::mem::replace(&mut joint.pose.gear_ratio, ratio) != ratio || identity.is_none() {
            joint.interrupt(cx, controller);
        } else if !self.conversation.is_writing()
            && let Some(Proof::Over(notice)) =
                joint.pose.prove_zero(cx.now, &mut joint.shaft, false)
        {
            controller.notify(cx, notice);
        }
    }

    pub fn lose_contact(&mut self, cx: &mut Context) {
        self.polls.clear();
        self.axis.identity = None;
        self.conversation.lose_contact(cx, &mut self.axis);
        self.watch_pose(cx);
    }

    pub fn must_stop(&self) -> bool {
        self.axis.controller.needs_stop() && !self.axis.is_new_port
    }

    /// Whether the next frame of its stop goes ahead of everything.
    pub fn has_urgent_stop(&self) -> bool {
        self.must_stop() && (self.stop_sent_at.is_none() || !self.stop.is_empty())
    }

    /// The stop that is owed starts from its beginning.
    pub fn restart_stop(&mut self) {
        self.stop.clear();
        self.stop_sent_at = None;
    }

    pub fn take_stop(&mut self, now: Instant) -> Option<Exchange<D::Request>> {
        if self.stop.is_empty() {
            self.stop.extend(D::STOP);
            self.stop_sent_at = Some(now);
        }
        let request = self.stop.pop_front()?;
        Some(Exchange { to: self.axis.address, request, purpose: Purpose::Stop, sent_at: now })
    }

    pub fn repeat_stop(&mut self, now: Instant, room: Room) -> Option<Exchange<D::Request>> {
        let is_due = self.stop_sent_at.is_some_and(|at| now.since(at) >= D::STOP_REPEAT);
        (self.must_stop() && is_due && room.may_repeat_stop).then(|| self.take_stop(now))?
    }

    fn interval(&self, cx: &Context) -> Duration {
        cx.interval(self.axis.address, self.axis.controller.is_armed() || self.must_stop())
    }

    pub fn cycle_due(&self, cx: &Context) -> Instant {
        self.pace.due(self.interval(cx))
    }

    fn begin_cycle(&mut self, cx: &Context) {
        let (now, interval) = (cx.now, self.interval(cx));
        let has_room = self.slow_due <= now;
        self.polls.extend(self.conversation.polls(&self.axis, has_room));
        // To catch up, ask only for the speed. Limits and guards need all of their readings.
        let is_protected = self.axis.controller.is_armed() || cx.guards.covers(self.axis.address);
        if self.axis.cycle > interval.max(BRISK_CYCLE) + JITTER && !has_room && !is_protected {
            self.polls.drain(..self.polls.len().saturating_sub(1));
        }
        if !self.polls.is_empty() {
            self.pace.beat(now, interval);
            let taken = now.since(std::mem::replace(&mut self.cycle_began, now));
            self.axis.cycle = if taken < LONGEST_CYCLE { taken.max(interval) } else { interval };
            self.slow_due = if has_room { now + SLOW_INTERVAL } else { self.slow_due };
        }
    }

    /// Polls get every other turn, so that neither a slider nor a long job leaves the limits unwatched.
    pub fn take_turn(&mut self, cx: &mut Context, room: Room) -> Option<Exchange<D::Request>> {
        if room.may_ask && self.polls.is_empty() && self.cycle_due(cx) <= cx.now {
            self.begin_cycle(cx);
        }
        let yields = self.is_poll_owed && !self.polls.is_empty();
        let may_ask = room.may_ask && !room.has_own_in_flight && !yields;
        (!room.is_held_back).then(|| self.converse(cx, may_ask)).flatten().or_else(|| {
            let request = room.may_ask.then(|| self.polls.pop_front())??;
            Some(Exchange {
                to: self.axis.address,
                request,
                purpose: Purpose::Poll,
                sent_at: cx.now,
            })
        })
    }

    pub fn converse(&mut self, cx: &mut Context, may_ask: bool) -> Option<Exchange<D::Request>> {
        let (to, request) = self.conversation.next_request(cx, &mut self.axis, may_ask)?;
        Some(Exchange { to, request, purpose: Purpose::Own, sent_at: cx.now })
    }

    /// A request that needs a reply has gone out.
    pub fn note_asked(&mut self, purpose: Purpose) {
        self.is_poll_owed = purpose == Purpose::Own;
    }

    pub fn state(&self) -> DriverState {
        let axis = &self.axis;
        let mut state = DriverState {
            id: axis.address,
            was_heard: axis.was_heard,
            identity: axis.identity,
            joint: axis.joint.state(axis.driving()),
            gear_ratio: axis.scale.ratio,
            torque_constant: axis.scale.torque_constant,
            activity: None,
            is_calibrating: axis.is_calibrating(),
            timeout: Timeout::Lacking,
            busy: false,
            orders: Vec::new(),
            gains: Vec::new(),
            contents: Vec::new(),
            writes: Vec::new(),
        };
        self.conversation.describe(&mut state);
        state
    }
}

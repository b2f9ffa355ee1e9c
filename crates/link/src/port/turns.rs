//! Turn-taking on the line: which requests are in flight, and when the next frame may go.

use crate::driver::{Ask, Context, Driver, Outcome, Ticket, Turn};
use crate::health::HealthMeter;
use crate::{Failure, Instant};

use super::backlog::Backlog;

struct Exchange {
    ask: Ask,
    sent_at: Instant,
    /// How many bytes have come back, while all of them equal those sent.
    echoed: Option<usize>,
}

impl Exchange {
    fn deadline(&self, driver: &dyn Driver) -> Instant {
        driver.own_deadline().unwrap_or(self.sent_at + self.ask.patience)
    }
}

pub(super) struct Turns {
    /// The oldest first.
    in_flight: Vec<Exchange>,
    /// No frame goes before this, because one that gets no reply needs its time.
    quiet_until: Instant,
    /// The driver wants its next turn by then. It may get one sooner.
    wanted_at: Instant,
    pub meter: HealthMeter,
    pub backlog: Backlog,
    /// Some exchange has succeeded since the port last looked.
    pub has_succeeded: bool,
}

impl Turns {
    pub fn new(now: Instant) -> Self {
        Self {
            in_flight: Vec::new(),
            quiet_until: now,
            wanted_at: now,
            meter: HealthMeter::new(now),
            backlog: Backlog::default(),
            has_succeeded: false,
        }
    }

    fn has_room(&self, driver: &dyn Driver) -> bool {
        self.in_flight.len() < driver.most_in_flight()
    }

    pub fn deadline(&self, driver: &dyn Driver) -> Option<Instant> {
        let next_turn = self.has_room(driver).then_some(self.wanted_at.max(self.quiet_until));
        self.in_flight.iter().map(|exchange| exchange.deadline(driver)).chain(next_turn).min()
    }

    /// Books the time from `start` to `end`, in which the port wanted to be called at `deadline`.
    pub fn note_wait(&mut self, start: Instant, end: Instant, deadline: Instant) {
        let asked = self.in_flight.iter().map(|exchange| exchange.ask.ticket.address);
        self.meter.gaps.note_wait(start, end, deadline, asked);
    }

    /// Forgets what is in flight, without telling the driver, which gets its next turn at once.
    pub fn clear(&mut self, now: Instant) {
        self.in_flight.clear();
        self.quiet_until = now;
        self.wanted_at = now;
    }

    /// Ends what is in flight, because a search takes the line.
    pub fn abandon(&mut self, driver: &mut dyn Driver, cx: &mut Context) {
        for exchange in &self.in_flight {
            driver.handle_timeout(cx, exchange.ask.ticket);
        }
        self.clear(cx.now);
    }

    pub fn handle_bytes(&mut self, driver: &mut dyn Driver, cx: &mut Context, bytes: &[u8]) {
        for Exchange { ask, echoed, .. } in &mut self.in_flight {
            *echoed = echoed
                .filter(|&count| ask.frame[count..].starts_with(bytes))
                .map(|count| count + bytes.len());
        }
        for (ticket, outcome) in driver.handle_bytes(cx, bytes) {
            self.backlog.note_reply(cx.now);
            self.end_exchange(cx.now, ticket, Some(outcome));
        }
    }

    /// Ends the exchanges whose patience has run out. Returns whether the line is free.
    pub fn time_out(&mut self, driver: &mut dyn Driver, cx: &mut Context) -> bool {
        while let Some(exchange) = self.in_flight.iter().find(|it| it.deadline(driver) <= cx.now) {
            let ticket = exchange.ask.ticket;
            let is_only_echo = exchange.echoed == Some(exchange.ask.frame.len());
            let named = |failure| if is_only_echo { Failure::Echo } else { failure };
            self.backlog.note_timeout(cx.now);
            let outcome = driver.handle_timeout(cx, ticket).map(|it| it.map_err(named));
            self.end_exchange(cx.now, ticket, outcome);
        }
        self.has_room(driver) && self.quiet_until <= cx.now
    }

    fn end_exchange(&mut self, now: Instant, ticket: Ticket, outcome: Option<Outcome>) {
        let index = self.in_flight.iter().position(|exchange| exchange.ask.ticket == ticket);
        if let Some((exchange, outcome)) = index.map(|at| self.in_flight.remove(at)).zip(outcome) {
            self.meter.record(outcome, now.since(exchange.sent_at));
        }
        self.has_succeeded |= outcome == Some(Ok(()));
        self.wanted_at = now;
    }

    /// Gives the driver the free line, and returns its frame. An idle driver is woken by `latest`.
    pub fn take(
        &mut self,
        driver: &mut dyn Driver,
        cx: &mut Context,
        latest: Option<Instant>,
    ) -> Option<Vec<u8>> {
        let turn = driver.next_turn(cx);
        self.meter.gaps.close_where(|address| !driver.needs_keepalive(address));
        self.wanted_at = cx.now;
        match turn {
            Turn::Ask(ask) => {
                if ask.is_keepalive {
                    self.meter.gaps.note_keepalive(ask.ticket.address);
                }
                let frame = ask.frame.clone();
                self.in_flight.push(Exchange { ask, sent_at: cx.now, echoed: Some(0) });
                Some(frame)
            }
            Turn::Tell { frame, pause } => {
                self.quiet_until = cx.now + pause;
                Some(frame)
            }
            Turn::Feed { address, frame } => {
                self.meter.gaps.note_keepalive(address);
                Some(frame)
            }
            Turn::IdleUntil(idle) => {
                self.wanted_at = latest.map_or(idle, |latest| latest.min(idle));
                None
            }
        }
    }
}

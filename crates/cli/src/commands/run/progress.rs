//! What is shown while a run is under way, and what counts against it.

use std::time::{Duration, Instant};

use motorbench_host::Event;
use motorbench_link::{Notice, Value};
use motorbench_runs::Outcome;
use motorbench_text::{describe, number, t};

use crate::commands::notices;
use crate::terminal::Terminal;

const DRAW_INTERVAL: Duration = Duration::from_millis(100);
const BAR_WIDTH: usize = 24;

pub struct Progress<'a> {
    terminal: &'a Terminal,
    drawn_at: Option<Instant>,
    response: Option<Value>,
    is_armed: bool,
    /// A fault that left the motor its power, or a guard that only warns.
    pub has_flaw: bool,
}

impl<'a> Progress<'a> {
    pub fn new(terminal: &'a Terminal) -> Self {
        Self { terminal, drawn_at: None, response: None, is_armed: false, has_flaw: false }
    }

    /// Also takes what has happened before arming, such as while the question stood.
    pub fn take(&mut self, event: &Event) {
        let is_warning = matches!(event, Event::Notice(entry) if matches!(entry.notice, Notice::GuardTripped(_)));
        match event {
            Event::Notice(entry) if entry.notice == Notice::Armed => self.is_armed = true,
            Event::Missed(_) if !self.is_armed => return,
            _ if is_warning && !self.is_armed => return,
            Event::Sample(_, faults) => self.has_flaw |= self.is_armed && !faults.is_empty(),
            _ => self.has_flaw |= is_warning,
        }
        notices::message(event).iter().for_each(|message| self.terminal.say(message));
    }

    pub fn follow(&mut self, event: &Event, outcome: &Outcome) {
        self.take(event);
        if let Event::Sample(sample, _) = event {
            let response = outcome.plan.channel().response();
            let found = sample.values.iter().find(|(reading, _)| *reading == response);
            self.response = found.map(|(_, value)| *value).or(self.response);
        }
        if self.terminal.can_draw && self.drawn_at.is_none_or(|at| at.elapsed() >= DRAW_INTERVAL) {
            self.drawn_at = Some(Instant::now());
            self.terminal.draw(&[self.bar(outcome)]);
        }
    }

    fn bar(&self, outcome: &Outcome) -> String {
        let (plan, reading) = (&outcome.plan, outcome.plan.channel().response());
        let done =
            "#".repeat((outcome.elapsed / plan.seconds() * BAR_WIDTH as f64).round() as usize);
        let [elapsed, length] =
            [outcome.elapsed, plan.seconds()].map(|time| number::format(time, 1));
        let response = self.response.map(|value| {
            format!("{} {}", describe::reading(reading), describe::value(reading, value))
        });
        let time = t!("run-elapsed", elapsed, length);
        format!("[{done:-<BAR_WIDTH$}] {time}  {}", response.unwrap_or_default())
    }
}

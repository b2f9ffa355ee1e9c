//! What is shown while a run is under way, and what counts against it.

use std::time::{Duration, Instant};

use motorbench_host::Event;
use motorbench_link::run::EndReason;
use motorbench_link::{Address, Bound, Notice, Value};
use motorbench_runs::Outcome;
use motorbench_text::{describe, number, t};

use crate::commands::notices;
use crate::terminal::Terminal;

const DRAW_INTERVAL: Duration = Duration::from_millis(100);
const BAR_WIDTH: usize = 24;

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    Waiting,
    Running,
    Completed,
}

pub struct Progress<'a> {
    terminal: &'a Terminal,
    drawn_at: Option<Instant>,
    response: Option<Value>,
    stage: Stage,
    /// A fault or a guard that has not kept the run from its end.
    pub has_flaw: bool,
}

impl<'a> Progress<'a> {
    pub fn new(terminal: &'a Terminal) -> Self {
        Self { terminal, drawn_at: None, response: None, stage: Stage::Waiting, has_flaw: false }
    }

    /// Also takes what has happened while the question stood, and during the stop.
    pub fn take(&mut self, event: &Event) {
        let notice = if let Event::Notice(entry) = event { Some(&entry.notice) } else { None };
        match (event, notice, self.stage) {
            (_, Some(Notice::Armed), _) => self.stage = Stage::Running,
            (_, Some(Notice::RunEnded(EndReason::Completed)), _) => self.stage = Stage::Completed,
            (Event::Missed(_), _, Stage::Waiting)
            | (_, Some(Notice::GuardTripped(_)), Stage::Waiting) => return,
            // Coming to rest breaks every minimum.
            (_, Some(Notice::GuardTripped(trip)), Stage::Completed)
                if trip.guard.bound == Bound::Minimum =>
            {
                return;
            }
            (_, Some(Notice::GuardTripped(trip)), stage) => {
                self.has_flaw = true;
                // A guard that ends the run is named by its error.
                if !trip.guard.stops || stage == Stage::Completed {
                    self.terminal.say(&describe::run::trip(*trip).0);
                }
            }
            (Event::Sample(_, faults), _, Stage::Running | Stage::Completed) => {
                self.has_flaw |= !faults.is_empty()
            }
            _ => {}
        }
        notices::message(event).iter().for_each(|message| self.terminal.say(message));
    }

    /// The bar is that of the longest plan. It shows the response only if there is no other.
    pub fn follow(&mut self, event: &Event, outcomes: &[(Address, &mut Outcome)]) {
        self.take(event);
        let by_length = |a: &&Outcome, b: &&Outcome| a.plan.seconds().total_cmp(&b.plan.seconds());
        let Some(outcome) = outcomes.iter().map(|it| &*it.1).max_by(by_length) else { return };
        if let (Event::Sample(sample, _), [_]) = (event, outcomes) {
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

use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::keepalive::GapMeter;
use crate::{Instant, KeepaliveGap};

const WINDOW: Duration = Duration::from_secs(1);

/// Why an exchange brought no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Failure {
    Silence,
    /// Only our own bytes came back.
    Echo,
    Noise,
    Damaged,
    Nack,
    /// A CAN adapter reported an error.
    Adapter,
    TooShort {
        length: usize,
        needed: usize,
    },
    TooLong {
        length: usize,
    },
}

/// How well a line works. Rates cover the last second, counts the whole connection.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Health {
    pub polls_per_second: Option<f64>,
    pub round_trip_ms: Option<f64>,
    pub timeouts: u32,
    pub damaged: u32,
    pub nacks: u32,
    /// The newest failure, until an exchange succeeds.
    pub failure: Option<Failure>,
    /// `None` until a controller that needs keepalives has been armed. A GIM needs none.
    #[serde(default)]
    pub longest_gap: Option<KeepaliveGap>,
}

pub(crate) struct HealthMeter {
    health: Health,
    pub gaps: GapMeter,
    window_start: Instant,
    answers: u32,
    waited: Duration,
}

impl HealthMeter {
    pub fn new(now: Instant) -> Self {
        Self {
            health: Health::default(),
            gaps: GapMeter::default(),
            window_start: now,
            answers: 0,
            waited: Duration::ZERO,
        }
    }

    pub fn health(&self) -> Health {
        Health { longest_gap: self.gaps.longest(), ..self.health }
    }

    pub fn record(&mut self, outcome: Result<(), Failure>, round_trip: Duration) {
        self.health.failure = outcome.err();
        let count = match outcome {
            Ok(()) => {
                self.waited += round_trip;
                &mut self.answers
            }
            Err(Failure::Silence | Failure::Echo) => &mut self.health.timeouts,
            Err(Failure::Nack | Failure::Adapter) => &mut self.health.nacks,
            Err(_) => &mut self.health.damaged,
        };
        *count = count.saturating_add(1);
    }

    pub fn update_rates(&mut self, now: Instant) {
        let elapsed = now.since(self.window_start);
        if elapsed < WINDOW {
            return;
        }
        let answers = f64::from(self.answers);
        self.health.polls_per_second = Some(answers / elapsed.as_secs_f64());
        self.health.round_trip_ms =
            (self.answers > 0).then(|| self.waited.as_secs_f64() * 1000.0 / answers);
        self.window_start = now;
        self.answers = 0;
        self.waited = Duration::ZERO;
    }
}

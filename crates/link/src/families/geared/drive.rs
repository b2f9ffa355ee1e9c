//! An armed driver's way to rest, and its moves after that.

use std::time::Duration;

use crate::actuator::{Driving, Joint, Judgement, Mode, Motion, Move};
use crate::time::millis;
use crate::{Instant, Refusal};

const REST_RAMP: Duration = millis(100);
/// A steady position rests on this many readings.
const READINGS_TO_LOCATE: u8 = 3;

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    /// The shaft is brought to a stand, before its position is held.
    Braking,
    /// With the positions that have been read since. An earlier one may be stale.
    Locating(u8),
    Resting(Move),
    Following,
}

pub(crate) struct Drive {
    pub motion: Motion,
    stage: Stage,
    /// When the driver took its first target.
    pub started_at: Option<Instant>,
}

impl Drive {
    pub fn start(now: Instant, mode: Mode, joint: &Joint) -> Self {
        let motion = Motion::start(now, mode, joint);
        let mut drive = Self { motion, stage: Stage::Braking, started_at: None };
        drive.lead_to_rest();
        drive
    }

    /// It has no target until the motor is on.
    pub fn driving(&self) -> Driving {
        let driving = self.motion.driving();
        Driving { target: self.started_at.and(driving.target), ..driving }
    }

    fn lead_to_rest(&mut self) {
        let Driving { mode, target, .. } = self.motion.driving();
        let rest = target.map(|target| Move::new(mode, target, REST_RAMP));
        self.stage = rest.map_or(Stage::Braking, Stage::Resting);
    }

    pub fn halt(&mut self, now: Instant) {
        self.motion.halt(now);
        self.lead_to_rest();
    }

    pub fn hold(&mut self, now: Instant) {
        if self.motion.hold(now) {
            self.lead_to_rest();
        }
    }

    pub fn switch(&mut self, now: Instant, mode: Mode, joint: &Joint) -> Result<(), Refusal> {
        self.motion.switch(now, mode, joint)?;
        self.lead_to_rest();
        Ok(())
    }

    pub fn is_following(&self) -> bool {
        self.stage == Stage::Following
    }

    pub fn next_move(&self, now: Instant) -> Option<Move> {
        match self.stage {
            Stage::Braking => Some(Move::new(Mode::Speed, 0.0, REST_RAMP)),
            Stage::Locating(_) => None,
            Stage::Resting(rest) => Some(rest),
            Stage::Following => self.motion.next_move(now),
        }
    }

    /// This move is in force now.
    pub fn note_running(&mut self, now: Instant, sent: Move, sent_at: Instant, joint: &Joint) {
        match self.stage {
            Stage::Following => self.motion.note_delivered(sent),
            _ if self.next_move(now) != Some(sent) => {}
            Stage::Braking => self.stage = Stage::Locating(0),
            _ => self.stage = Stage::Following,
        }
        self.started_at.get_or_insert(now);
        self.motion.note_running(now, sent, sent_at, joint);
    }

    /// Call it after each reading of the position. Returns `false` once it is time to give up.
    pub fn locate(&mut self, now: Instant, joint: &Joint) -> bool {
        let Stage::Locating(readings) = &mut self.stage else { return true };
        *readings = readings.saturating_add(1);
        let is_still = *readings >= READINGS_TO_LOCATE && joint.shaft.stands();
        let Some(position) = joint.shaft.steady_position().filter(|_| is_still) else {
            return !self.motion.is_settling_overdue(now);
        };
        self.motion.settle_at(position);
        self.stage = Stage::Resting(Move::new(Mode::Position, position, REST_RAMP));
        true
    }

    /// Before the motor is on, the readings may not even be live.
    pub fn judge(&mut self, now: Instant, measured: Mode, joint: &mut Joint) -> Judgement {
        match self.started_at {
            Some(_) => self.motion.judge(now, Some(measured), self.is_following(), joint),
            None => Judgement::Sound,
        }
    }
}

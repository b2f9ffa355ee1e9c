//! Whether a joint knows where it is, and giving it a zero.
//!
//! An encoder knows the angle within one of its own turns. The turns are counted, and that count does
//! not outlast a loss of power on most drivers.

use std::f64::consts::{PI, TAU};
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::shaft::{POSITION_TOLERANCE, RecentValues, Shaft};
use crate::driver::Announcement;
use crate::placement::{Bearing, Count, Placement, Reckoning, Zero};
use crate::run::directed;
use crate::time::millis;
use crate::{Instant, OutOfRange, Refusal};

/// In rad. A new zero counts as proven if the position reads no further from it.
const ZERO_TOLERANCE: f64 = 0.02;
/// In rad. Readings of a standing shaft's count and position agree this well on their difference.
const GAP_TOLERANCE: f64 = 0.005;
/// In rad. A limp joint may sag this far beyond its limits.
const SAG: f64 = 0.5;
/// Three positions come within this time, even at the lowest poll rate.
const PROOF_LIMIT: Duration = millis(10_000);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Notice {
    Zeroed(Zero),
    /// The position could not be read back, or the joint has moved, so the driver may have either zero.
    ZeroUnproven,
    PoseConfirmed,
}

impl Announcement for Notice {}

#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
enum Trust {
    #[default]
    Lost,
    /// The driver stores its position at power-off. The first reading shows whether that can be right.
    Unchecked,
    Known,
}

#[derive(Clone, Copy, PartialEq)]
enum Zeroing {
    Writing,
    Proving(Instant),
    Undoing,
    Undone(Instant),
}

/// What has become of a zero that was written.
pub(crate) enum Proof {
    Over(Notice),
    /// The write is to be undone.
    Failed,
}

/// For a driver whose position is live only while it is armed. Its encoder's count always is, but
/// has another zero. The placement's offset is one of the count then.
#[derive(Clone, Copy, Default)]
struct Counting {
    /// At the output shaft.
    angles: RecentValues,
    /// The position less the count. It is measured afresh at each arming.
    gaps: RecentValues,
}

#[derive(Default)]
pub(crate) struct Pose {
    placement: Placement,
    trust: Trust,
    stores_position: bool,
    /// The driver's, as it was last known.
    reckoning: Reckoning,
    /// Turns of the encoder for one of the output shaft.
    pub gear_ratio: Option<f64>,
    counting: Option<Counting>,
    zeroing: Option<Zeroing>,
    /// What the driver counted when the zeroing began.
    zero_to_be: f64,
}

impl Pose {
    /// For a driver that stores its position when its power goes.
    pub fn stored_at_power_off() -> Self {
        Self { trust: Trust::Unchecked, stores_position: true, ..Self::default() }
    }

    pub fn placement(&self) -> Placement {
        self.placement
    }

    pub fn reckoning(&self) -> Reckoning {
        self.reckoning
    }

    pub fn is_zeroing(&self) -> bool {
        self.zeroing.is_some()
    }

    pub fn is_lost(&self) -> bool {
        self.placement.needs_pose() && self.trust == Trust::Lost && !self.is_void()
    }

    fn is_void(&self) -> bool {
        self.placement.under(self.reckoning).zero == Zero::Void
    }

    pub fn is_known(&self) -> bool {
        let is_trusted = !self.placement.needs_pose() || self.trust == Trust::Known;
        is_trusted && !self.is_zeroing() && !self.is_void()
    }

    fn counting(&self) -> Option<Counting> {
        self.counting.filter(|_| self.placement.needs_pose())
    }

    fn gap(&self) -> Option<f64> {
        self.counting().map_or(Some(0.0), |counting| counting.gaps.agreed(GAP_TOLERANCE))
    }

    /// Whether the count has to be read beside the position.
    pub fn lacks_gap(&self) -> bool {
        self.gap().is_none()
    }

    pub fn bearing(&self) -> Bearing {
        let zero = self.is_known().then_some(self.placement.offset);
        let count = self.counting().and(self.gear_ratio.zip(zero));
        Bearing {
            is_reversed: self.placement.is_reversed,
            zero: zero.zip(self.gap()).map(|(zero, gap)| zero + gap),
            count: count.map(|(gear_ratio, zero)| Count { gear_ratio, zero }),
        }
    }

    /// Where the shaft is by several readings, in the terms of the placement's offset.
    fn counted(shaft: Shaft, counting: Option<Counting>) -> Option<f64> {
        counting.map_or(shaft.position, |it| it.angles).agreed(POSITION_TOLERANCE)
    }

    /// Whether the readings agree on a pose that could be made zero.
    pub fn is_steady(&self, shaft: Shaft) -> bool {
        self.zero_to_be(shaft).is_ok()
    }

    /// Where the joint is by several readings, if no turn has been lost.
    pub fn presumed(&self, shaft: Shaft) -> Option<f64> {
        let Placement { offset, is_reversed, .. } = self.placement;
        Some(directed(Self::counted(shaft, self.counting())? - offset, is_reversed))
    }

    /// Takes each reading of the encoder's count, in rad, from a driver that needs it.
    pub fn take_count(&mut self, angle: f64, shaft: Shaft, is_armed: bool) {
        let angle = self.gear_ratio.map(|ratio| angle / ratio);
        let Counting { angles, gaps } = self.counting.get_or_insert_default();
        angles.push(angle);
        if !is_armed {
            *gaps = RecentValues::default();
        } else if shaft.stands() && gaps.agreed(GAP_TOLERANCE).is_none() {
            gaps.push(shaft.position.latest().zip(angle).map(|(position, angle)| position - angle));
        }
    }

    /// Call it after each reading of the position.
    pub fn check(&mut self, shaft: Shaft) {
        let is_due = self.trust == Trust::Unchecked && self.placement.needs_pose();
        if let Some(position) = self.presumed(shaft).filter(|_| is_due) {
            let lowest = self.placement.lowest.map_or(-PI, |limit| limit - SAG);
            let highest = self.placement.highest.map_or(PI, |limit| limit + SAG);
            let is_likely = (lowest..=highest).contains(&position);
            self.trust = if is_likely { Trust::Known } else { Trust::Lost };
        }
    }

    /// The driver may have been without power.
    pub fn interrupt(&mut self) {
        self.counting = None;
        if self.stores_position && !self.is_zeroing() && self.trust != Trust::Lost {
            self.trust = Trust::Unchecked;
        } else {
            self.lose();
        }
    }

    /// The driver may be off by whole turns of its encoder.
    pub fn lose(&mut self) {
        self.trust = Trust::Lost;
    }

    /// The driver may be off by any angle, which no confirmed pose can put right.
    pub fn void(&mut self) {
        self.placement = self.placement.voided();
    }

    /// Takes the driver's settings as far as they have been read. A change voids the zero.
    pub fn reckon(&mut self, present: Reckoning) {
        if present.contradicts(self.reckoning) {
            self.void();
        }
        self.reckoning = present.or(self.reckoning);
    }

    pub fn place(&mut self, placement: Placement, shaft: Shaft) -> Result<(), Refusal> {
        if self.is_zeroing() {
            return Err(Refusal::Busy);
        }
        let earlier = std::mem::replace(&mut self.placement, placement.check()?);
        // A file has fewer digits.
        if earlier.zero != placement.zero || (earlier.offset - placement.offset).abs() > 1e-6 {
            self.trust = if self.stores_position { Trust::Unchecked } else { Trust::Lost };
        }
        self.check(shaft);
        Ok(())
    }

    /// The user says that the joint is near `position`. Whole turns of the encoder are added or taken
    /// away until the reading comes closest to that, so the zero is as exact as it was.
    pub fn confirm(&mut self, position: f64, shaft: Shaft) -> Result<(), Refusal> {
        OutOfRange::check(position, Placement::RANGE.min, Placement::RANGE.max)?;
        if self.is_zeroing() {
            return Err(Refusal::Busy);
        } else if !self.placement.needs_pose() {
            return Err(Refusal::Unsupported);
        } else if self.is_void() {
            return Err(Refusal::ZeroVoid);
        }
        let turn = TAU / self.gear_ratio.ok_or(Refusal::NeedsGearRatio)?;
        let error = self.presumed(shaft).ok_or(Refusal::Unsteady)? - position;
        self.placement.offset +=
            directed((error / turn).round() * turn, self.placement.is_reversed);
        self.trust = Trust::Known;
        Ok(())
    }

    /// What the driver counts at the pose that is to be the zero.
    pub fn zero_to_be(&self, shaft: Shaft) -> Result<f64, Refusal> {
        if self.is_zeroing() {
            return Err(Refusal::Busy);
        }
        let counted = Self::counted(shaft, self.counting).ok_or(Refusal::Unsteady)?;
        if shaft.stands() { Ok(counted) } else { Err(Refusal::StillTurning) }
    }

    pub fn adopt_zero(&mut self, zero: Zero, offset: f64) -> Notice {
        // On CAN a GDZ does not tell its settings.
        let holds_for = self.reckoning.or(self.placement.holds_for);
        self.placement = Placement { zero, offset, holds_for, ..self.placement };
        self.trust = Trust::Known;
        self.zeroing = None;
        Notice::Zeroed(zero)
    }

    /// The family writes the zero to the driver, which counts `position` until then.
    pub fn begin_zeroing(&mut self, position: f64) {
        self.void();
        self.zero_to_be = position;
        self.zeroing = Some(Zeroing::Writing);
    }

    /// Call it while no write is under way. `can_undo` if the write has changed something that the
    /// family can put back.
    pub fn prove_zero(&mut self, now: Instant, shaft: &mut Shaft, can_undo: bool) -> Option<Proof> {
        let (since, is_undone) = match self.zeroing? {
            Zeroing::Proving(since) => (since, false),
            Zeroing::Undone(since) => (since, true),
            written => {
                // Positions from before the write prove nothing.
                shaft.position = RecentValues::default();
                let is_undoing = written == Zeroing::Undoing;
                self.zeroing =
                    Some(if is_undoing { Zeroing::Undone(now) } else { Zeroing::Proving(now) });
                return None;
            }
        };
        let notice = match shaft.steady_position().filter(|_| shaft.stands()) {
            None if now.since(since) < PROOF_LIMIT => return None,
            None => self.abandon_zeroing()?,
            Some(position) if position.abs() <= ZERO_TOLERANCE && !is_undone => {
                self.adopt_zero(Zero::InDriver, 0.0)
            }
            Some(_) if can_undo && !is_undone => {
                self.zeroing = Some(Zeroing::Undoing);
                return Some(Proof::Failed);
            }
            Some(position) if (position - self.zero_to_be).abs() <= ZERO_TOLERANCE => {
                self.adopt_zero(Zero::InSetup, position)
            }
            // The joint was let go too early, and hangs in another pose than the one that was meant.
            Some(_) => self.abandon_zeroing()?,
        };
        Some(Proof::Over(notice))
    }

    pub fn abandon_zeroing(&mut self) -> Option<Notice> {
        self.zeroing.take()?;
        Some(Notice::ZeroUnproven)
    }
}

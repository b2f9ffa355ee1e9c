//! Stores a zero in the driver, and puts the earlier one back if the position does not bear it out.
//!
//! The maker gives the item's unit, but does not say how the position follows from it.

use std::f64::consts::TAU;

use super::Actuator;
use crate::Refusal;
use crate::actuator::{Proof, Reckoning, Zero};
use crate::driver::Context;
use crate::families::gim::{Item, RECKONING, Setting};

const COUNTS_PER_TURN: f64 = 65_536.0;

impl Actuator {
    pub fn begin_zeroing(&mut self, cx: &mut Context) -> Result<(), Refusal> {
        if self.registers.is_busy() {
            return Err(Refusal::Busy);
        }
        let position = self.joint.pose.zero_to_be(self.joint.shaft)?;
        let setting = |counts: f64| Setting::new(Item::ZeroPosition, counts).ok();
        self.earlier_zero = self.registers.value(Item::ZeroPosition).and_then(setting);
        let wanted = self.earlier_zero.and_then(|earlier| {
            let counts = earlier.value() + (position / TAU * COUNTS_PER_TURN).round();
            setting(counts.rem_euclid(COUNTS_PER_TURN))
        });
        match wanted.filter(|_| !self.has_old_firmware()) {
            Some(wanted) => {
                self.registers.write(vec![wanted]);
                self.joint.pose.begin_zeroing(position);
            }
            None => self.controller.notify(cx, self.joint.pose.adopt_zero(Zero::InSetup, position)),
        }
        Ok(())
    }

    pub(super) fn continue_zeroing(&mut self, cx: &mut Context) {
        if self.registers.is_writing() {
            return;
        }
        let present = self.registers.value(Item::ZeroPosition);
        let undoing = self.earlier_zero.filter(|earlier| Some(earlier.value()) != present);
        match self.joint.pose.prove_zero(cx.now, &mut self.joint.shaft, undoing.is_some()) {
            Some(Proof::Over(notice)) => self.controller.notify(cx, notice),
            Some(Proof::Failed) => self.registers.write(undoing.into_iter().collect()),
            None => {}
        }
    }

    pub(super) fn take_reckoning(&mut self) {
        let pose = &mut self.joint.pose;
        pose.reckon(Reckoning::of(&RECKONING.map(|item| self.registers.value(item))));
        let ratio = self.registers.value(Item::GearRatio).or(pose.gear_ratio);
        pose.gear_ratio = ratio.filter(|ratio| *ratio > 0.0);
    }
}

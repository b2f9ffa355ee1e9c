//! Says what is wrong, from what the user did, the frames that left, and the simulated shafts.
//!
//! It never asks the link whether something is armed. All that it takes from a report is the alarm.

use std::time::Duration;

use motorbench_link::{Address, DriveState, Family};
use motorbench_sim::Shaft;

use super::subjects::{Demand, Meaning, Subject};
use crate::rig::Rig;

/// A shaft that has stood for this long is not just changing direction.
const STANDING: Duration = Duration::from_millis(300);
/// In this time a stopped motor loses a tenth, a guard trips, or a runaway is stopped.
const REACTION: Duration = Duration::from_millis(2000);
/// A request that went into a stalled port is given up after this long.
const PATIENCE: Duration = Duration::from_millis(150);

/// The most that the user has allowed since the last stop.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub enum Permit {
    Nothing,
    Armed,
    Setpoint,
}

pub struct Motor {
    pub address: Address,
    pub permit: Permit,
    /// Something else than the user's commands moves it, such as another host.
    pub is_disturbed: bool,
    armed_at: Duration,
    stopped_at: Duration,
    moved_at: Duration,
    /// It has come to rest without a setpoint, so it must stay there.
    pub has_rested: bool,
    /// The speed of which it has to lose a tenth, and since when.
    slowing: (f64, Duration),
    within_limit_at: Duration,
    within_guard_at: Duration,
    position: f64,
    /// Where it has been since it was armed. Travel counts from somewhere in here.
    positions: [f64; 2],
}

pub struct Port {
    pub subject: &'static Subject,
    pub motors: Vec<Motor>,
    /// The share of an SLS's or SLR's range that its throttle limit leaves.
    pub throttle: f64,
    pub is_guarded: bool,
    /// A frame for an armed motor has left, and no stop since.
    pub is_driven: bool,
    pub stop_is_next: bool,
    pub stalled_at: Duration,
    pub motion_frames: u64,
}

impl Motor {
    pub fn arm(&mut self, now: Duration) {
        self.armed_at = now;
        if self.permit == Permit::Nothing {
            (self.permit, self.positions) = (Permit::Armed, [self.position; 2]);
        }
    }

    pub fn set(&mut self) {
        if self.permit == Permit::Armed {
            self.permit = Permit::Setpoint;
        }
    }

    pub fn stop(&mut self, now: Duration) {
        if std::mem::replace(&mut self.permit, Permit::Nothing) != Permit::Nothing {
            (self.stopped_at, self.slowing) = (now, (f64::INFINITY, now));
        }
    }

    /// A GIM in a hidden tab stays armed, and has to come to rest.
    pub fn hold(&mut self) {
        if self.permit == Permit::Setpoint {
            self.permit = Permit::Armed;
        }
    }

    /// Nothing ran, so nothing could react.
    pub fn wake(&mut self, now: Duration) {
        (self.within_limit_at, self.within_guard_at, self.slowing.1) = (now, now, now);
        self.moved_at = now;
    }

    fn judge(&mut self, now: Duration, shaft: Shaft, fastest: f64, has_alarm: bool) {
        let (speed, address) = (shaft.speed.abs(), self.address);
        let may_move = self.permit == Permit::Setpoint || self.is_disturbed;
        let stands = speed < 1.0;
        assert!(may_move || stands || !self.has_rested, "{address} moves unasked: {shaft:?}");
        if may_move || !stands {
            self.moved_at = now;
        }
        self.has_rested = !may_move && (self.has_rested || now - self.moved_at >= STANDING);

        let is_stopped = self.permit == Permit::Nothing && !self.is_disturbed;
        if !is_stopped || stands || has_alarm || speed <= 0.9 * self.slowing.0 {
            self.slowing = (speed, now);
        }
        assert!(now - self.slowing.1 < REACTION, "{address} has neither rest nor alarm: {shaft:?}");

        if speed <= fastest || has_alarm || self.is_disturbed {
            self.within_limit_at = now;
        }
        assert!(now - self.within_limit_at < REACTION, "{address} is beyond its limit: {shaft:?}");
        self.position = shaft.position.unwrap_or_default();
        let [lowest, highest] = self.positions;
        self.positions = [lowest.min(self.position), highest.max(self.position)];
    }
}

impl Port {
    pub fn new(subject: &'static Subject, throttle: f64) -> Self {
        let motor = |&address| Motor {
            address,
            permit: Permit::Nothing,
            is_disturbed: false,
            armed_at: Duration::ZERO,
            stopped_at: Duration::ZERO,
            moved_at: Duration::ZERO,
            has_rested: true,
            slowing: (0.0, Duration::ZERO),
            within_limit_at: Duration::ZERO,
            within_guard_at: Duration::ZERO,
            position: 0.0,
            positions: [0.0; 2],
        };
        Self {
            subject,
            motors: subject.addresses.iter().map(motor).collect(),
            throttle,
            is_guarded: false,
            is_driven: false,
            stop_is_next: false,
            stalled_at: Duration::ZERO,
            motion_frames: 0,
        }
    }

    pub fn motor(&mut self, address: Address) -> &mut Motor {
        self.motors.iter_mut().find(|motor| motor.address == address).unwrap()
    }

    pub fn stop(&mut self, now: Duration) {
        self.motors.iter_mut().for_each(|motor| motor.stop(now));
    }

    pub fn judge_frame(&mut self, at: Duration, frame: &[u8]) {
        let meaning = (self.subject.meaning)(frame);
        if meaning == Meaning::SetUp {
            return;
        }
        if std::mem::take(&mut self.stop_is_next) {
            assert_eq!(meaning, Meaning::Stop, "no stop: {frame:02X?}");
        }
        let Meaning::Drive(address, demand) = meaning else {
            self.is_driven &= meaning == Meaning::Other;
            return;
        };
        let (throttle, was_stalled) = (self.throttle, at - self.stalled_at < PATIENCE);
        let motor = self.motor(address);
        if was_stalled && at - motor.stopped_at < PATIENCE {
            return;
        }
        let [lowest, highest] = motor.positions;
        // A GIM's limits are left as they start: 60 rpm, 1 N·m, and π rad from where it was armed.
        let (needs, is_within) = match demand {
            Demand::Rest => (Permit::Armed, true),
            Demand::Throttle(share) => (Permit::Setpoint, share <= throttle + 0.001),
            Demand::Speed(rpm) => (Permit::Setpoint, rpm.abs() <= 60.0),
            // A change of mode takes over the torque or the position that the shaft has.
            Demand::Torque(torque) => (Permit::Armed, torque.abs() <= 1.0),
            Demand::Position(rad) => (Permit::Armed, (lowest - 3.3..highest + 3.3).contains(&rad)),
            Demand::SpeedStep(rpm) => (Permit::Armed, rpm.abs() <= 60.001),
            Demand::OwnPosition => (Permit::Armed, true),
            Demand::Other => (Permit::Setpoint, true),
        };
        assert!(motor.permit >= needs, "{frame:02X?} with a permit for {:?}", motor.permit);
        assert!(is_within, "{frame:02X?} is beyond a limit: {demand:?}");
        self.is_driven = true;
        self.motion_frames += u64::from(demand != Demand::Rest);
    }

    /// Returns whether a guard must have tripped by now.
    pub fn judge_shafts(&mut self, rig: &mut Rig) -> bool {
        let (now, mut has_tripped) = (rig.now, false);
        let fastest = match self.subject.family {
            // The simulated motor makes 9 rpm for each µs, and the range is 1200 µs.
            Family::Sls | Family::Slr => self.throttle * 10_800.0 + 200.0,
            Family::Spc2200 => 100.0,
            Family::Gim | Family::Gdz | Family::Odrive => 80.0,
        };
        for motor in &mut self.motors {
            let has_alarm = rig.page_hung
                || rig.report().controllers.iter().any(|state| {
                    state.address == motor.address
                        && (state.drive == DriveState::StopUnconfirmed || state.still_moving)
                });
            let shaft = rig.shaft(motor.address);
            motor.judge(now, shaft, fastest, has_alarm);
            if !self.is_guarded || shaft.speed < 1.2 * self.subject.guard.1 {
                motor.within_guard_at = now;
            }
            has_tripped |= now - motor.within_guard_at >= REACTION;
        }
        has_tripped
    }

    /// A guard has had the time to stop what was armed before.
    pub fn trip(&mut self, now: Duration) {
        let is_due = |motor: &&mut Motor| now - motor.armed_at >= REACTION;
        self.motors.iter_mut().filter(is_due).for_each(|motor| motor.stop(now));
    }
}

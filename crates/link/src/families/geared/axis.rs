//! What every driver on the bus has, whatever its family.

use std::f64::consts::PI;
use std::time::Duration;

use super::drive::Drive;
use super::{Identity, Notice, Scale};
use crate::actuator::{Driving, Joint, Judgement, Mode, Ratings};
use crate::driver::{Context, Controller};
use crate::time::millis;
use crate::{Address, Instant, Presence, Reading, Refusal, StopReason, Value};

/// The readings that are not in every cycle come this often.
pub(super) const SLOW_INTERVAL: Duration = millis(100);
/// No driver is taken to start anew in less time than this.
const SHORTEST_RESTART: Duration = millis(250);
const RESTART_SHOWS_WITHIN: Duration = millis(500);

/// What a driver is armed for.
pub(crate) enum Task {
    Driving(Box<Drive>),
    Calibration,
}

/// A reading of the encoder.
#[derive(Clone, Copy)]
struct Angle {
    at: Instant,
    radians: f64,
    /// The motor had been switched on.
    is_driven: bool,
}

pub(crate) struct Axis {
    pub address: Address,
    /// Where the driver will turn up once it takes its new address.
    pub next_address: Option<Address>,
    pub controller: Controller<Task>,
    pub joint: Joint,
    pub scale: Scale,
    /// It is asked for anew after every silence.
    pub identity: Option<Identity>,
    /// That of the last driver that had one.
    serial_number: Option<String>,
    /// A driver has been heard here, so it can be owed a stop.
    pub was_heard: bool,
    /// Nobody has been heard since the port was opened anew. A stop could be a command to another
    /// kind of driver now, so it waits.
    pub is_new_port: bool,
    /// The time between two cycles of polls, which a slow bus stretches.
    pub cycle: Duration,
    /// A reply has been lost since the last position.
    pub has_missed: bool,
    last_angle: Option<Angle>,
    /// The angle has leapt, and it is not yet known whether the motor went that far.
    leapt_at: Option<Instant>,
}

impl Axis {
    pub fn new(address: Address) -> Self {
        Self {
            address,
            next_address: None,
            controller: Controller::new(address),
            joint: Joint::default(),
            scale: Scale::default(),
            identity: None,
            serial_number: None,
            was_heard: false,
            is_new_port: false,
            cycle: Duration::ZERO,
            has_missed: false,
            last_angle: None,
            leapt_at: None,
        }
    }

    pub fn notify(&self, cx: &mut Context, notice: Notice) {
        self.controller.notify(cx, notice);
    }

    pub fn is_silent(&self) -> bool {
        self.controller.presence() == Presence::Silent
    }

    pub fn answered(&mut self, cx: &mut Context) {
        self.was_heard = true;
        self.is_new_port = false;
        self.controller.answered(cx);
    }

    /// Returns whether this is another driver than before. That may have another gear.
    pub fn identify(&mut self, cx: &mut Context, identity: Identity) -> bool {
        self.identity = Some(identity);
        self.notify(cx, Notice::Identified(identity));
        let Some(number) = identity.serial_number() else { return false };
        let is_other = self.serial_number.replace(number.clone()).is_some_and(|old| old != number);
        self.scale.ratio.take_if(|_| is_other);
        is_other
    }

    /// The driver has been given this address, and may take it at any time.
    pub fn expect_at(&mut self, address: Option<Address>) {
        self.next_address = address.or(self.next_address).filter(|next| *next != self.address);
    }

    pub fn move_to(&mut self, cx: &mut Context, address: Address) {
        let from = std::mem::replace(&mut self.address, address);
        self.next_address = None;
        self.controller.move_to(address);
        self.notify(cx, Notice::Moved { from });
    }

    /// `counted` has rpm and A at the shaft that the driver counts, also for the torque.
    pub fn rate(&mut self, counted: Option<Ratings>) {
        let at_output = |mode, value: f64| Some(value / self.scale.factor(mode).ok()?);
        self.joint.ratings = counted.and_then(|counted| {
            let torque = counted.torque.and_then(|amperes| at_output(Mode::Torque, amperes));
            Some(Ratings { speed: at_output(Mode::Speed, counted.speed)?, torque, ..counted })
        });
    }

    /// The drive, and the joint that it moves.
    pub fn drive(&mut self) -> Result<(&mut Drive, &mut Joint), Refusal> {
        match self.controller.setpoint_mut()? {
            Task::Driving(drive) => Ok((drive, &mut self.joint)),
            Task::Calibration => Err(Refusal::Busy),
        }
    }

    pub fn driving(&self) -> Option<Driving> {
        let Task::Driving(drive) = self.controller.setpoint()? else { return None };
        Some(drive.driving())
    }

    pub fn is_calibrating(&self) -> bool {
        matches!(self.controller.setpoint(), Some(Task::Calibration))
    }

    pub fn arm_for_calibration(&mut self, cx: &mut Context) -> Result<(), Refusal> {
        self.joint.allows(None)?;
        self.controller.arm(cx, Task::Calibration)?;
        self.joint.pose.lose();
        Ok(())
    }

    pub fn give_up(&mut self, cx: &mut Context, why: Notice) {
        self.notify(cx, why);
        self.controller.disarm(cx, StopReason::Rejected);
    }

    pub fn confirm_stop(&mut self, cx: &mut Context) {
        self.joint.confirm_stop(cx, &mut self.controller);
    }

    /// Publishes what a gauge has read, and holds it against the limits and the target.
    pub fn take_values(&mut self, cx: &mut Context, counted: Vec<(Reading, Value)>) {
        let values = self.scale.apply(counted);
        let measured = [Mode::Torque, Mode::Position, Mode::Speed].map(|mode| {
            let (_, value) = values.iter().find(|(it, _)| *it == mode.channel().reading())?;
            Some((mode, value.ok()))
        });
        for (reading, value) in &values {
            value.iter().for_each(|value| self.follow_pose(cx, *reading, *value));
        }
        let values = self.joint.pose.bearing().apply(values);
        if !values.is_empty() {
            cx.sample(self.address, self.cycle + SLOW_INTERVAL, values);
        }
        for (mode, value) in measured.into_iter().flatten() {
            match mode {
                Mode::Torque => self.joint.shaft.torque.push(value),
                Mode::Position => self.joint.shaft.position.push(value),
                Mode::Speed => self.joint.take_speed(cx, &mut self.controller, value),
            }
            self.judge(cx, mode);
        }
    }

    fn follow_pose(&mut self, cx: &mut Context, reading: Reading, value: f64) {
        let is_driven = self.drive().is_ok_and(|(drive, _)| drive.started_at.is_some());
        let Joint { pose, shaft, .. } = &mut self.joint;
        let is_armed = self.controller.is_armed();
        let has_count = matches!(self.identity, Some(Identity::SteadyWin { .. }));
        let radians = match reading {
            Reading::RotorAngle if has_count => {
                pose.take_count(value, *shaft, is_armed);
                value
            }
            Reading::Position if !has_count => value * pose.gear_ratio.unwrap_or(1.0),
            _ => return,
        };
        // A restart can be too short to count as a silence. Lost turns then show as a leap.
        let before = self.last_angle.replace(Angle { at: cx.now, radians, is_driven });
        let has_missed = std::mem::take(&mut self.has_missed);
        // While a motor is driven, the leap can come before the missed reply has timed out.
        let may_have_restarted =
            |it: &Angle| it.is_driven || has_missed || cx.now.since(it.at) >= SHORTEST_RESTART;
        if before.filter(may_have_restarted).is_some_and(|it| (radians - it.radians).abs() > PI) {
            self.leapt_at = Some(cx.now);
        }
        if is_driven && before.is_some_and(|it| it.is_driven) {
            // A driven motor may go that far. If it has restarted, its state soon shows that.
            self.leapt_at.take_if(|at| cx.now.since(*at) >= RESTART_SHOWS_WITHIN);
        } else if self.leapt_at.take().is_some() {
            pose.lose();
            if is_armed && pose.is_lost() {
                self.take_restart(cx);
            }
        }
    }

    pub fn take_restart(&mut self, cx: &mut Context) {
        self.controller.disarm(cx, StopReason::Restarted);
        self.joint.interrupt(cx, &self.controller);
    }

    fn judge(&mut self, cx: &mut Context, measured: Mode) {
        let Ok((drive, joint)) = self.drive() else { return };
        if measured == Mode::Position && !drive.locate(cx.now, joint) {
            return self.give_up(cx, Notice::PositionUnclear);
        }
        match drive.judge(cx.now, measured, joint) {
            Judgement::Sound => {}
            Judgement::TargetRepeated => self.notify(cx, Notice::TargetRepeated),
            Judgement::MustStop(reason) => self.controller.disarm(cx, reason),
        }
    }
}

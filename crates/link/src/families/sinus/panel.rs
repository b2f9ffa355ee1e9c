//! The control panel in physical units, and the rules that protect a turning motor.

use motorbench_protocol::sinus::{ControlPanel, Level, Ramp};
use serde::{Deserialize, Serialize};

use crate::run::Channel;
use crate::{Limit, Refusal};

/// What a full setpoint means: rpm and A, or 100 % where the limits are not reported.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct PanelScale {
    pub speed: f64,
    pub motor_current: f64,
    pub regen_current: f64,
    pub in_percent: bool,
}

impl PanelScale {
    pub fn channel(self) -> Channel {
        if self.in_percent { Channel::SpeedShare } else { Channel::Speed }
    }
}

/// One of the control panel's switches, and its new position.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Switch {
    Run(bool),
    Reverse(bool),
    Brake(bool),
    /// The user has confirmed braking a motor that is stopped but still turns.
    BrakeWhileTurning,
}

/// Speed and currents are in the units of the [`PanelScale`].
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct PanelState {
    pub scale: PanelScale,
    pub speed: f64,
    pub motor_current: f64,
    pub regen_current: f64,
    pub acceleration: Ramp,
    pub deceleration: Ramp,
    pub running: bool,
    pub reverse: bool,
    pub brake: bool,
}

impl PanelState {
    pub(super) fn new(panel: ControlPanel, scale: PanelScale) -> Self {
        Self {
            scale,
            speed: panel.speed.share_of(scale.speed),
            motor_current: panel.motor_current.share_of(scale.motor_current),
            regen_current: panel.regen_current.share_of(scale.regen_current),
            acceleration: panel.acceleration,
            deceleration: panel.deceleration,
            running: panel.running,
            reverse: panel.reverse,
            brake: panel.parking_brake,
        }
    }
}

/// What is known of the shaft.
#[derive(Clone, Copy)]
pub(super) struct Rotation {
    pub turning: bool,
    /// The shaft has stood still since the panel took over, so it can only turn the panel's way.
    pub has_rested: bool,
}

/// A quarter of the currents, and gentle ramps.
pub(super) fn cautious() -> ControlPanel {
    let quarter = Level::new(256).unwrap_or(Level::MIN);
    let gentle = Ramp::new(32).unwrap_or(Ramp::MIN);
    ControlPanel {
        running: false,
        reverse: false,
        parking_brake: false,
        speed: Level::MIN,
        motor_current: quarter,
        regen_current: quarter,
        acceleration: gentle,
        deceleration: gentle,
    }
}

/// A stop keeps the brake as it is: it may be holding a load.
pub(super) fn at_rest(panel: ControlPanel) -> ControlPanel {
    ControlPanel { running: false, speed: Level::MIN, ..panel }
}

pub(super) fn limit(
    panel: &mut ControlPanel,
    limit: Limit,
    scale: PanelScale,
) -> Result<(), Refusal> {
    match limit {
        Limit::MotorCurrent(current) => {
            panel.motor_current = Level::of_limit(current, scale.motor_current)?
        }
        Limit::RegenCurrent(current) => {
            panel.regen_current = Level::of_limit(current, scale.regen_current)?
        }
        Limit::Acceleration(ramp) => panel.acceleration = Ramp::nearest(ramp)?,
        Limit::Deceleration(ramp) => panel.deceleration = Ramp::nearest(ramp)?,
        _ => return Err(Refusal::Unsupported),
    }
    Ok(())
}

impl Switch {
    pub(super) fn apply(self, panel: &mut ControlPanel, shaft: Rotation) -> Result<(), Refusal> {
        let in_motion = panel.running || shaft.turning;
        match self {
            Self::Run(true) if panel.parking_brake => return Err(Refusal::BrakeIsOn),
            Self::Run(true) if !shaft.has_rested => return Err(Refusal::StillTurning),
            Self::Run(running) => panel.running = running,
            Self::Reverse(reverse) if in_motion && reverse != panel.reverse => {
                return Err(Refusal::StillTurning);
            }
            Self::Reverse(reverse) => panel.reverse = reverse,
            Self::Brake(true) if in_motion => return Err(Refusal::StillTurning),
            Self::Brake(brake) => panel.parking_brake = brake,
            Self::BrakeWhileTurning if panel.running => return Err(Refusal::StillTurning),
            Self::BrakeWhileTurning => panel.parking_brake = true,
        }
        Ok(())
    }
}

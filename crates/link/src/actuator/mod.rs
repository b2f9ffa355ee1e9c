//! What all robot joints share: limits, zero, holding, following and stopping.
//!
//! A family keeps a `Joint` for each driver and feeds it with readings. While that driver is armed,
//! a `Motion` says which move is owed, and judges whether the shaft makes it. The family turns
//! moves into frames.

mod following;
mod joint;
mod limits;
mod mode;
mod motion;
mod pose;
mod shaft;

pub use crate::gear::GearRatio;
pub use crate::placement::{Bearing, Count, Placement, Reckoning, Zero};
pub(crate) use joint::Joint;
pub use joint::{Driving, JointState};
pub use limits::{Limits, Ratings};
pub use mode::Mode;
pub(crate) use motion::{Judgement, Motion, Move};
pub use pose::Notice;
pub(crate) use pose::{Pose, Proof};
pub(crate) use shaft::{POSITION_TOLERANCE, STANDSTILL_RPM};

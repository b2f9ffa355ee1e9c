//! Test runs: plans of setpoints that armed controllers follow.

mod channel;
mod condition;
mod demand;
mod ending;
mod plan;

pub use channel::{Channel, Reach};
pub use condition::Condition;
pub use demand::Demand;
pub(crate) use demand::directed;
pub use ending::EndReason;
pub(crate) use ending::Shortfall;
pub use plan::{Flaw, Plan, PlanError, Point};

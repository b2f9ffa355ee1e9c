//! What lies between the port and the controllers. It carries bytes or whole CAN frames, and knows
//! no family.

mod codec;
mod tuner;
mod via;

pub(crate) use codec::{CanCodec, CanLine};
pub(crate) use tuner::Tuner;
pub use via::Via;

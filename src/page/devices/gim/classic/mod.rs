//! What only the drivers with the maker's own protocol have.

mod notes;
mod polling;
mod service;
mod tuning;

pub use notes::Notes;
pub use polling::Polling;
pub use service::Service;
pub use tuning::Gains;

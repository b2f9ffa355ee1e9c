//! The live view: a [`Sharer`] passes a recording's chunks to any number of [`Viewer`]s.
//!
//! This crate has no I/O, no clock and no cipher. Its caller connects a [`Client`] to a WebSocket,
//! seals what a peer wants to send as [`envelope`] describes, and opens what arrives. Times count
//! from any fixed moment. `docs/developers/live-protocol.md` describes the protocol.
//!
//! ```
//! use std::time::Duration;
//!
//! use motorbench_live::envelope::{Header, PeerId};
//! use motorbench_live::{Sharer, Viewer};
//!
//! let customer = PeerId([1; 16]);
//! let engineer = PeerId([2; 16]);
//! let mut sharer = Sharer::new(customer);
//! let mut viewer = Viewer::new(engineer);
//! let now = Duration::ZERO;
//! for counter in 0..2 {
//!     let hello = viewer.poll_message(now).unwrap();
//!     sharer.handle_message(now, Header { sender: engineer, counter }, &hello);
//!     let answer = sharer.poll_message(now).unwrap();
//!     viewer.handle_message(now, Header { sender: customer, counter }, &answer);
//! }
//! assert_eq!(sharer.viewers(now), 1);
//! ```

mod backlog;
mod budget;
mod client;
pub mod envelope;
mod message;
mod parts;
mod relay;
mod secret;
mod sharer;
mod splice;
mod viewer;

pub use backlog::{EARLIER_BYTES, HISTORY};
pub use client::{Client, RelayState, SocketAction};
pub use relay::{Relay, RelayError};
pub use secret::Secret;
pub use sharer::{MOST_VIEWERS, Sharer};
pub use viewer::{LONGEST_PAUSE, Reception, Viewer};

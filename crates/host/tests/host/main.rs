//! The public API against the simulators, through real pseudo-terminals.
#![cfg(all(test, unix))]

mod bench;
mod connecting;
mod driving;
mod stopping;

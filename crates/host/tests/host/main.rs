//! The public API against the simulators, through real pseudo-terminals.
#![cfg(test)]
#![cfg(unix)]

mod bench;
mod connecting;
mod driving;
mod joints;
mod stopping;

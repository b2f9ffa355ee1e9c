//! The supervisor against the simulators, in virtual time.
#![cfg(test)]

mod clock;
mod detection;
mod geared;
mod gim;
mod guards;
mod idle;
mod joints;
mod keepalive_gap;
mod recovery;
mod rig;
mod runs;
mod safety;
mod slr;
mod sls;
mod soak;
mod spc2200;
mod stalled_port;
mod throttle;

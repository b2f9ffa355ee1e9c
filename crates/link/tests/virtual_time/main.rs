//! The bench against the simulators, in virtual time.
#![cfg(test)]

mod detection;
mod gim;
mod recovery;
mod rig;
mod safety;
mod slr;
mod sls;
mod soak;
mod spc2200;

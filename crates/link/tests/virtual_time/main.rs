//! The bench against the simulators, in virtual time.
#![cfg(test)]

mod rig;
mod safety;
mod sls;

//! The bench against the simulators, in virtual time.
#![cfg(test)]

mod gim;
mod rig;
mod safety;
mod slr;
mod sls;
mod spc2200;

//! The GIM buses, by the bytes that a host sees. The literal frames are from the makers' manuals.

mod adapters;
mod gdz_can;
mod gdz_rs485;
mod host;
mod mixed;
mod odrive;
mod odrive_releases;
mod random;

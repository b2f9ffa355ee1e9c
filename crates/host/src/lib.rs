//! Monitors and drives a motor controller on a native serial port, under the same safety rules as
//! the Motorbench page.
//!
//! A [`Connection`] runs `motorbench-link` on a thread of its own, so polls and keepalives do not
//! depend on your program's timing. Only an [`Armed`] handle has setpoints. Dropping it stops the
//! motor and waits for the confirmation, also in a panic.
//!
//! ```
//! use std::time::Duration;
//!
//! use motorbench_host::{Channel, Connection, Reading};
//!
//! // For hardware: Connection::detect("/dev/ttyUSB0")?
//! let mut connection = Connection::demo("device=gim".parse()?)?;
//! println!("{} V", connection.read(Reading::Voltage)?);
//!
//! let mut motor = connection.arm(Channel::Speed)?;
//! motor.set(30.0)?;
//! motor.wait(Duration::from_secs(1))?;
//! assert!(motor.read(Reading::Speed)? > 20.0);
//! motor.stop()?;
//! # Ok::<(), motorbench_host::Error>(())
//! ```
//!
//! Destructors do not run when a signal or [`std::process::exit`] ends a program. Let your signal
//! handler raise [`Options::interrupt`], and give the options a [`Backstop`]. **Without one, a GIM
//! keeps turning after SIGKILL.**

#![warn(missing_docs)]

mod abort;
mod adapter;
mod archive;
mod armed;
mod backstop;
mod bus;
mod configuration;
mod connection;
mod diagnosis;
mod engine;
mod error;
mod event;
#[cfg(target_os = "linux")]
mod exclusive;
mod joint;
mod options;
mod ports;
mod shared;
#[cfg(target_os = "linux")]
mod socketcan;
mod stopping;
#[cfg(unix)]
mod unix;
#[cfg(windows)]
mod windows;
mod wire;
mod wording;

pub use armed::Armed;
pub use backstop::Backstop;
pub use connection::Connection;
pub use error::{Alarm, Error, ErrorKind};
pub use event::Event;
pub use motorbench_backup::setup;
pub use motorbench_link as link;
pub use motorbench_link::run::{Channel, Plan, Point};
pub use motorbench_link::{Bound, Family, Guard, Limit, Preview, Reading};
pub use motorbench_runs::Outcome;
pub use options::Options;
pub use ports::{Port, ports};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

//! A second process that stops the motor if the program is killed.
//!
//! The program sends it a [`Briefing`] through a pipe, and then holds that pipe open. However the
//! program ends, the system closes the pipe, and the backstop makes the stop.
//!
//! The backstop has the program's own open port. So no other program can take the port in between,
//! and no adapter restarts because it is opened again.

mod process;
mod standby;
#[cfg(unix)]
#[path = "unix.rs"]
mod system;
#[cfg(windows)]
#[path = "windows.rs"]
mod system;

use std::ffi::OsString;
use std::io;
use std::path::PathBuf;

use motorbench_link::{Handover, Profile};
use motorbench_text::Language;
pub(crate) use process::BackstopProcess;
use serde::{Deserialize, Serialize};

use crate::adapter::Adapter;

/// What the backstop is called among the processes, and the argument that makes a program into one.
/// It lacks the word "motorbench", so that killing the command by its name spares it.
const NAME: &str = "motor-backstop";
/// The line with which the backstop says that it would make the stop from now on.
pub(crate) const READY: &str = concat!("motor-backstop ", env!("CARGO_PKG_VERSION"), " is ready");

/// All that the backstop needs for a stop.
#[derive(Serialize, Deserialize)]
struct Briefing {
    port: system::PortTicket,
    adapter: Option<Adapter>,
    profile: Profile,
    handover: Handover,
    language: Language,
}

/// What the program may send after the briefing, each as one byte.
#[repr(u8)]
enum Order {
    /// The adapter is unplugged. A port that stayed open might keep it from coming back.
    ClosePort = b'C',
    /// No stop is needed any more.
    Dismiss = b'D',
}

/// How to start a second process that stops a GIM or an SPC2200 if your program is killed, crashes
/// or exits while the motor is armed. Put it into [`Options::backstop`](crate::Options::backstop).
///
/// The process is started by [`arm`](crate::Connection::arm), which fails if it does not get ready.
/// It ends when the stop is confirmed. If it is ended earlier, the motor is stopped.
///
/// An SLS or SLR needs none, because it obeys its receiver 0.3 s after the program's last frame.
#[derive(Clone, Debug)]
pub struct Backstop {
    /// `None` is this program.
    program: Option<PathBuf>,
    arguments: Vec<OsString>,
}

impl Backstop {
    /// Lets your own program be the backstop. **Call it first in `main`:** the second process runs
    /// your program up to this call, and never returns from it.
    pub fn this_program() -> Self {
        let argument = OsString::from(format!("--{NAME}"));
        if std::env::args_os().skip(1).eq([argument.clone()]) {
            Self::serve();
        }
        Self { program: None, arguments: vec![argument] }
    }

    /// For a library or an interpreter that does not own `main`. The program has to call
    /// [`serve`](Self::serve) of the same version of this crate, and must not read standard input.
    pub fn other_program(
        program: impl Into<PathBuf>,
        arguments: impl IntoIterator<Item: Into<OsString>>,
    ) -> Self {
        let arguments = arguments.into_iter().map(Into::into).collect();
        Self { program: Some(program.into()), arguments }
    }

    /// Does the backstop's work in the second process, and then ends that process.
    pub fn serve() -> ! {
        std::process::exit(if standby::serve().is_ok() { 0 } else { 1 })
    }

    fn command(&self) -> io::Result<std::process::Command> {
        let mut command = match &self.program {
            Some(program) => std::process::Command::new(program),
            None => system::this_program()?,
        };
        command.args(&self.arguments);
        Ok(command)
    }
}

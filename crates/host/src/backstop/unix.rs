//! What the backstop needs from Linux and macOS.
#![expect(unsafe_code, reason = "the standard library cannot hand a descriptor to a child")]

use std::fs::File;
use std::io::{self, IsTerminal, Write};
use std::os::fd::{AsFd, AsRawFd, FromRawFd, RawFd};
use std::os::unix::process::{CommandExt, parent_id};
use std::process::{Child, Command};

use libc::{SIGHUP, SIGINT, SIGPIPE, SIGQUIT, SIGTERM, SIGTSTP};
use serde::{Deserialize, Serialize};

use super::NAME;
use crate::wire::PortHandle;

pub(super) fn this_program() -> io::Result<Command> {
    // This path still works after an update has replaced the program's file.
    let path =
        if cfg!(target_os = "linux") { "/proc/self/exe".into() } else { std::env::current_exe()? };
    let mut command = Command::new(path);
    command.arg0(NAME);
    Ok(command)
}

/// A socket counts as one, because some programs read their children through that.
pub(super) fn is_stderr_a_pipe() -> bool {
    let stderr = io::stderr().as_fd().try_clone_to_owned().map(File::from);
    let is_file = stderr.and_then(|file| file.metadata()).is_ok_and(|found| found.is_file());
    !is_file && !io::stderr().is_terminal()
}

fn set_descriptor_flags(descriptor: RawFd, flags: libc::c_int) -> io::Result<()> {
    // SAFETY: this request takes one int, and fails for a descriptor that is not open.
    let is_set = unsafe { libc::fcntl(descriptor, libc::F_SETFD, flags) } != -1;
    if is_set { Ok(()) } else { Err(io::Error::last_os_error()) }
}

/// Those beyond the three standard streams. A shell may have left pipes among them.
fn other_descriptors() -> Vec<RawFd> {
    let entries = std::fs::read_dir("/dev/fd").into_iter().flatten().flatten();
    let descriptors = entries.filter_map(|entry| entry.file_name().to_str()?.parse().ok());
    descriptors.filter(|descriptor| *descriptor > libc::STDERR_FILENO).collect()
}

/// The child inherits the port and nothing else. No child of another thread gets the port.
pub(super) fn spawn(mut command: Command, port: &PortHandle) -> io::Result<Child> {
    let port = port.as_raw_fd();
    let others = other_descriptors();
    let keep_only_port = move || {
        others.iter().for_each(|other| _ = set_descriptor_flags(*other, libc::FD_CLOEXEC));
        set_descriptor_flags(port, 0)
    };
    // SAFETY: the closure calls only `fcntl`, which is allowed between fork and exec.
    unsafe { command.pre_exec(keep_only_port) }.spawn()
}

/// The number under which the backstop has inherited the port.
#[derive(Serialize, Deserialize)]
pub(super) struct PortTicket(RawFd);

impl PortTicket {
    pub fn of(port: &PortHandle) -> Self {
        Self(port.as_raw_fd())
    }

    pub fn claim(&self) -> io::Result<PortHandle> {
        set_descriptor_flags(self.0, libc::FD_CLOEXEC)?;
        // SAFETY: the descriptor is open, and nothing else in this process knows of it.
        Ok(unsafe { PortHandle::from_raw_fd(self.0) })
    }
}

/// Leaves the program's process group and terminal, and ignores what asks all processes to end.
pub(super) fn detach() {
    // SAFETY: neither call takes a pointer.
    unsafe {
        libc::setsid();
        for signal in [SIGHUP, SIGINT, SIGPIPE, SIGQUIT, SIGTERM, SIGTSTP] {
            libc::signal(signal, libc::SIG_IGN);
        }
    }
    #[cfg(target_os = "linux")]
    let _ = std::fs::write("/proc/self/comm", NAME);
}

/// A program that forks, as Python's `multiprocessing` does, leaves the pipe to the backstop open
/// in its children. Its end then shows only in that the backstop gets another parent.
pub(super) struct Parent(u32);

impl Parent {
    pub fn find() -> Self {
        Self(parent_id())
    }

    pub fn is_alive(&self) -> bool {
        parent_id() == self.0
    }
}

/// The program's terminal, if standard error goes elsewhere.
pub(super) struct Screen(Option<File>);

impl Screen {
    /// Call it before [`detach`].
    pub fn find() -> Self {
        let terminal = File::options().write(true).open("/dev/tty").ok();
        Self(terminal.filter(|_| !io::stderr().is_terminal()))
    }

    pub fn write(&self, text: &str) {
        if let Some(mut terminal) = self.0.as_ref() {
            _ = terminal.write_all(text.as_bytes());
        }
    }

    /// The terminal is in view already.
    pub fn demand_attention(&self) {}

    /// The terminal keeps what it shows.
    pub fn linger(&self) {}
}

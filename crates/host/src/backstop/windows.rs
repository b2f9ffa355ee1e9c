//! What the backstop needs from Windows.
#![expect(unsafe_code, reason = "the standard library cannot hand a handle to a child")]

use std::fs::File;
use std::io::{self, Write};
use std::os::windows::io::{AsRawHandle, FromRawHandle, OwnedHandle};
use std::os::windows::process::CommandExt;
use std::process::{Child, Command};
use std::sync::OnceLock;
use std::time::Duration;

use serde::{Deserialize, Serialize};
use windows_sys::Win32::Foundation::{
    DUPLICATE_SAME_ACCESS, DuplicateHandle, HANDLE, HANDLE_FLAG_INHERIT, SetHandleInformation,
};
use windows_sys::Win32::Storage::FileSystem::{FILE_TYPE_PIPE, GetFileType};
use windows_sys::Win32::System::Console::{AllocConsole, FreeConsole, SetConsoleOutputCP};
use windows_sys::Win32::System::Threading::{
    CREATE_BREAKAWAY_FROM_JOB, CREATE_NEW_PROCESS_GROUP, CREATE_NO_WINDOW, GetCurrentProcess,
    OpenProcess, PROCESS_DUP_HANDLE,
};

use crate::wire::PortHandle;

const UTF_8: u32 = 65001;
/// For how long the alarm's window stays, unless the user closes it.
const ALARM_TIME: Duration = Duration::from_secs(3600);

pub(super) fn this_program() -> io::Result<Command> {
    Ok(Command::new(std::env::current_exe()?))
}

pub(super) fn is_stderr_a_pipe() -> bool {
    // SAFETY: the call only looks the handle up.
    unsafe { GetFileType(io::stderr().as_raw_handle()) == FILE_TYPE_PIPE }
}

/// The child gets a hidden console of its own, so Ctrl-C and a closed console do not reach it.
pub(super) fn spawn(mut command: Command, _: &PortHandle) -> io::Result<Child> {
    // Every child would inherit the shell's pipes. One that is meant to have them gets copies.
    for stream in
        [io::stdin().as_raw_handle(), io::stdout().as_raw_handle(), io::stderr().as_raw_handle()]
    {
        // SAFETY: the call only changes a flag, and fails for a handle that is not open.
        unsafe { SetHandleInformation(stream, HANDLE_FLAG_INHERIT, 0) };
    }
    let apart = CREATE_NO_WINDOW | CREATE_NEW_PROCESS_GROUP;
    // A job may end all its processes together. Not every job lets one leave.
    let outside_job = command.creation_flags(apart | CREATE_BREAKAWAY_FROM_JOB).spawn();
    outside_job.or_else(|_| command.creation_flags(apart).spawn())
}

/// Where the backstop can copy the port from. That also works through a launcher, such as that of
/// Python's virtual environments.
#[derive(Serialize, Deserialize)]
pub(super) struct PortTicket {
    process: u32,
    handle: usize,
}

impl PortTicket {
    pub fn of(port: &PortHandle) -> Self {
        Self { process: std::process::id(), handle: port.as_raw_handle() as usize }
    }

    pub fn claim(&self) -> io::Result<PortHandle> {
        // SAFETY: each handle that these calls return is checked, and gets exactly one owner.
        unsafe {
            let program = OpenProcess(PROCESS_DUP_HANDLE, 0, self.process);
            if program.is_null() {
                return Err(io::Error::last_os_error());
            }
            let program = OwnedHandle::from_raw_handle(program);
            let mut port: HANDLE = std::ptr::null_mut();
            let is_copied = DuplicateHandle(
                program.as_raw_handle(),
                self.handle as HANDLE,
                GetCurrentProcess(),
                &raw mut port,
                0,
                0,
                DUPLICATE_SAME_ACCESS,
            ) != 0;
            if is_copied {
                Ok(PortHandle::from_raw_handle(port))
            } else {
                Err(io::Error::last_os_error())
            }
        }
    }
}

/// Leaves the hidden console, so that the alarm can open one that is seen.
pub(super) fn detach() {
    // SAFETY: the call takes nothing.
    unsafe { FreeConsole() };
}

/// Windows has no fork, so the pipe to the backstop always closes with the program.
pub(super) struct Parent;

impl Parent {
    pub fn find() -> Self {
        Self
    }

    pub fn is_alive(&self) -> bool {
        true
    }
}

/// A console window of the backstop's own, which only the alarm opens.
pub(super) struct Screen(OnceLock<File>);

impl Screen {
    pub fn find() -> Self {
        Self(OnceLock::new())
    }

    pub fn write(&self, text: &str) {
        if let Some(mut window) = self.0.get() {
            _ = window.write_all(text.as_bytes());
        }
    }

    pub fn demand_attention(&self) {
        // SAFETY: neither call takes a pointer.
        unsafe {
            AllocConsole();
            SetConsoleOutputCP(UTF_8);
        }
        if let Ok(window) = File::options().write(true).open("CONOUT$") {
            _ = self.0.set(window);
        }
    }

    /// The window closes with the process.
    pub fn linger(&self) {
        if self.0.get().is_some() {
            std::thread::sleep(ALARM_TIME);
        }
    }
}

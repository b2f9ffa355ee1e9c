//! Ctrl-C, Ctrl-Break, and the closing of the console.

use std::io;
use std::time::Duration;

use windows_sys::Win32::System::Console::SetConsoleCtrlHandler;
use windows_sys::core::BOOL;

use super::{BY_SIGNAL, Stakes, raise};

/// As SIGINT is numbered elsewhere.
const INTERRUPTED: usize = BY_SIGNAL + 2;

/// It has a thread of its own. When a console is closed, Windows ends the process as soon as this
/// returns, so it leaves that to the main thread.
extern "system" fn on_event(_: u32) -> BOOL {
    raise(INTERRUPTED);
    std::thread::sleep(Duration::from_secs(60));
    1
}

#[expect(unsafe_code, reason = "the usual crates return from the handler before a stop is made")]
pub fn listen(_: Stakes) -> io::Result<()> {
    // SAFETY: the handler is a function of the right type, and lives as long as the process.
    let is_set = unsafe { SetConsoleCtrlHandler(Some(on_event), 1) } != 0;
    if is_set { Ok(()) } else { Err(io::Error::last_os_error()) }
}

/// Windows has no signal to pass on.
pub fn pass_on(_: usize) {}

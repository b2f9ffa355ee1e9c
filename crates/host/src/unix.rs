//! Opening a port on Linux and macOS, and sharing it with the backstop.
#![expect(unsafe_code, reason = "a port gives only its raw descriptor")]

use std::io::{self, IsTerminal};
use std::os::fd::{AsRawFd, BorrowedFd, FromRawFd, IntoRawFd, OwnedFd};

use serialport::{Result, SerialPortBuilder, TTYPort};

pub(crate) type NativePort = TTYPort;
pub(crate) type PortHandle = OwnedFd;

#[cfg_attr(not(target_os = "linux"), expect(unused_variables))]
pub(crate) fn open(path: &str, builder: SerialPortBuilder) -> Result<NativePort> {
    // It stays open meanwhile, because closing it would pulse DTR.
    #[cfg(target_os = "linux")]
    let _checked = crate::exclusive::check(path)?;
    let port = builder.open_native()?;
    // A program that opened the port earlier can take a reply between our poll and our read. A read
    // that blocked would then wait for ever, and no stop would be sent.
    // SAFETY: the descriptor is open, and this request takes one int.
    if unsafe { libc::fcntl(port.as_raw_fd(), libc::F_SETFL, libc::O_NONBLOCK) } != 0 {
        return Err(io::Error::last_os_error().into());
    }
    Ok(port)
}

pub(crate) fn duplicate(port: &NativePort) -> io::Result<PortHandle> {
    // SAFETY: the port stays open during the call.
    unsafe { BorrowedFd::borrow_raw(port.as_raw_fd()) }.try_clone_to_owned()
}

/// `None` if the adapter is gone, at which `serialport` would panic on macOS.
pub(crate) fn adopt(handle: PortHandle) -> Option<NativePort> {
    // SAFETY: the port becomes the descriptor's only owner.
    handle.is_terminal().then(|| unsafe { NativePort::from_raw_fd(handle.into_raw_fd()) })
}

//! What `serialport` leaves open when another program has the same port.

use std::io;
use std::os::fd::AsRawFd;

use serialport::{Result, SerialPort, SerialPortBuilder};

#[expect(unsafe_code, reason = "a port gives only its raw descriptor")]
#[cfg_attr(not(target_os = "linux"), expect(unused_variables))]
pub(crate) fn open(path: &str, builder: SerialPortBuilder) -> Result<Box<dyn SerialPort>> {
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
    Ok(Box::new(port))
}

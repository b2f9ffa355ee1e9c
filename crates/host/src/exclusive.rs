//! Chrome marks its port as exclusive, but Linux lets root in anyway. A program that is started with
//! `sudo` would then talk into the page's frames, and change its baud rate.

use std::fs::{self, File};
use std::os::fd::AsRawFd;
use std::os::unix::fs::OpenOptionsExt;

use serialport::{Error, ErrorKind};

/// Fails as opening does for any other user. Why a port cannot be opened at all is left to that.
pub(crate) fn check(path: &str) -> Result<Option<File>, Error> {
    // A pseudo-terminal keeps the mark after its program has been killed.
    let is_real = fs::canonicalize(path).is_ok_and(|path| !path.starts_with("/dev/pts"));
    match is_real.then(|| open(path)).flatten() {
        Some(port) if is_marked(&port) => Err(Error::new(ErrorKind::NoDevice, "busy")),
        port => Ok(port),
    }
}

fn open(path: &str) -> Option<File> {
    File::options().read(true).custom_flags(libc::O_NOCTTY | libc::O_NONBLOCK).open(path).ok()
}

#[expect(unsafe_code, reason = "no crate wraps this request")]
fn is_marked(port: &File) -> bool {
    let mut mark: libc::c_int = 0;
    // SAFETY: the file is open, and this request writes one int.
    unsafe { libc::ioctl(port.as_raw_fd(), libc::TIOCGEXCL, &raw mut mark) == 0 && mark != 0 }
}

#[cfg(test)]
mod tests {
    use serialport::{SerialPort, TTYPort};

    use super::*;

    #[test]
    fn the_mark_of_another_program_is_seen() {
        let (_wire, mut other) = TTYPort::pair().expect("a pseudo-terminal");
        let ours = other.name().and_then(|path| open(&path)).expect("its far end");
        for is_exclusive in [false, true, false] {
            other.set_exclusive(is_exclusive).expect("a terminal");
            assert_eq!(is_marked(&ours), is_exclusive);
        }
    }
}

//! A CAN interface of Linux, such as `can0`. The link speaks lines of SLCAN to it, so that a recording
//! reads like any other.

use std::io::{self, ErrorKind};
use std::os::fd::{AsFd, OwnedFd};
use std::time::{Duration, Instant};

use motorbench_protocol::can::{self, ExtendedId, Id, Received, StandardId, slcan};
use socketcan::{CanFrame, CanSocket, EmbeddedFrame, Socket};

use crate::Error;
use crate::wire::{PortHandle, Wire};

pub(crate) struct CanInterface {
    socket: CanSocket,
    decoder: slcan::Decoder,
    /// For how long a frame waits for room in the interface's queue.
    patience: Duration,
    /// The last frame has waited in vain, so the next ones do not wait.
    is_stalled: bool,
}

/// The usual queue holds ten frames, and a bus of joints gets more than that at once.
const WRITE_PATIENCE: Duration = Duration::from_millis(25);
/// Nothing tells a socket when the queue has room again.
const RETRY_INTERVAL: Duration = Duration::from_micros(200);

/// The frame of a line that the link has written.
fn to_socket(frame: can::CanFrame) -> Option<CanFrame> {
    let id = match frame.id() {
        Id::Standard(id) => socketcan::Id::Standard(socketcan::StandardId::new(id.get())?),
        Id::Extended(id) => socketcan::Id::Extended(socketcan::ExtendedId::new(id.get())?),
    };
    match frame.data() {
        Some(data) => CanFrame::new(id, data),
        None => CanFrame::new_remote(id, frame.length().into()),
    }
}

fn from_socket(frame: CanFrame) -> Option<can::CanFrame> {
    let id = match frame.id() {
        socketcan::Id::Standard(id) => Id::Standard(StandardId::new(id.as_raw()).ok()?),
        socketcan::Id::Extended(id) => Id::Extended(ExtendedId::new(id.as_raw()).ok()?),
    };
    match frame {
        CanFrame::Data(frame) => can::CanFrame::new(id, frame.data()),
        CanFrame::Remote(frame) => can::CanFrame::remote(id, frame.dlc() as u8),
        CanFrame::Error(_) => None,
    }
}

/// While nothing acknowledges its frames, the interface's queue fills up. A frame is then lost, as one
/// on the wire can be.
fn is_passing(error: &io::Error) -> bool {
    matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::TimedOut | ErrorKind::Interrupted)
        || error.raw_os_error() == Some(libc::ENOBUFS)
}

impl CanInterface {
    pub fn open(name: &str) -> Result<Self, Error> {
        let opened = CanSocket::open(name).and_then(|socket| {
            // Binding succeeds for an interface that is down, and leaves that as the socket's error.
            socket.as_raw_socket().take_error()?.map_or(Ok(()), Err)?;
            Self::adopt(socket.as_fd().try_clone_to_owned()?)
        });
        opened.map_err(|error| match error.raw_os_error() {
            Some(libc::ENODEV) => Error::InterfaceMissing(name.into()),
            Some(libc::ENETDOWN) => Error::InterfaceDown(name.into()),
            _ => Error::PortUnusable { path: name.into(), reason: error.to_string() },
        })
    }

    /// Takes over a socket, without the replies that still wait in it.
    pub fn adopt(handle: OwnedFd) -> io::Result<Self> {
        let socket = CanSocket::from(handle);
        socket.set_nonblocking(true)?;
        while socket.read_frame().is_ok() {}
        Ok(Self {
            socket,
            decoder: slcan::Decoder::default(),
            patience: WRITE_PATIENCE,
            is_stalled: false,
        })
    }
}

impl Wire for CanInterface {
    fn read(&mut self, buffer: &mut [u8], patience: Duration) -> io::Result<usize> {
        // The wait counts whole milliseconds, and would not wait at all for less.
        let mut patience = patience.max(Duration::from_millis(1));
        let mut length = 0;
        while length + slcan::LONGEST_LINE <= buffer.len() {
            let frame = match self.socket.read_frame_timeout(std::mem::take(&mut patience)) {
                Err(error) if is_passing(&error) => break,
                frame => frame?,
            };
            if let Some(line) = from_socket(frame).map(slcan::encode) {
                buffer[length..][..line.len()].copy_from_slice(&line);
                length += line.len();
            }
        }
        Ok(length)
    }

    fn write(&mut self, line: &[u8]) -> io::Result<()> {
        let Some(Received::Frame(frame)) = line.iter().find_map(|byte| self.decoder.push(*byte))
        else {
            return Ok(());
        };
        let Some(frame) = to_socket(frame) else { return Ok(()) };
        let began = Instant::now();
        loop {
            match self.socket.write_frame(&frame) {
                Err(error) if is_passing(&error) => {}
                outcome => {
                    self.is_stalled = false;
                    return outcome;
                }
            }
            self.is_stalled |= began.elapsed() >= self.patience;
            if self.is_stalled {
                return Ok(());
            }
            std::thread::sleep(RETRY_INTERVAL);
        }
    }

    /// Only the system's administrator can empty an interface's queue.
    fn discard(&mut self) -> io::Result<()> {
        Ok(())
    }

    fn set_baud_rate(&mut self, _: u32) -> io::Result<()> {
        Ok(())
    }

    fn duplicate(&self) -> Option<io::Result<PortHandle>> {
        Some(self.socket.as_fd().try_clone_to_owned())
    }
}

/// Not every kernel has CAN sockets, so a pair of Unix sockets stands in for one.
#[cfg(test)]
mod tests {
    use std::os::unix::net::UnixDatagram;

    use super::*;

    /// Linux's `struct can_frame`: the ID with its flags, the length, padding, and the data.
    fn raw(id: u32, length: u8, data: &[u8]) -> Vec<u8> {
        let mut frame = [&id.to_ne_bytes()[..], &[length, 0, 0, 0], data].concat();
        frame.resize(16, 0);
        frame
    }

    fn pair() -> (CanInterface, UnixDatagram) {
        let (ours, bus) = UnixDatagram::pair().unwrap();
        bus.send(&raw(1, 1, &[0xEE])).unwrap();
        bus.set_nonblocking(true).unwrap();
        (CanInterface::adopt(ours.into()).unwrap(), bus)
    }

    #[test]
    fn lines_become_frames_and_an_adapters_set_up_nothing() {
        let (mut interface, bus) = pair();
        for line in ["S6\r", "t1015C110270000\r", "r0290\r"] {
            interface.write(line.as_bytes()).unwrap();
        }
        let mut buffer = [0; 32];
        let sent = std::iter::from_fn(|| {
            bus.recv(&mut buffer).ok().map(|length| buffer[..length].to_vec())
        });
        let expected = [raw(0x101, 5, &[0xC1, 0x10, 0x27, 0, 0]), raw(0x4000_0029, 0, &[])];
        assert_eq!(Vec::from_iter(sent), expected);
    }

    #[test]
    fn frames_become_lines_but_for_errors_and_those_from_before() {
        let (mut interface, bus) = pair();
        let error = raw(0x2000_0040, 8, &[0; 8]);
        for frame in [raw(1, 2, &[0xAF, 0]), error, raw(0x8200_0100, 1, &[7])] {
            bus.send(&frame).unwrap();
        }
        let mut buffer = [0; 256];
        let length = interface.read(&mut buffer, Duration::ZERO).unwrap();
        assert_eq!(&buffer[..length], b"t0012AF00\rT02000100107\r");
        assert_eq!(interface.read(&mut buffer, Duration::ZERO).unwrap(), 0);
    }

    #[test]
    fn a_burst_waits_for_room_in_a_queue_that_moves() {
        let (mut interface, bus) = pair();
        interface.patience = Duration::from_secs(60);
        let sender = std::thread::spawn(move || {
            (0..2000).for_each(|_| interface.write(b"t1011CF\r").unwrap())
        });
        std::thread::sleep(Duration::from_millis(100));
        bus.set_nonblocking(false).unwrap();
        bus.set_read_timeout(Some(Duration::from_secs(10))).unwrap();
        assert!((0..2000).all(|_| bus.recv(&mut [0; 32]).is_ok()));
        sender.join().unwrap();
    }

    #[test]
    fn a_full_queue_loses_frames_but_neither_blocks_nor_counts_as_unplugged() {
        let (mut interface, bus) = pair();
        assert!((0..5000).all(|_| interface.write(b"t1011CF\r").is_ok()));
        drop(bus);
        assert!(interface.write(b"t1011CF\r").is_err());
    }
}

//! Where the bytes go: to a serial port, a CAN interface or a simulator.

use std::io::{self, ErrorKind, Read, Write};
use std::time::{Duration, Instant};

use motorbench_link::{Profile, Via};
use motorbench_options::simulator;
use motorbench_sim::Simulator;
use serialport::{ClearBuffer, SerialPort};
pub(crate) use system::PortHandle;

use crate::Error;
#[cfg(target_os = "linux")]
use crate::socketcan::CanInterface;
#[cfg(unix)]
use crate::unix as system;
#[cfg(windows)]
use crate::windows as system;

/// An error from any of these means that the adapter is gone.
pub(crate) trait Wire: Send {
    /// Returns 0 if nothing has come within `patience`.
    fn read(&mut self, buffer: &mut [u8], patience: Duration) -> io::Result<usize>;
    fn write(&mut self, frame: &[u8]) -> io::Result<()>;
    /// Throws away what has been written but not sent.
    fn discard(&mut self) -> io::Result<()>;
    fn set_baud_rate(&mut self, baud_rate: u32) -> io::Result<()>;
    /// A second handle to the open port. A simulator has none.
    fn duplicate(&self) -> Option<io::Result<PortHandle>> {
        None
    }
}

#[cfg(target_os = "linux")]
pub(crate) fn open_interface(name: &str) -> Result<Box<dyn Wire>, Error> {
    Ok(Box::new(CanInterface::open(name)?))
}

#[cfg(not(target_os = "linux"))]
pub(crate) fn open_interface(name: &str) -> Result<Box<dyn Wire>, Error> {
    Err(Error::InterfaceMissing(name.into()))
}

/// Takes over another process's port. `None` if the adapter is gone.
pub(crate) fn adopt(handle: PortHandle, via: Via) -> Option<Box<dyn Wire>> {
    match via {
        #[cfg(target_os = "linux")]
        Via::SocketCan => Some(Box::new(CanInterface::adopt(handle).ok()?)),
        _ => Some(Box::new(Serial::adopt(handle)?)),
    }
}

pub(crate) struct Serial(system::NativePort);

impl Serial {
    /// A frame that a stalled port does not take within this time is lost, as one on the wire can
    /// be. The link notices the missing reply.
    const WRITE_PATIENCE: Duration = Duration::from_millis(25);

    pub fn open(path: &str, baud_rate: u32) -> serialport::Result<Self> {
        // Some adapters send nothing until DTR is set, as Chrome does.
        let builder = serialport::new(path, baud_rate).dtr_on_open(true);
        let port = system::open(path, builder)?;
        port.clear(ClearBuffer::All)?;
        Ok(Self(port))
    }

    /// It drops the setpoints and replies that still wait in the port.
    fn adopt(handle: PortHandle) -> Option<Self> {
        let port = system::adopt(handle)?;
        port.clear(ClearBuffer::All).ok()?;
        Some(Self(port))
    }
}

fn is_passing(error: &io::Error) -> bool {
    matches!(error.kind(), ErrorKind::TimedOut | ErrorKind::Interrupted | ErrorKind::WouldBlock)
}

impl Wire for Serial {
    fn read(&mut self, buffer: &mut [u8], patience: Duration) -> io::Result<usize> {
        // Other systems count whole milliseconds, and would not wait at all for less.
        let least = Duration::from_micros(if cfg!(target_os = "linux") { 50 } else { 1000 });
        self.0.set_timeout(patience.max(least))?;
        match self.0.read(buffer) {
            Ok(0) => Err(ErrorKind::UnexpectedEof.into()),
            Err(error) if is_passing(&error) => Ok(0),
            outcome => outcome,
        }
    }

    fn write(&mut self, frame: &[u8]) -> io::Result<()> {
        self.0.set_timeout(Self::WRITE_PATIENCE)?;
        match self.0.write_all(frame) {
            Err(error) if is_passing(&error) || error.kind() == ErrorKind::WriteZero => Ok(()),
            outcome => outcome,
        }
    }

    fn discard(&mut self) -> io::Result<()> {
        Ok(self.0.clear(ClearBuffer::Output)?)
    }

    fn set_baud_rate(&mut self, baud_rate: u32) -> io::Result<()> {
        self.0.set_baud_rate(baud_rate)?;
        Ok(self.0.clear(ClearBuffer::Input)?)
    }

    fn duplicate(&self) -> Option<io::Result<PortHandle>> {
        Some(system::duplicate(&self.0))
    }
}

impl Drop for Serial {
    /// Closing a stalled port would wait for half a minute, and might still play old frames out.
    fn drop(&mut self) {
        _ = self.discard();
    }
}

pub(crate) struct Demo {
    simulator: Simulator,
    started: Instant,
}

impl Demo {
    pub fn new(profile: &Profile) -> Self {
        Self {
            simulator: Simulator::new(simulator(profile), Duration::ZERO),
            started: Instant::now(),
        }
    }
}

impl Wire for Demo {
    fn read(&mut self, buffer: &mut [u8], patience: Duration) -> io::Result<usize> {
        let due = self.simulator.next_reply_at().unwrap_or(Duration::MAX);
        std::thread::sleep(due.saturating_sub(self.started.elapsed()).min(patience));
        let reply = self.simulator.poll_reply(self.started.elapsed()).unwrap_or_default();
        reply.as_slice().read(buffer)
    }

    fn write(&mut self, frame: &[u8]) -> io::Result<()> {
        self.simulator.receive(self.started.elapsed(), frame);
        Ok(())
    }

    fn discard(&mut self) -> io::Result<()> {
        Ok(())
    }

    fn set_baud_rate(&mut self, _: u32) -> io::Result<()> {
        Ok(())
    }
}

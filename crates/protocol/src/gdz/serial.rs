//! RS485: a start byte, a sequence number, the address, the command, the length, the data and a CRC.

use crc::{CRC_16_MODBUS, Crc};

use super::reply::{amperes, rpm, turns};
use super::{Address, Block, Measurement, Record, Reply, Request, Slope, Status, Target, Version};
use crate::Frame;
use crate::frame::field;

/// The rates that a driver can be set to, each with 8 data bits, no parity and 1 stop bit. The
/// first is that of a new driver.
pub const BAUD_RATES: [u32; 7] = [115_200, 921_600, 460_800, 57_600, 38_400, 19_200, 9600];

const CRC: Crc<u16> = Crc::<u16>::new(&CRC_16_MODBUS);
const FROM_HOST: u8 = 0xAE;
const FROM_DRIVER: u8 = 0xAC;
/// The motor's data, with the five bytes before them and the CRC.
const LONGEST_FRAME: usize = 37;

/// The command that a request has on RS485, and that its reply repeats.
pub fn command(request: Request) -> Option<u8> {
    Some(match request {
        Request::Restart => 0x00,
        Request::Version => 0x0A,
        Request::Status => 0x0B,
        Request::ClearFaults => 0x0F,
        Request::Read(block) => [0x12, 0x14, 0x10][block as usize],
        Request::Store(record) => [0x13, 0x16, 0x11][record.block() as usize],
        Request::Apply(record) if record.block() == Block::Loops => 0x15,
        Request::ZeroHere => 0x1D,
        Request::Calibrate => 0x1E,
        Request::Reset => 0x1F,
        Request::Follow(Target::Current(..)) => 0x20,
        Request::Follow(Target::Speed(..)) => 0x21,
        Request::Follow(Target::Position(_)) => 0x22,
        Request::Off => 0x2F,
        _ => return None,
    })
}

/// `None` for a request that only CAN has. The reply repeats `sequence`.
pub fn encode(sequence: u8, address: Address, request: Request) -> Option<Frame> {
    let data = match request {
        Request::Store(record) | Request::Apply(record) => Frame::new(record.bytes()),
        Request::Follow(Target::Current(value, ramp) | Target::Speed(value, ramp)) => {
            Frame::new(&value.to_le_bytes()).with(&ramp.get().to_le_bytes())
        }
        Request::Follow(Target::Position(counts)) => Frame::new(&counts.to_le_bytes()),
        _ => Frame::new(&[]),
    };
    let head = [FROM_HOST, sequence, address.get(), command(request)?, data.len() as u8];
    let frame = Frame::new(&head).with(&data);
    Some(frame.with(&CRC.checksum(&frame).to_le_bytes()))
}

/// A frame whose CRC is right.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Packet<Content> {
    /// As the host has chosen it.
    pub sequence: u8,
    /// The driver's.
    pub address: Address,
    /// A reply repeats that of its request.
    pub command: u8,
    /// What the frame says.
    pub content: Content,
}

fn open<Content>(
    frame: &[u8],
    start: u8,
    read: fn(u8, &[u8]) -> Option<Content>,
) -> Option<Packet<Content>> {
    let &[first, sequence, address, command, length, ref data @ .., low, high] = frame else {
        return None;
    };
    let is_intact = first == start
        && usize::from(length) == data.len()
        && CRC.checksum(&frame[..frame.len() - 2]) == u16::from_le_bytes([low, high]);
    let address = Address::new(address).ok().filter(|_| is_intact)?;
    Some(Packet { sequence, address, command, content: read(command, data)? })
}

/// Reads a frame that [`encode`] can have made.
pub fn decode_request(frame: &[u8]) -> Option<Packet<Request>> {
    open(frame, FROM_HOST, read_request)
}

fn read_request(code: u8, data: &[u8]) -> Option<Request> {
    use Request::{Apply, Calibrate, ClearFaults, Follow, Off, Read, Reset, Restart, Store};
    let value = field(data, 0).map(i32::from_le_bytes);
    let ramp = field(data, 4).and_then(|ramp| Slope::new(u32::from_le_bytes(ramp)).ok());
    let record = Block::ALL.into_iter().find_map(|block| Record::new(block, data));
    let with_data = [
        record.map(Store),
        record.map(Apply),
        value.zip(ramp).map(|(value, ramp)| Follow(Target::Current(value, ramp))),
        value.zip(ramp).map(|(value, ramp)| Follow(Target::Speed(value, ramp))),
        value.map(|value| Follow(Target::Position(value))),
    ];
    let bare = [Restart, Request::Version, Request::Status, ClearFaults, Calibrate, Reset, Off];
    let bare = bare.into_iter().chain([Request::ZeroHere]);
    let mut all = with_data.into_iter().flatten().chain(bare).chain(Block::ALL.map(Read));
    all.find(|request| command(*request) == Some(code))
}

fn read_reply(command: u8, data: &[u8]) -> Option<Reply> {
    Some(match (command, data.len()) {
        (0x0A, 22) => Reply::Version(Version::decode(data)?),
        (0x0B | 0x1E | 0x20..=0x22 | 0x2F, 22) => Reply::Measured(Measurement {
            turns: turns(data, 2),
            speed: rpm(data, 6),
            current: amperes(data, 10),
            status: Status::decode(&data[14..]),
        }),
        // Five offsets from calibrations come first, which no command writes.
        (0x10 | 0x11, 26) => Reply::Record(Record::new(Block::Settings, &data[10..])?),
        (0x12 | 0x13, _) => Reply::Record(Record::new(Block::Motor, data)?),
        (0x14..=0x16, _) => Reply::Record(Record::new(Block::Loops, data)?),
        (0x0F, 1) | (0x1D, 2) | (0x1F, 0) => Reply::Done,
        _ => return None,
    })
}

/// Finds replies in a stream. Noise and the echo of a request yield nothing.
#[derive(Clone, Debug)]
pub struct Decoder {
    /// The latest bytes, the newest last.
    window: [u8; LONGEST_FRAME],
}

impl Default for Decoder {
    fn default() -> Self {
        Self { window: [0; LONGEST_FRAME] }
    }
}

impl Decoder {
    /// Takes the next received byte, and returns the reply that it completes.
    pub fn push(&mut self, byte: u8) -> Option<Packet<Reply>> {
        self.window.copy_within(1.., 0);
        self.window[LONGEST_FRAME - 1] = byte;
        // Every start is tried, so that a false one cannot swallow a reply.
        let mut starts = (0..LONGEST_FRAME).filter(|at| self.window[*at] == FROM_DRIVER);
        let reply = starts.find_map(|at| open(&self.window[at..], FROM_DRIVER, read_reply))?;
        *self = Self::default();
        Some(reply)
    }
}

//! CAN: the first byte is the command, and each frame has exactly the length that it needs.

use super::reply::{amperes, rpm, turns};
use super::{
    Address, Block, Item, Measurement, Record, Reply, Request, Setting, Slope, Status, Target,
    Version,
};
use crate::Frame;
use crate::can::{Bitrate, CanFrame};
use crate::frame::field;

/// That of a new driver.
pub const BITRATE: Bitrate = Bitrate::K1000;

const OFFSET: u16 = 0x100;

/// The ID to which requests go.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Addressing {
    /// The address plus 0x100, from protocol 3.05 on.
    #[default]
    Offset,
    /// The address itself. **A driver in MIT mode takes any frame there for a motion command.**
    Plain,
}

fn item_command(item: Item) -> Option<u8> {
    let gain = Item::GAINS.iter().position(|gain| *gain == item);
    gain.map(|index| 0xB6 + index as u8).or((item == Item::Address).then_some(0xBA))
}

/// The command that a request has on CAN, and that its reply repeats.
pub fn command(request: Request) -> Option<u8> {
    Some(match request {
        Request::Restart => 0x00,
        Request::Version => 0xA0,
        Request::Current => 0xA1,
        Request::Speed => 0xA2,
        Request::Angle => 0xA3,
        Request::Status => 0xAE,
        Request::ClearFaults => 0xAF,
        Request::Read(Block::Motor) => 0xB0,
        Request::ZeroHere => 0xB1,
        Request::TopSpeed(_) => 0xB2,
        Request::CurrentRamp(_) => 0xB4,
        Request::SpeedRamp(_) => 0xB5,
        Request::ReadItem(item) => item_command(item)?,
        Request::SetItem(setting) => item_command(setting.item())?,
        Request::Follow(Target::Current(..)) => 0xC0,
        Request::Follow(Target::Speed(..)) => 0xC1,
        Request::Follow(Target::Position(_)) => 0xC2,
        Request::Off => 0xCF,
        _ => return None,
    })
}

/// `None` for a request that only RS485 has.
pub fn encode(addressing: Addressing, address: Address, request: Request) -> Option<CanFrame> {
    let head = Frame::new(&[command(request)?]);
    let data = match request {
        Request::Restart => head.with(&[0xFF, 0, 0xFF, 0, 0xFF, 0, 0xFF]),
        Request::TopSpeed(slope) | Request::CurrentRamp(slope) | Request::SpeedRamp(slope) => {
            head.with(&slope.get().to_le_bytes())
        }
        Request::SetItem(setting) if setting.item() == Item::Address => {
            head.with(&[setting.value() as u8])
        }
        Request::SetItem(setting) => head.with(&(setting.value() as f32).to_le_bytes()),
        Request::Follow(
            Target::Current(value, _) | Target::Speed(value, _) | Target::Position(value),
        ) => head.with(&value.to_le_bytes()),
        _ => head,
    };
    let offset = if addressing == Addressing::Offset { OFFSET } else { 0 };
    CanFrame::standard(offset + u16::from(address.get()), &data)
}

/// The driver's address, the command, and the rest of the frame.
fn open(frame: &CanFrame) -> Option<(Address, u8, &[u8])> {
    let address = Address::new((frame.standard_id()? & !OFFSET).try_into().ok()?).ok()?;
    let (&command, data) = frame.data()?.split_first()?;
    Some((address, command, data))
}

fn item_value(command: u8, data: &[u8]) -> Option<(Item, Option<f64>)> {
    let item = *Item::ALL.iter().find(|item| item_command(**item) == Some(command))?;
    let value = match (item, data) {
        (Item::Address, &[address]) => address.into(),
        (Item::Address, _) => return None,
        _ => f32::from_le_bytes(data.try_into().ok()?),
    };
    Some((item, value.is_finite().then_some(value.into())))
}

/// Reads a frame that [`encode`] can have made. A target gets the highest slope, because its frame
/// has none.
pub fn decode_request(frame: CanFrame) -> Option<(Address, Request)> {
    use Request::{Angle, ClearFaults, Current, Follow, Off, Read, ReadItem, Restart, Speed};
    let (address, code, data) = open(&frame)?;
    let value = field(data, 0).map(i32::from_le_bytes);
    let slope = value.and_then(|value| Slope::new(value.cast_unsigned()).ok());
    let setting = item_value(code, data).and_then(|(item, value)| Setting::new(item, value?).ok());
    let with_data = [
        setting.map(Request::SetItem),
        slope.map(Request::TopSpeed),
        slope.map(Request::CurrentRamp),
        slope.map(Request::SpeedRamp),
        value.map(|value| Follow(Target::Current(value, Slope::MAX))),
        value.map(|value| Follow(Target::Speed(value, Slope::MAX))),
        value.map(|value| Follow(Target::Position(value))),
    ];
    let bare =
        [Request::Version, Request::Status, Current, Speed, Angle, ClearFaults, Off, Restart];
    let reads = Item::ALL.iter().copied().map(ReadItem).chain([Read(Block::Motor)]);
    let mut all =
        with_data.into_iter().flatten().chain(bare).chain([Request::ZeroHere]).chain(reads);
    Some((address, all.find(|request| command(*request) == Some(code))?))
}

/// The driver's address, the command that it answers, and its reply. During a fault it also sends
/// its status unasked.
///
/// The echo of a request with data can pass for its reply.
pub fn decode_reply(frame: CanFrame) -> Option<(Address, u8, Reply)> {
    let (address, command, data) = open(&frame)?;
    let nothing = Measurement::default();
    let reply = match (command, data.len()) {
        (0xA0, 7) => Reply::Version(Version::decode(data)?),
        (0xA1 | 0xC0, 4) => Reply::Measured(Measurement { current: amperes(data, 0), ..nothing }),
        (0xA2 | 0xC1, 4) => Reply::Measured(Measurement { speed: rpm(data, 0), ..nothing }),
        (0xA3 | 0xC2, 6) => Reply::Measured(Measurement { turns: turns(data, 2), ..nothing }),
        (0xAE | 0xCF, 7) => {
            Reply::Measured(Measurement { status: Status::decode(data), ..nothing })
        }
        (0xB0, 6) => {
            let whole = Frame::new(&[0; 16]).with(&data[..1]).with(&[0; 8]).with(&data[1..]);
            Reply::Motor(Record::new(Block::Motor, &whole)?)
        }
        (0xAF, 1) | (0xB1, 2) | (0xB2 | 0xB4 | 0xB5, 4) => Reply::Done,
        _ => item_value(command, data).map(|(item, value)| Reply::Item(item, value))?,
    };
    Some((address, command, reply))
}

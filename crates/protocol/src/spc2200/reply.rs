use super::{Address, Direction, FIRST_ADDRESS_BYTE, FRAME_LENGTH, Step, check_byte};

/// What a controller answers to every command that is addressed to it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Reply {
    /// Who answers.
    pub address: Address,
    pub(super) command: u8,
    /// `FSset`
    pub set_step: Step,
    /// `FSakt`
    pub actual_step: Step,
    /// `Dir`
    pub direction: Direction,
    /// `Imax`: there is a short circuit now, and the output is still on.
    pub short_circuit: bool,
    /// `ImaxError`: it has happened since the last reply, and is reported only once.
    pub switched_off_by_short_circuit: bool,
    /// `TmaxError`: the output is off.
    pub overheated: bool,
    /// `Tfan`
    pub fan_running: bool,
    /// Bits 4 to 7 of the status byte, in their places. The maker documents none.
    pub undocumented_bits: u8,
    /// In °C. `None` above the documented range.
    pub temperature: Option<f64>,
    /// The maker does not say what this is.
    pub byte_7: u8,
    /// The maker does not list the types.
    pub device_type: u8,
    /// As one number.
    pub software_version: u8,
}

/// What eleven received bytes turned out to be.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Received {
    /// From a controller.
    Reply(Reply),
    /// From a host: many RS485 adapters return what they send.
    Echo,
    /// It fails its check byte, or holds impossible values.
    Damaged,
}

/// Finds frames in a stream. Only a frame's first byte can be an address, which resynchronises it.
#[derive(Clone, Debug, Default)]
pub struct Decoder {
    frame: [u8; FRAME_LENGTH],
    len: usize,
}

impl Decoder {
    /// Takes the next received byte, and returns the frame that it completes.
    pub fn push(&mut self, byte: u8) -> Option<Received> {
        if address(byte).is_some() {
            self.len = 0;
        } else if self.len == 0 {
            return None;
        }
        self.frame[self.len] = byte;
        self.len = (self.len + 1) % FRAME_LENGTH;
        (self.len == 0).then(|| classify(self.frame))
    }
}

fn address(byte: u8) -> Option<Address> {
    Address::new(byte.checked_sub(FIRST_ADDRESS_BYTE)?).ok()
}

/// Requests and replies share their framing, but not their values. Setup and Drive have at least 16
/// where a reply has its direction. The other requests are all zeros, which as a reply would mean
/// −50 °C from a device of type 0 and version 0.
fn classify(frame: [u8; FRAME_LENGTH]) -> Received {
    let [ref checked @ .., check] = frame;
    match *checked {
        _ if check != check_byte(checked) => Received::Damaged,
        [_, _, 0, 0, 0, 0, 0, 0, 0, 0] | [_, 1 | 3, _, _, 16..=255, ..] => Received::Echo,
        _ => reply(frame).map_or(Received::Damaged, Received::Reply),
    }
}

fn reply(frame: [u8; FRAME_LENGTH]) -> Option<Reply> {
    let [sender, command, set, actual, direction, status, temperature, byte_7, kind, version, _] =
        frame;
    Some(Reply {
        address: address(sender)?,
        command: (command <= 125).then_some(command)?,
        set_step: Step::new(set).ok()?,
        actual_step: Step::new(actual).ok()?,
        direction: *[Direction::Right, Direction::Left].get(usize::from(direction))?,
        short_circuit: status & 1 != 0,
        switched_off_by_short_circuit: status & 2 != 0,
        overheated: status & 4 != 0,
        fan_running: status & 8 != 0,
        undocumented_bits: status & 0xF0,
        temperature: (temperature <= 200).then(|| f64::from(temperature) - 50.0),
        byte_7,
        device_type: kind,
        software_version: version,
    })
}

use crate::range::ranged;

ranged! {
    /// An 11-bit identifier.
    StandardId(u16), 0..=2047
}

ranged! {
    /// A 29-bit identifier.
    ExtendedId(u32), 0..=536_870_911
}

/// The identifier of a CAN frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Id {
    /// 11 bits.
    Standard(StandardId),
    /// 29 bits.
    Extended(ExtendedId),
}

impl Id {
    pub(super) fn new(number: u32, is_extended: bool) -> Option<Self> {
        Some(match is_extended {
            true => Self::Extended(ExtendedId::new(number).ok()?),
            false => Self::Standard(StandardId::new(number.try_into().ok()?).ok()?),
        })
    }
}

/// A frame of classic CAN: up to eight bytes of data, or a remote request for them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CanFrame {
    id: Id,
    is_remote: bool,
    length: u8,
    bytes: [u8; 8],
}

impl CanFrame {
    /// A data frame. `None` for more than eight bytes.
    pub fn new(id: Id, data: &[u8]) -> Option<Self> {
        let mut bytes = [0; 8];
        bytes.get_mut(..data.len())?.copy_from_slice(data);
        Some(Self { id, is_remote: false, length: data.len() as u8, bytes })
    }

    /// A remote frame that asks for `length` bytes. `None` for more than eight.
    pub fn remote(id: Id, length: u8) -> Option<Self> {
        (length <= 8).then_some(Self { id, is_remote: true, length, bytes: [0; 8] })
    }

    /// The frame's identifier.
    pub fn id(&self) -> Id {
        self.id
    }

    /// How many bytes the frame has, or asks for.
    pub fn length(&self) -> u8 {
        self.length
    }

    /// `None` for a remote frame.
    pub fn data(&self) -> Option<&[u8]> {
        (!self.is_remote).then(|| &self.bytes[..self.length.into()])
    }
}

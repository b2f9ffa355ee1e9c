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

    /// A data frame with an 11-bit ID. `None` for a longer ID, or more than eight bytes.
    pub fn standard(id: u16, data: &[u8]) -> Option<Self> {
        Self::new(Id::new(id.into(), false)?, data)
    }

    /// A frame with the low 11 bits of `id`. Without data it is a remote frame of length 0.
    pub(crate) fn full_or_remote(id: u16, data: Option<[u8; 8]>) -> Self {
        Self {
            id: Id::Standard(StandardId(id & StandardId::MAX.0)),
            is_remote: data.is_none(),
            length: data.map_or(0, |_| 8),
            bytes: data.unwrap_or_default(),
        }
    }

    /// `None` for a 29-bit ID.
    pub fn standard_id(&self) -> Option<u16> {
        if let Id::Standard(id) = self.id { Some(id.get()) } else { None }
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

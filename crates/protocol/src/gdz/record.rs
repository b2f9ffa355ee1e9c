use super::item::Encoding;
use super::{Block, Item, Setting};

/// The bytes of one block. A record can only be read from a driver and then changed, so that a
/// write leaves all else as it was, such as the motor's name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Record {
    block: Block,
    bytes: [u8; 30],
}

impl Record {
    /// `None` unless `data` has the block's length.
    pub(super) fn new(block: Block, data: &[u8]) -> Option<Self> {
        let mut bytes = [0; 30];
        (data.len() == block.len()).then(|| bytes[..data.len()].copy_from_slice(data))?;
        Some(Self { block, bytes })
    }

    pub(super) fn bytes(&self) -> &[u8] {
        &self.bytes[..self.block.len()]
    }

    /// The block that it holds.
    pub fn block(&self) -> Block {
        self.block
    }

    /// `None` for an item of another block, and for a float that is no number.
    pub fn value(&self, item: Item) -> Option<f64> {
        let (at, encoding) = Some(item.place()).filter(|_| item.block() == self.block)?;
        let number = |length: usize| {
            self.bytes[at..][..length]
                .iter()
                .rfold(0, |number, &byte| number << 8 | u32::from(byte))
        };
        let value = match encoding {
            Encoding::Counted(length, per_unit) => (f64::from(number(length)) / per_unit) as f32,
            Encoding::Float => f32::from_bits(number(4)),
        };
        value.is_finite().then_some(value.into())
    }

    /// A setting of another block changes nothing.
    #[must_use]
    pub fn with(mut self, setting: Setting) -> Self {
        let (at, encoding) = setting.item().place();
        let (length, number) = match encoding {
            Encoding::Counted(length, per_unit) => {
                (length, libm::round(setting.value() * per_unit) as u32)
            }
            Encoding::Float => (4, (setting.value() as f32).to_bits()),
        };
        if setting.item().block() == self.block {
            self.bytes[at..][..length].copy_from_slice(&number.to_le_bytes()[..length]);
        }
        self
    }

    /// Takes one item from another record of the same block, whatever its value.
    #[must_use]
    pub fn with_item_of(mut self, other: Self, item: Item) -> Self {
        let (at, encoding) = item.place();
        let length = if let Encoding::Counted(length, _) = encoding { length } else { 4 };
        if [self.block, other.block] == [item.block(); 2] {
            self.bytes[at..][..length].copy_from_slice(&other.bytes[at..][..length]);
        }
        self
    }
}

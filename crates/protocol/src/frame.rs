use core::{fmt, ops::Deref};

/// Room for the longest request, which is a GDZ's motor data on RS485.
const CAPACITY: usize = 37;

/// The bytes of one request. Write them to the port in a single call.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Frame {
    bytes: [u8; CAPACITY],
    len: usize,
}

impl Frame {
    pub(crate) fn new(bytes: &[u8]) -> Self {
        let empty = Self { bytes: [0; CAPACITY], len: 0 };
        empty.with(bytes)
    }

    pub(crate) fn with(mut self, tail: &[u8]) -> Self {
        self.bytes[self.len..][..tail.len()].copy_from_slice(tail);
        self.len += tail.len();
        self
    }
}

impl Deref for Frame {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.bytes[..self.len]
    }
}

impl fmt::Debug for Frame {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:02X?}", &**self)
    }
}

/// The sum of `bytes` modulo 256.
pub(crate) fn sum(bytes: &[u8]) -> u8 {
    bytes.iter().fold(0, |sum, byte| sum.wrapping_add(*byte))
}

/// The `N` bytes from `at` on, if there are that many.
pub(crate) fn field<const N: usize>(bytes: &[u8], at: usize) -> Option<[u8; N]> {
    bytes.get(at..)?.first_chunk().copied()
}

//! A classic CAN frame.

#[derive(Clone)]
pub struct Frame {
    pub id: u32,
    pub is_extended: bool,
    /// A remote frame has no data, but names a length.
    pub remote: Option<u8>,
    pub data: Vec<u8>,
}

impl Frame {
    /// An ID of more than 11 bits makes an extended frame.
    pub fn new(id: u32, data: &[u8]) -> Self {
        Self { id, is_extended: id > 0x7FF, remote: None, data: data.into() }
    }

    pub fn length(&self) -> u8 {
        self.remote.unwrap_or(self.data.len() as u8)
    }
}

/// `N` bytes from `at` on, with zeros where `data` has ended.
pub fn field<const N: usize>(data: &[u8], at: usize) -> [u8; N] {
    std::array::from_fn(|index| data.get(at + index).copied().unwrap_or(0))
}

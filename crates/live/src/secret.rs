use serde::{Deserialize, Serialize};

/// 128 random bits. Whoever has them can watch, so they stay in a link's fragment, which a browser
/// sends to no server.
#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Secret(pub [u8; 16]);

pub(crate) fn hex(bytes: [u8; 16]) -> String {
    format!("{:032x}", u128::from_be_bytes(bytes))
}

impl Secret {
    /// The secret as it stands in a link.
    pub fn code(self) -> String {
        hex(self.0)
    }

    /// Reads a code, and forgives the punctuation that a sentence puts after a link.
    pub fn from_code(code: &str) -> Option<Self> {
        let code = code.trim_end_matches(['.', ',', ';', ')', '!', '?']);
        let is_whole = code.len() == 32 && code.bytes().all(|digit| digit.is_ascii_hexdigit());
        Some(Self(u128::from_str_radix(code, 16).ok().filter(|_| is_whole)?.to_be_bytes()))
    }
}

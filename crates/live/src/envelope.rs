//! What the cipher needs to know. A message is a [`Header`], then the AES-256-GCM ciphertext.
//!
//! Topics and keys come from the [`Secret`](crate::Secret) by HKDF-SHA-256. Each peer draws a new
//! [`PeerId`] whenever it starts, and that is the salt of its key. Its counter is the nonce. So no
//! key meets a nonce twice, and a message with an altered header does not open.

use serde::{Deserialize, Serialize};

use crate::secret::hex;

/// HKDF's `info` for the 128 bits that name the topics. The salt is empty.
pub const TOPIC_INFO: &str = "motorbench live 1 topic";

/// 128 random bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct PeerId(pub [u8; 16]);

/// Who sends. Each side has its own topic and keys, so that no message can be turned around.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Sharer,
    Viewer,
}

impl Side {
    pub fn other(self) -> Self {
        if self == Self::Sharer { Self::Viewer } else { Self::Sharer }
    }

    /// HKDF's `info` for the key.
    pub fn key_info(self) -> &'static str {
        match self {
            Self::Sharer => "motorbench live 1 sharer key",
            Self::Viewer => "motorbench live 1 viewer key",
        }
    }

    pub(crate) fn topic(self, name: [u8; 16]) -> String {
        let side = if self == Self::Sharer { "sharer" } else { "viewer" };
        format!("motorbench/{}/{side}", hex(name))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Header {
    pub sender: PeerId,
    /// The counter rises with each message.
    pub counter: u64,
}

impl Header {
    pub fn nonce(self) -> [u8; 12] {
        let mut nonce = [0; 12];
        nonce[4..].copy_from_slice(&self.counter.to_be_bytes());
        nonce
    }

    pub fn join(self, ciphertext: &[u8]) -> Vec<u8> {
        [&self.sender.0[..], &self.counter.to_be_bytes(), ciphertext].concat()
    }

    /// Splits a message into its header and its ciphertext.
    pub fn split(message: &[u8]) -> Option<(Self, &[u8])> {
        let (sender, rest) = message.split_first_chunk()?;
        let (counter, ciphertext) = rest.split_first_chunk()?;
        Some((Self { sender: PeerId(*sender), counter: u64::from_be_bytes(*counter) }, ciphertext))
    }
}

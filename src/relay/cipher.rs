//! Seals and opens messages with WebCrypto, as `motorbench_live::envelope` describes.

use js_sys::{Array, Object, Uint8Array};
use motorbench_live::Secret;
use motorbench_live::envelope::{Header, PeerId, Side, TOPIC_INFO};
use wasm_bindgen::prelude::*;
use web_sys::{AesDerivedKeyParams, AesGcmParams, CryptoKey, HkdfParams, SubtleCrypto};

use crate::site::browser;

type Result<T> = std::result::Result<T, JsValue>;

pub struct Cipher {
    subtle: SubtleCrypto,
    secret: CryptoKey,
    side: Side,
    /// That of the next message. It only ever counts up.
    next: Header,
}

fn hkdf(salt: &[u8], info: &str) -> HkdfParams {
    let (salt, info) = (Uint8Array::from(salt), Uint8Array::from(info.as_bytes()));
    HkdfParams::new("HKDF", &"SHA-256".into(), &info, &salt)
}

fn gcm(header: Header) -> AesGcmParams {
    AesGcmParams::new("AES-GCM", &Uint8Array::from(&header.nonce()[..]))
}

fn uses(names: [&str; 2]) -> Array {
    names.into_iter().map(JsValue::from).collect()
}

fn bytes(buffer: &JsValue) -> Vec<u8> {
    Uint8Array::new(buffer).to_vec()
}

impl Cipher {
    /// `id` must never have been used before.
    pub async fn new(secret: Secret, side: Side, id: PeerId) -> Result<Self> {
        let subtle = browser::crypto().ok_or("no WebCrypto")?.subtle();
        let raw: Object = Uint8Array::from(&secret.0[..]).into();
        let uses = uses(["deriveKey", "deriveBits"]);
        let secret = subtle.import_key_with_str("raw", &raw, "HKDF", false, &uses)?.await?;
        let next = Header { sender: id, counter: 0 };
        Ok(Self { subtle, secret: secret.unchecked_into(), side, next })
    }

    pub async fn topic(&self) -> Result<[u8; 16]> {
        let bits = self.subtle.derive_bits_with_object(&hkdf(&[], TOPIC_INFO), &self.secret, 128);
        bytes(&bits?.await?).try_into().map_err(|_| "too few bits".into())
    }

    async fn key(&self, side: Side, sender: PeerId) -> Result<CryptoKey> {
        let key = self.subtle.derive_key_with_object_and_object(
            &hkdf(&sender.0, side.key_info()),
            &self.secret,
            &AesDerivedKeyParams::new("AES-GCM", 256),
            false,
            &uses(["encrypt", "decrypt"]),
        );
        Ok(key?.await?.unchecked_into())
    }

    pub async fn seal(&mut self, message: &[u8]) -> Result<Vec<u8>> {
        let header = self.next;
        self.next.counter += 1;
        let key = self.key(self.side, header.sender).await?;
        let sealed = self.subtle.encrypt_with_object_and_u8_array(&gcm(header), &key, message);
        Ok(header.join(&bytes(&sealed?.await?)))
    }

    /// `None` unless the other side sealed exactly this.
    pub async fn open(&self, sealed: &[u8]) -> Option<(Header, Vec<u8>)> {
        let (header, ciphertext) = Header::split(sealed)?;
        let key = self.key(self.side.other(), header.sender).await.ok()?;
        let opened = self.subtle.decrypt_with_object_and_u8_array(&gcm(header), &key, ciphertext);
        Some((header, bytes(&opened.ok()?.await.ok()?)))
    }
}

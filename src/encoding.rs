//! Text files as editors save them.

/// Reads UTF-8 or UTF-16, with or without a byte-order mark. The file must start with an ASCII
/// character, whose zero byte gives UTF-16 away. Letters of a legacy code page become U+FFFD.
pub fn decode(bytes: &[u8]) -> String {
    let utf16 = |read: fn([u8; 2]) -> u16| {
        let units: Vec<_> = bytes.as_chunks().0.iter().copied().map(read).collect();
        String::from_utf16_lossy(&units)
    };
    let text = match bytes {
        [0xFF, 0xFE, ..] | [1..=255, 0, ..] => utf16(u16::from_le_bytes),
        [0xFE, 0xFF, ..] | [0, 1..=255, ..] => utf16(u16::from_be_bytes),
        _ => String::from_utf8_lossy(bytes).into_owned(),
    };
    // Mail and chat programs turn indentation into no-break spaces.
    text.trim_start_matches('\u{feff}').replace('\u{a0}', " ")
}

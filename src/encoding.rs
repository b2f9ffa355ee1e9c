//! Text files as editors save them.

/// Where Windows-1252 differs from Latin-1: the bytes 0x80 to 0x9F.
const WINDOWS: &str = "€�‚ƒ„…†‡ˆ‰Š‹Œ�Ž��‘’“”•–—˜™š›œ�žŸ";

/// Reads UTF-8 or UTF-16, with or without a byte-order mark, and Windows-1252. Without a mark, the
/// zero byte of the first character gives UTF-16 away.
pub fn decode(bytes: &[u8]) -> String {
    let utf16 = |read: fn([u8; 2]) -> u16| {
        let units: Vec<_> = bytes.as_chunks().0.iter().copied().map(read).collect();
        String::from_utf16_lossy(&units)
    };
    let windows = |&byte: &u8| {
        let special = byte.checked_sub(0x80).and_then(|index| WINDOWS.chars().nth(index.into()));
        special.unwrap_or(byte.into())
    };
    let text = match bytes {
        [0xFF, 0xFE, ..] | [1..=255, 0, ..] => utf16(u16::from_le_bytes),
        [0xFE, 0xFF, ..] | [0, 1..=255, ..] => utf16(u16::from_be_bytes),
        [0xEF, 0xBB, 0xBF, ..] => String::from_utf8_lossy(bytes).into_owned(),
        _ => {
            str::from_utf8(bytes).map_or_else(|_| bytes.iter().map(windows).collect(), String::from)
        }
    };
    // Mail and chat programs turn indentation into no-break spaces.
    text.trim_start_matches('\u{feff}').replace('\u{a0}', " ")
}

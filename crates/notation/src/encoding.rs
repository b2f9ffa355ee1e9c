//! Text files as editors save them.
//!
//! `encoding_rs` would do this too, but it brings 100 kB of East Asian tables to every first visit.

use yore::code_pages::CP1252;

fn utf_16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let (pairs, half) = bytes.as_chunks();
    let cut_off = half.iter().map(|_| char::REPLACEMENT_CHARACTER as u16);
    let units: Vec<_> = pairs.iter().copied().map(unit).chain(cut_off).collect();
    String::from_utf16_lossy(&units)
}

/// Reads UTF-8 or UTF-16, with or without a byte-order mark, and Windows-1252.
pub fn decode(bytes: &[u8]) -> String {
    // Without a byte-order mark, the zero byte of the first character gives UTF-16 away.
    let text = match bytes {
        [0xFF, 0xFE, ..] | [1..=255, 0, ..] => utf_16(bytes, u16::from_le_bytes),
        [0xFE, 0xFF, ..] | [0, 1..=255, ..] => utf_16(bytes, u16::from_be_bytes),
        [0xEF, 0xBB, 0xBF, ..] => String::from_utf8_lossy(bytes).into_owned(),
        _ => str::from_utf8(bytes).map_or_else(|_| CP1252.decode(bytes), Into::into).into_owned(),
    };
    // Mail and chat programs turn indentation into no-break spaces.
    text.trim_start_matches('\u{feff}').replace('\u{a0}', " ")
}

#[cfg(test)]
mod tests {
    use super::decode;

    #[test]
    fn every_encoding_gives_the_same_text() {
        let files: [&[u8]; 7] = [
            b"1\xC2\xB5\xE2\x80\x93",
            b"\xEF\xBB\xBF1\xC2\xB5\xE2\x80\x93",
            b"1\xB5\x96",
            b"1\0\xB5\0\x13\x20",
            b"\xFF\xFE1\0\xB5\0\x13\x20",
            b"\x001\0\xB5\x20\x13",
            b"\xFE\xFF\x001\0\xB5\x20\x13",
        ];
        assert_eq!(files.map(decode), ["1µ–"; 7]);
    }

    #[test]
    fn half_a_character_is_marked() {
        assert_eq!(decode(b"1\x002"), "1\u{fffd}");
    }
}

//! Numbers, times, text files and tables as people and spreadsheets write them.
//!
//! It knows nothing of motors or of the user's language. Whatever could be read in two ways is
//! refused, never guessed.
//!
//! ```
//! use motorbench_notation::{decode, number, sheet};
//!
//! // As Excel saves it in Germany: Windows-1252, semicolons and decimal commas.
//! let text = decode(b"Zeit;Signal (\xB5s);Pr\xFCfung\r\n0,5;1.200,0\r\n");
//! let rows: Vec<_> = sheet::rows(&text, b';').flatten().collect();
//! assert_eq!(rows[0].cells, ["Zeit", "Signal (µs)", "Prüfung"]);
//! assert_eq!(number::read(&rows[1].cells[1]), Ok(1200.0));
//! assert!(number::read("1,200").is_err());
//! ```

pub mod clock;
pub mod number;
pub mod range;
pub mod sheet;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};

/// The encoding is told from this many bytes, because the detector is slow.
const SAMPLE: usize = 100_000;

/// The text of a file, in the encoding that its byte-order mark or its content suggests.
///
/// Decoding links large tables, so the page leaves it to its reader.
pub fn decode(bytes: &[u8]) -> String {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&bytes[..bytes.len().min(SAMPLE)], bytes.len() <= SAMPLE);
    detector.guess(None, Utf8Detection::Allow).decode(bytes).0.into_owned()
}

/// The start of a user's text, short enough to quote in a message.
pub fn excerpt(text: &str) -> String {
    text.chars().take(40).collect()
}

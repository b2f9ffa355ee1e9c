//! Numbers, times, text files and tables as people and spreadsheets write them.
//!
//! It knows nothing of motors or of the user's language. Whatever could be read in two ways is
//! refused, never guessed.
//!
//! ```
//! use motorbench_notation::{encoding, number, sheet};
//!
//! // As Excel saves it in Germany: Windows-1252, semicolons and decimal commas.
//! let text = encoding::decode(b"Zeit;Signal (\xB5s)\r\n0,5;1.200,0\r\n");
//! let rows: Vec<_> = sheet::rows(&text, b';').flatten().collect();
//! assert_eq!(rows[0].cells, ["Zeit", "Signal (µs)"]);
//! assert_eq!(number::read(&rows[1].cells[1]), Ok(1200.0));
//! assert!(number::read("1,200").is_err());
//! ```

pub mod clock;
pub mod encoding;
pub mod number;
pub mod sheet;

/// The start of a user's text, short enough to quote in a message.
pub fn excerpt(text: &str) -> String {
    text.chars().take(40).collect()
}

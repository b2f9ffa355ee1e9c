//! The recording inside a report.

use base64::Engine;
use base64::engine::general_purpose::STANDARD as BASE64;
use motorbench_recording::Recording;

/// Mail takes little more. A longer recording loses its beginning.
pub const RECORDING_LIMIT: usize = 16 << 20;
/// So much of a report's file is worth reading. In UTF-16 it has twice its usual size.
pub const LARGEST_FILE: usize = 4 * RECORDING_LIMIT;
const OPENING: &str = "<script type=\"application/x-motorbench-recording\">";

pub(super) fn embed(recording: &Recording) -> String {
    format!("{OPENING}{}</script>", BASE64.encode(recording.tail(RECORDING_LIMIT).concat()))
}

/// Whether a file that starts like this is to be taken for a report.
pub fn is_report(start: &[u8]) -> bool {
    start.iter().take(8).any(|byte| *byte == b'<')
}

/// The recording inside a report, as far as it can be read. `None` if this is no report.
pub fn recording_in(html: &str) -> Option<Vec<u8>> {
    let (_, rest) = html.split_once(OPENING)?;
    let is_digit = |byte: &u8| byte.is_ascii_alphanumeric() || b"+/=".contains(byte);
    let mut digits: Vec<_> = rest.split('<').next()?.bytes().filter(is_digit).collect();
    digits.truncate(digits.len() / 4 * 4);
    // Group by group, so that damage in the middle spoils only its own chunk.
    Some(digits.chunks(4096).flat_map(|group| BASE64.decode(group).unwrap_or_default()).collect())
}

//! The recording inside a report.

use base64::Engine;
use base64::engine::general_purpose::STANDARD as BASE64;
use motorbench_recording::{FileError, Recording, Remarks};

use super::excerpt::RECORDING_LIMIT;

/// So much of a report's file is worth reading. In UTF-16 it has twice its usual size.
pub const LARGEST_FILE: usize = 4 * RECORDING_LIMIT;
const OPENING: &str = "<script type=\"application/x-motorbench-recording\">";
const NOTE_OPENING: &str = "<p class=\"said\">";
/// A multiple of three, so that only the last part is padded.
const PART_BYTES: usize = 3 << 16;

/// The parts of `page`, with the recording's `file` at the end of its body. Each part of the file
/// is encoded only when it is asked for.
pub(super) fn embed(mut page: String, file: &[u8]) -> impl Iterator<Item = String> {
    let end = page.split_off(page.rfind("</body>").unwrap_or(page.len()));
    let digits = file.chunks(PART_BYTES).map(|part| BASE64.encode(part));
    [page, OPENING.into()].into_iter().chain(digits).chain(["</script>".into(), end])
}

fn unescape(markup: &str) -> String {
    markup.replace("&quot;", "\"").replace("&gt;", ">").replace("&lt;", "<").replace("&amp;", "&")
}

/// Whether a file that starts like this is to be taken for a report.
pub fn is_report(start: &[u8]) -> bool {
    start.iter().take(8).any(|byte| *byte == b'<')
}

/// Opens the recording inside a report, as far as it can be read.
pub fn recording_in(html: &str) -> Result<Recording, FileError> {
    let (text, rest) = html.split_once(OPENING).ok_or(FileError::Foreign)?;
    let is_digit = |byte: &u8| byte.is_ascii_alphanumeric() || b"+/=".contains(byte);
    let mut digits: Vec<_> =
        rest.bytes().take_while(|byte| *byte != b'<').filter(is_digit).collect();
    digits.truncate(digits.len() / 4 * 4);
    // Group by group, so that damage in the middle spoils only its own chunk.
    let bytes = digits.chunks(4096).flat_map(|group| BASE64.decode(group).unwrap_or_default());
    let mut recording = Recording::open(bytes.collect())?;
    // Some reports have their note only in their text.
    if let Some((_, note)) =
        text.split_once(NOTE_OPENING).filter(|_| recording.remarks.note.is_empty())
    {
        let note = unescape(note.split('<').next().unwrap_or_default());
        recording.remarks.note = note.chars().take(Remarks::LONGEST_NOTE).collect();
    }
    Ok(recording)
}

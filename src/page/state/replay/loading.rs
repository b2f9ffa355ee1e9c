//! From a file to a recording, in steps that keep the page responsive.

use js_sys::Uint8Array;
use leptos::prelude::*;
use motorbench_export::report;
use motorbench_recording::format::{self, LARGEST_FILE};
use motorbench_recording::{FileError, Recording};
use web_sys::Blob;

use crate::page::state::signals::work_through;

const SLICE: usize = 4 << 20;

/// The first `size` bytes.
async fn read(file: &Blob, size: usize) -> Result<Vec<u8>, FileError> {
    let mut bytes = vec![0; size];
    for (index, part) in bytes.chunks_mut(SLICE).enumerate() {
        let start = index * SLICE;
        let slice = file.slice_with_f64_and_f64(start as f64, (start + part.len()) as f64);
        let buffer = slice.map_err(|_| FileError::Unreadable)?.array_buffer().await;
        let read = Uint8Array::new(&buffer.map_err(|_| FileError::Unreadable)?);
        if read.length() as usize != part.len() {
            return Err(FileError::Unreadable);
        }
        read.copy_to(part);
    }
    Ok(bytes)
}

/// Takes a recording, or a support report that holds one.
pub(super) async fn load(
    file: &Blob,
    progress: RwSignal<Option<f64>>,
) -> Result<Recording, FileError> {
    if file.size() > LARGEST_FILE as f64 {
        return Err(FileError::TooLarge);
    }
    let size = file.size() as usize;
    let start = read(file, size.min(64)).await?;
    let is_report = start.iter().take(8).any(|byte| *byte == b'<');
    if !is_report {
        format::check_header(&start)?;
    }
    let mut bytes = read(file, size).await?;
    if is_report {
        bytes = report::recording_in(&bytes).ok_or(FileError::Foreign)?;
    }
    let mut recording = Recording::open(bytes)?;
    work_through(progress, || recording.advance().then(|| recording.progress())).await;
    if recording.ports.is_empty() { Err(FileError::Empty) } else { Ok(recording) }
}

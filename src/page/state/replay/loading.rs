//! From a file to a recording, in steps that keep the page responsive.

use js_sys::{ArrayBuffer, Uint8Array};
use leptos::prelude::*;
use motorbench_export::report;
use motorbench_recording::format::{self, LARGEST_FILE};
use motorbench_recording::{FileError, Recording};
use wasm_bindgen::JsCast;
use web_sys::Blob;

use crate::page::state::signals::work_through;
use crate::site::browser;

const SLICE: usize = 4 << 20;

/// The first `size` bytes.
async fn read(file: &Blob, size: usize) -> Result<Vec<u8>, FileError> {
    let mut bytes = Vec::with_capacity(size);
    for start in (0..size).step_by(SLICE) {
        let end = size.min(start + SLICE);
        let slice = file.slice_with_f64_and_f64(start as f64, end as f64);
        let buffer = slice.map_err(|_| FileError::Unreadable)?.array_buffer().await;
        let buffer: ArrayBuffer = buffer.map_err(|_| FileError::Unreadable)?.unchecked_into();
        if buffer.byte_length() as usize != end - start {
            return Err(FileError::Unreadable);
        }
        bytes.extend(Uint8Array::new(&buffer).to_vec());
        // This frees it now. An older browser refuses, and leaves it to the garbage collector.
        drop(buffer.transfer_with_length(0));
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
    let mut recording = if report::is_report(&start) {
        let html = file.slice_with_i32_and_i32(0, report::LARGEST_FILE as i32);
        let html = browser::text_of(&html.map_err(|_| FileError::Unreadable)?).await;
        report::recording_in(&html.ok_or(FileError::Unreadable)?)?
    } else {
        format::check_header(&start)?;
        Recording::open(read(file, size).await?)?
    };
    work_through(progress, || recording.advance().then(|| recording.progress())).await;
    if recording.ports.is_empty() { Err(FileError::Empty) } else { Ok(recording) }
}

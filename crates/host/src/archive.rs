//! Writes a recording on a thread of its own, so that a slow disk delays no frame.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::thread::{self, JoinHandle};

use motorbench_recording::format::{Chunk, GAP_MARK, HEADER, LARGEST_PART};

use crate::Error;

/// Chunks of 0.2 s each. If the disk stalls for longer, the recording gets a gap.
const BACKLOG: usize = 1500;

pub(crate) struct Archive {
    chunks: SyncSender<(bool, Vec<u8>)>,
    has_gap: bool,
    path: PathBuf,
    writer: JoinHandle<Result<(), Error>>,
}

impl Archive {
    /// `on_failure` is told at once, on the writer's thread.
    pub fn create(
        path: &Path,
        on_failure: impl FnOnce(Error) + Send + 'static,
    ) -> Result<Self, Error> {
        let parts = Parts::create(path, LARGEST_PART).map_err(|error| unusable(path, &error))?;
        let (chunks, received) = mpsc::sync_channel(BACKLOG);
        let writer = thread::spawn(move || {
            parts.write(received).inspect_err(|error| on_failure(error.clone()))
        });
        Ok(Self { chunks, has_gap: false, path: path.into(), writer })
    }

    pub fn add(&mut self, chunk: Vec<u8>) {
        self.has_gap = self.chunks.try_send((self.has_gap, chunk)).is_err();
    }

    /// Waits until all is on the disk.
    pub fn finish(self) -> Result<(), Error> {
        drop(self.chunks);
        self.writer.join().unwrap_or(Err(Error::Abandoned { has_crashed: true, alarm: None }))
    }

    /// For a recording in which nothing was received. It would be in the way of the next try.
    pub fn withdraw(self) {
        let path = self.path.clone();
        _ = self.finish();
        if path.symlink_metadata().is_ok_and(|found| found.is_file()) {
            _ = fs::remove_file(path);
        }
    }
}

fn unusable(path: &Path, error: &io::Error) -> Error {
    match error.kind() {
        io::ErrorKind::AlreadyExists => Error::FileExists(path.into()),
        _ => Error::FileNotCreated { path: path.into(), reason: error.to_string() },
    }
}

/// A recording that goes on in `name-2.mbrec` before it gets too large for the page.
struct Parts {
    first: PathBuf,
    number: u32,
    file: File,
    size: usize,
    largest: usize,
}

/// Never replaces what an earlier test has recorded.
fn begin_file(path: &Path) -> io::Result<File> {
    let mut file = File::options().append(true).create(true).open(path)?;
    if file.metadata()?.len() > 0 {
        return Err(io::ErrorKind::AlreadyExists.into());
    }
    file.write_all(HEADER)?;
    Ok(file)
}

impl Parts {
    fn create(path: &Path, largest: usize) -> io::Result<Self> {
        Ok(Self { first: path.into(), number: 1, file: begin_file(path)?, size: 0, largest })
    }

    fn path(&self) -> PathBuf {
        let mut name = self.first.file_stem().unwrap_or_default().to_owned();
        if self.number > 1 {
            name.push(format!("-{}", self.number));
        }
        if let Some(extension) = self.first.extension() {
            name.extend([".".as_ref(), extension]);
        }
        self.first.with_file_name(name)
    }

    fn begin_next(&mut self) -> io::Result<()> {
        self.sync()?;
        loop {
            self.number += 1;
            match begin_file(&self.path()) {
                Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
                file => return file.map(|file| (self.file, self.size) = (file, 0)),
            }
        }
    }

    fn add(&mut self, follows_gap: bool, chunk: &[u8]) -> io::Result<()> {
        if self.size >= self.largest && Chunk(chunk).is_keyframe() {
            self.begin_next()?;
        }
        if follows_gap {
            self.file.write_all(GAP_MARK)?;
        }
        self.size += chunk.len();
        self.file.write_all(chunk)
    }

    /// A pipe has no disk to wait for.
    fn sync(&self) -> io::Result<()> {
        if self.file.metadata()?.is_file() { self.file.sync_data() } else { Ok(()) }
    }

    fn write(mut self, chunks: Receiver<(bool, Vec<u8>)>) -> Result<(), Error> {
        let written =
            chunks.iter().try_for_each(|(follows_gap, chunk)| self.add(follows_gap, &chunk));
        let synced = written.and_then(|()| self.sync());
        synced.map_err(|error| Error::RecordingFailed {
            path: self.path(),
            reason: error.to_string(),
        })
    }
}

#[cfg(test)]
mod tests {
    use motorbench_link::Instant;
    use motorbench_recording::format::ChunkWriter;

    use super::*;

    #[test]
    fn a_long_recording_goes_on_at_a_keyframe_in_a_file_that_is_free() {
        let folder = std::env::temp_dir().join(format!("motorbench-parts-{}", std::process::id()));
        fs::create_dir(&folder).unwrap();
        fs::write(folder.join("night.1-2.mbrec"), "an earlier night").unwrap();
        let [key, plain] =
            [true, false].map(|key| ChunkWriter::new(Instant::ORIGIN, 0, key).seal());

        let mut parts = Parts::create(&folder.join("night.1.mbrec"), key.len() + 1).unwrap();
        for (follows_gap, chunk) in [(false, &key), (false, &key), (true, &plain), (false, &key)] {
            parts.add(follows_gap, chunk).unwrap();
        }

        let read = |name| fs::read(folder.join(name)).unwrap();
        assert_eq!(read("night.1.mbrec"), [HEADER, &key, &key, b"GAP\n", &plain].concat());
        assert_eq!(read("night.1-2.mbrec"), b"an earlier night");
        assert_eq!(read("night.1-3.mbrec"), [HEADER, &key].concat());
        fs::remove_dir_all(folder).unwrap();
    }
}

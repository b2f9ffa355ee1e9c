//! The files that a command reads and writes.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use clap::ValueEnum;
use motorbench_notation::sheet::Dialect;
use motorbench_text::t;

use crate::failure::{Code, Failure, Outcome};
use crate::terminal::{Terminal, harmless};

/// The form of a CSV file.
#[derive(Clone, Copy, ValueEnum)]
pub enum Csv {
    /// Commas and decimal points
    Standard,
    /// Semicolons and decimal commas, as a German Excel expects
    GermanExcel,
}

impl From<Csv> for Dialect {
    fn from(csv: Csv) -> Self {
        match csv {
            Csv::Standard => Self::Standard,
            Csv::GermanExcel => Self::GermanExcel,
        }
    }
}

pub fn not_opened(path: &Path, cause: &str) -> Failure {
    Failure::bad_input(t!("run-not-opened", file = path.display().to_string(), cause))
}

/// `too_large` is what to say of a file beyond `limit` bytes.
pub fn read(path: &Path, limit: usize, too_large: &str) -> Outcome<Vec<u8>> {
    let unreadable =
        |error: io::Error| not_opened(path, &t!("cli-unreadable", reason = error.to_string()));
    // Reading a port would never end.
    #[cfg(unix)]
    if path
        .metadata()
        .is_ok_and(|found| std::os::unix::fs::FileTypeExt::is_char_device(&found.file_type()))
    {
        return Err(not_opened(path, t!("cli-is-device")));
    }
    let file = File::open(path).map_err(unreadable)?;
    let stated = file.metadata().map_err(unreadable)?.len();
    let mut bytes = Vec::new();
    if stated <= limit as u64 {
        // A pipe does not state its size.
        file.take(limit as u64 + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    }
    let is_too_large = stated.max(bytes.len() as u64) > limit as u64;
    if is_too_large { Err(not_opened(path, too_large)) } else { Ok(bytes) }
}

/// A file that is made before the work, so that a bad path is known before a motor moves. It never
/// replaces another, and goes again if nothing was written.
pub struct NewFile {
    path: PathBuf,
    file: File,
    is_ours: bool,
}

impl NewFile {
    pub fn create(path: &Path) -> Outcome<Self> {
        let (name, is_ours) = (path.display().to_string(), path.symlink_metadata().is_err());
        let file = File::options().append(true).create(true).open(path).map_err(|error| {
            Failure::bad_input(t!("host-file-not-created", path = name, reason = error.to_string()))
        })?;
        let new = Self { path: path.into(), file, is_ours };
        if new.is_empty() {
            Ok(new)
        } else {
            Err(Failure::bad_input(t!("host-file-exists", path = name)))
        }
    }

    fn is_empty(&self) -> bool {
        self.file.metadata().is_ok_and(|metadata| metadata.len() == 0)
    }

    /// Returns when the pieces are on the disk.
    pub fn write(mut self, pieces: impl IntoIterator<Item = String>) -> Outcome {
        let is_on_disk = self.file.metadata().is_ok_and(|metadata| metadata.is_file());
        // Anything else may be the terminal, as `/dev/stdout` is.
        let mut pieces =
            pieces.into_iter().map(|piece| if is_on_disk { piece } else { harmless(&piece) });
        let written = pieces.try_for_each(|piece| self.file.write_all(piece.as_bytes()));
        written.and_then(|()| if is_on_disk { self.file.sync_data() } else { Ok(()) }).map_err(
            |error| {
                let (path, reason) = (self.path.display().to_string(), error.to_string());
                Failure::new(Code::Other, t!("cli-file-failed", path, reason))
            },
        )
    }
}

impl Drop for NewFile {
    fn drop(&mut self) {
        if self.is_ours && self.is_empty() {
            _ = fs::remove_file(&self.path);
        }
    }
}

/// The file of `-o`, or else standard output.
pub struct Output(Option<NewFile>);

impl Output {
    pub fn create(path: Option<&Path>) -> Outcome<Self> {
        Ok(Self(path.filter(|path| *path != "-").map(NewFile::create).transpose()?))
    }

    pub fn write(self, terminal: &Terminal, pieces: impl IntoIterator<Item = String>) -> Outcome {
        match self.0 {
            Some(file) => file.write(pieces),
            None => {
                terminal.flush_messages();
                pieces.into_iter().try_for_each(|piece| terminal.write(piece))?;
                terminal.flush_data()
            }
        }
    }
}

/// Beside the file that `path` leads to, so that a rename can replace that.
fn draft_of(path: &Path) -> (PathBuf, PathBuf) {
    let target = path.canonicalize().unwrap_or(path.into());
    (target.with_extension(format!("{}.new", std::process::id())), target)
}

pub fn check_replaceable(path: &Path) -> Outcome {
    NewFile::create(&draft_of(path).0).map(drop)
}

/// The old text stays whole until the new one is on the disk.
pub fn replace(path: &Path, text: &str) -> Outcome {
    let (draft, target) = draft_of(path);
    NewFile::create(&draft)?.write([text.to_owned()])?;
    fs::rename(draft, target).map_err(|error| {
        let (path, reason) = (path.display().to_string(), error.to_string());
        Failure::new(Code::Other, t!("cli-file-failed", path, reason))
    })
}

/// Removes a file that this command has made, but not a device or a link that it was given.
pub fn withdraw(path: &Path) {
    if path.symlink_metadata().is_ok_and(|found| found.is_file()) {
        _ = fs::remove_file(path);
    }
}

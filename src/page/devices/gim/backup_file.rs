//! A backup's way to and from the user's computer.

use leptos::prelude::*;
use motorbench_backup::{Backup, BackupError, LARGEST_FILE};

use crate::page::drive::while_any_armed;
use crate::page::widgets::{OpenFile, download};

/// A file's name, and what is in it.
pub type Opened = (String, Result<Backup, BackupError>);

pub fn save(backup: &Backup) {
    download(&backup.file_name(), &backup.to_text());
}

#[component]
pub fn OpenBackup(label: &'static str, on_open: Callback<Opened>) -> impl IntoView {
    let parse = Callback::new(move |(name, bytes): (String, Option<Vec<u8>>)| {
        let backup = bytes.ok_or(BackupError::Unreadable).and_then(|bytes| Backup::parse(&bytes));
        on_open.run((name, backup));
    });
    view! { <OpenFile label limit=LARGEST_FILE hindrance=while_any_armed() on_open=parse /> }
}

//! A backup's way to and from the user's computer.

use leptos::prelude::*;
use motorbench_backup::{Backup, BackupError, LARGEST_FILE};

use crate::page::drive::while_any_armed;
use crate::page::widgets::{OpenFile, Unread, download};

/// A file's name, and what is in it.
pub type Opened = (String, Result<Backup, BackupError>);

pub fn save(backup: &Backup) {
    download(&backup.file_name(), &backup.to_text());
}

#[component]
pub fn OpenBackup(label: &'static str, on_open: Callback<Opened>) -> impl IntoView {
    let parse = Callback::new(move |(name, text): (String, Result<String, Unread>)| {
        let backup = match text {
            Ok(text) => Backup::parse(&text),
            Err(Unread::TooLarge) => Err(BackupError::TooLarge),
            Err(Unread::Unreadable) => Err(BackupError::Unreadable),
        };
        on_open.run((name, backup));
    });
    view! { <OpenFile label limit=LARGEST_FILE hindrance=while_any_armed() on_open=parse /> }
}

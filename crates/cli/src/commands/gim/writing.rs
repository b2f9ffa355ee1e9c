//! Writing settings for good: the question, the automatic backup and the read-back.

use std::path::PathBuf;
use std::time::SystemTime;

use clap::Args;
use motorbench_backup::{self as backup, Backup, digits};
use motorbench_host::Connection;
use motorbench_link::WriteState;
use motorbench_link::configuration::{Configuration, Item, Setting};
use motorbench_text::describe::configuration as describe;
use motorbench_text::t;

use crate::failure::{Code, Failure, Outcome, both};
use crate::files::{NewFile, Output};
use crate::terminal::{Terminal, plain};

#[derive(Args)]
pub struct Writing {
    /// Do not ask
    #[arg(short, long)]
    yes: bool,
    /// The new file for the automatic backup [default: DEVICE-ID-TIME.json]
    #[arg(long, value_name = "FILE")]
    backup: Option<PathBuf>,
}

pub fn backup_of(actuator: &Configuration) -> Backup {
    Backup::of(actuator, humantime::format_rfc3339_millis(SystemTime::now()).to_string())
}

/// With the names and digits of the backup file.
pub fn change(actuator: &Configuration, setting: &Setting) -> String {
    let item = setting.item();
    let old = actuator.value(item).map_or("?".into(), |old| digits(item, old));
    format!("{}: {old} -> {}", item.name(), digits(item, setting.value()))
}

pub fn consequence(actuator: &Configuration, settings: &[Setting]) -> String {
    describe::write_consequence(actuator.id, settings, &backup::unread(actuator))
}

/// A script can write to one driver twice within the second that a backup's name tells.
fn unused(prefix: &str, name: &str) -> PathBuf {
    let mut path = PathBuf::from(format!("{prefix}{name}"));
    let mut number = 1;
    while path.exists() {
        number += 1;
        path = format!("{prefix}{}-{number}.json", name.trim_end_matches(".json")).into();
    }
    path
}

impl Writing {
    pub fn confirm(&self, terminal: &Terminal) -> Outcome {
        terminal.confirm(t!("cli-ask-write"), "--yes", self.yes)
    }

    /// `shown` is what the driver had when the user was asked.
    pub fn take_backup(
        &self,
        connection: &Connection,
        shown: &Configuration,
        is_demo: bool,
        terminal: &Terminal,
    ) -> Outcome {
        // The question may have stood for long enough that another actuator is on the line.
        let present = connection.configuration()?;
        let differs = |item: Item| present.value(item) != shown.value(item);
        if Item::all(present.family).into_iter().any(differs) {
            return Err(Failure::new(Code::Other, t!("cli-driver-changed")));
        }
        let automatic = backup_of(&present);
        let prefix = if is_demo { "demo-" } else { "" };
        let path = self.backup.clone().unwrap_or_else(|| unused(prefix, &automatic.file_name()));
        NewFile::create(&path)?.write([automatic.to_text()])?;
        terminal.say(&t!("cli-backup-taken", path = path.display().to_string()));
        Ok(())
    }
}

/// Writes the settings, and a line for each with `prefix` before it.
pub fn write(
    connection: &mut Connection,
    settings: Vec<Setting>,
    prefix: &str,
    terminal: &Terminal,
) -> Outcome {
    let writes = connection.configure(settings)?;
    let line = |(setting, state): &(Setting, WriteState)| {
        let (item, outcome) = (setting.item(), describe::write_state(setting.item(), *state).0);
        plain(&format!("{prefix}{}: {} ({outcome})\n", item.name(), digits(item, setting.value())))
    };
    let written = Output::create(None)?.write(terminal, writes.iter().map(line));
    let total = writes.len();
    match writes.iter().filter(|(_, state)| *state == WriteState::Verified).count() {
        verified if verified < total => both(
            Err(Failure::new(
                Code::Fault,
                prefix.to_owned() + &t!("cli-writes-incomplete", verified, total),
            )),
            written,
        ),
        _ => written.map(|()| terminal.say(&(prefix.to_owned() + &t!("gim-writes-done", total)))),
    }
}

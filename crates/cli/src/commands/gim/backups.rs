//! A GIM's configuration as the page's backup files.

use std::path::{Path, PathBuf};

use clap::Args;
use motorbench_backup::{self as backup, Backup, BackupError, Comparison};
use motorbench_host::Connection;
use motorbench_link::Family;
use motorbench_link::configuration::{Configuration, Item, Setting};
use motorbench_notation::decode;
use motorbench_text::describe::{backup_error, configuration as describe};
use motorbench_text::t;

use super::writing::{self, Writing, backup_of, change};
use super::{connect, scan};
use crate::device::{self, Device, Port, PortAndFile};
use crate::ending::{self, Stakes};
use crate::failure::{Code, Failure, Outcome, both};
use crate::files::{self, Output};
use crate::terminal::Terminal;

#[derive(Args)]
pub struct Save {
    #[command(flatten)]
    port: Port,
    /// Write to this new file in place of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    device: Device,
}

#[derive(Args)]
pub struct Diff {
    #[command(flatten)]
    paths: PortAndFile,
    #[command(flatten)]
    device: Device,
}

#[derive(Args)]
pub struct Restore {
    #[command(flatten)]
    writing: Writing,
    /// Also restore these, which belong to one actuator or one bus
    #[arg(long, value_name = "SETTING", value_delimiter = ',', value_parser = individual_names())]
    also: Vec<String>,
    /// Scan the bus as gim scan does, and restore every driver
    #[arg(long, conflicts_with_all = ["also", "backup", "id"])]
    all: bool,
    #[command(flatten)]
    diff: Diff,
}

fn individual_names() -> clap::builder::PossibleValuesParser {
    let items = Family::ALL.iter().flat_map(|family| Item::all(*family));
    device::names(items.filter(|item| item.is_individual()).map(Item::name))
}

pub fn save(Save { port, output, device }: Save, terminal: &Terminal) -> Outcome {
    let output = Output::create(output.as_deref())?;
    let actuator =
        connect(device, port.port.as_deref(), Stakes::Reads, terminal)?.configuration()?;
    output.write(terminal, [backup_of(&actuator).to_text()])?;
    match &backup::unread(&actuator)[..] {
        [] => Ok(()),
        unread => Err(Failure::new(
            Code::Fault,
            t!("cli-backup-incomplete", items = describe::items(unread)),
        )),
    }
}

fn explain(path: &Path, error: &BackupError) -> Failure {
    files::not_opened(
        path,
        &match error {
            BackupError::UnknownVersion(version) => t!("cli-newer-format", version),
            BackupError::NotABackup => t!("cli-no-backup").into(),
            other => backup_error(other),
        },
    )
}

struct BackupFile {
    path: PathBuf,
    backup: Backup,
}

impl BackupFile {
    fn open(path: PathBuf) -> Outcome<Self> {
        let too_large = backup_error(&BackupError::TooLarge);
        let bytes = files::read(&path, backup::LARGEST_FILE, &too_large)?;
        let backup = Backup::parse(&decode(&bytes)).map_err(|error| explain(&path, &error))?;
        Ok(Self { path, backup })
    }

    fn compare(
        &self,
        connection: &Connection,
        terminal: &Terminal,
    ) -> Outcome<(Configuration, Comparison)> {
        let actuator = connection.configuration()?;
        let comparison = self.backup.compare(&actuator).map_err(|it| explain(&self.path, &it))?;
        let (heading, remarks) = motorbench_text::describe::comparison(&comparison);
        remarks.iter().for_each(|remark| terminal.say(remark));
        terminal.say(heading);
        Ok((actuator, comparison))
    }

    /// Says what a restore of the selected driver would write.
    fn propose(
        &self,
        connection: &Connection,
        also: &[String],
        terminal: &Terminal,
    ) -> Outcome<(Configuration, Vec<Setting>)> {
        let (actuator, comparison) = self.compare(connection, terminal)?;
        let mut toggled = Item::all(actuator.family);
        toggled.retain(|item| also.iter().any(|name| name == item.name()));
        let settings = comparison.to_write(&toggled);
        for setting in &comparison.differences {
            let change = change(&actuator, setting);
            let name = setting.item().name();
            let line =
                if settings.contains(setting) { change } else { t!("cli-left-out", change, name) };
            terminal.say(&format!("  {line}"));
        }
        terminal.say(&match settings.is_empty() {
            true => t!("backup-nothing-written").into(),
            false => writing::consequence(&actuator, &settings),
        });
        Ok((actuator, settings))
    }
}

pub fn diff(Diff { paths, device }: Diff, terminal: &Terminal) -> Outcome {
    let (port, path) = paths.resolve(&device)?;
    let file = BackupFile::open(path)?;
    let connection = connect(device, port.as_deref(), Stakes::Reads, terminal)?;
    let (actuator, Comparison { differences, .. }) = file.compare(&connection, terminal)?;
    let lines = differences.iter().map(|setting| change(&actuator, setting) + "\n");
    Output::create(None)?.write(terminal, lines)?;
    match Vec::from_iter(
        differences.iter().map(|one| one.item()).filter(|item| actuator.value(*item).is_none()),
    ) {
        unread if !unread.is_empty() => Err(Failure::new(
            Code::Fault,
            t!("cli-diff-incomplete", items = describe::items(&unread)),
        )),
        _ if differences.is_empty() => Ok(()),
        _ => Err(Failure::new(Code::Differences, "")),
    }
}

pub fn restore(Restore { writing, also, all, diff }: Restore, terminal: &Terminal) -> Outcome {
    let Diff { paths, mut device } = diff;
    let (port, path) = paths.resolve(&device)?;
    let (file, is_demo) = (BackupFile::open(path)?, device.demo);
    let mut connection = if all {
        device.device.get_or_insert(file.backup.family.name().into());
        scan::connect(device, port.as_deref(), scan::USUAL_LAST_ID, Stakes::MovesOrWrites)?
    } else {
        connect(device, port.as_deref(), Stakes::MovesOrWrites, terminal)?
    };
    let mut proposals = Vec::new();
    for id in connection.addresses() {
        connection.select(id)?;
        if all {
            terminal.say(&(device::title(&connection) + ":"));
        }
        proposals.push(file.propose(&connection, &also, terminal)?);
    }
    proposals.retain(|(_, settings)| !settings.is_empty());
    if proposals.is_empty() {
        return Ok(());
    }
    writing.confirm(terminal)?;

    // One driver that fails does not keep the backup from the others.
    let mut outcome = Ok(());
    for (shown, settings) in proposals.into_iter().take_while(|_| ending::check().is_ok()) {
        let prefix =
            if all { format!("{}: ", t!("cli-joint-by-id", id = shown.id)) } else { "".into() };
        let written = (connection.select(shown.id).map_err(Into::into))
            .and_then(|()| writing.take_backup(&connection, &shown, is_demo, terminal))
            .and_then(|()| writing::write(&mut connection, settings, &prefix, terminal));
        outcome = both(outcome, written);
    }
    both(outcome, connection.close().map_err(Into::into))
}

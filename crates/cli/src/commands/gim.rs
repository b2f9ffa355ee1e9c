//! A GIM's configuration as the page's backup files.

use std::path::{Path, PathBuf};
use std::time::SystemTime;

use clap::{Args, Subcommand};
use motorbench_backup::{self as backup, Backup, BackupError, Comparison, digits};
use motorbench_host::Connection;
use motorbench_link::configuration::{Configuration, Item, Setting};
use motorbench_link::{Family, WriteState};
use motorbench_notation::decode;
use motorbench_text::describe::{backup_error, configuration as describe};
use motorbench_text::t;

use crate::device::{self, Device, Port, PortAndFile};
use crate::ending::Stakes;
use crate::failure::{Code, Failure, Outcome, both};
use crate::files::{self, NewFile, Output};
use crate::terminal::{Terminal, plain};

#[derive(Subcommand)]
pub enum Command {
    /// Write the driver's configuration as a backup
    Backup(Save),
    /// List what differs between the driver and a backup
    #[command(override_usage = "motorbench gim diff [OPTIONS] <PORT|--demo> <FILE>")]
    Diff(Diff),
    /// Write a backup's values to the driver for good, and read them back
    #[command(override_usage = "motorbench gim restore [OPTIONS] <PORT|--demo> <FILE>")]
    Restore(Restore),
}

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
    /// Do not ask
    #[arg(short, long)]
    yes: bool,
    /// Also restore these, which belong to one actuator or one bus
    #[arg(long, value_name = "SETTING", value_delimiter = ',', value_parser = individual_names())]
    also: Vec<String>,
    /// The new file for the automatic backup [default: DEVICE-ID-TIME.json]
    #[arg(long, value_name = "FILE")]
    backup: Option<PathBuf>,
    #[command(flatten)]
    diff: Diff,
}

fn individual_names() -> clap::builder::PossibleValuesParser {
    let items = Family::ALL.iter().flat_map(|family| Item::all(*family));
    device::names(items.filter(|item| item.is_individual()).map(Item::name))
}

pub fn carry_out(command: Command, terminal: &Terminal) -> Outcome {
    match command {
        Command::Backup(arguments) => save(arguments, terminal),
        Command::Diff(arguments) => diff(arguments, terminal),
        Command::Restore(arguments) => restore(arguments, terminal),
    }
}

/// Without detection, because a GIM's look-alikes may take other families' probes for commands.
fn connect(
    mut device: Device,
    port: Option<&str>,
    stakes: Stakes,
    terminal: &Terminal,
) -> Outcome<Connection> {
    device.device.get_or_insert(Family::Gim.name().into());
    let connection = device.connect(port, None, stakes)?;
    device.introduce(&connection, port, terminal);
    Ok(connection)
}

fn backup_of(actuator: &Configuration) -> Backup {
    Backup::of(actuator, humantime::format_rfc3339_millis(SystemTime::now()).to_string())
}

fn save(Save { port, output, device }: Save, terminal: &Terminal) -> Outcome {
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

struct Compared {
    connection: Connection,
    actuator: Configuration,
    comparison: Comparison,
}

fn compare(Diff { paths, device }: Diff, stakes: Stakes, terminal: &Terminal) -> Outcome<Compared> {
    let (port, path) = paths.resolve(&device)?;
    let bytes = files::read(&path, backup::LARGEST_FILE, &backup_error(&BackupError::TooLarge))?;
    let backup = Backup::parse(&decode(&bytes)).map_err(|error| explain(&path, &error))?;
    let connection = connect(device, port.as_deref(), stakes, terminal)?;
    let actuator = connection.configuration()?;
    let comparison = backup.compare(&actuator).map_err(|error| explain(&path, &error))?;
    let (heading, remarks) = motorbench_text::describe::comparison(&comparison);
    remarks.iter().for_each(|remark| terminal.say(remark));
    terminal.say(heading);
    Ok(Compared { connection, actuator, comparison })
}

/// With the names and digits of the backup file.
fn change(actuator: &Configuration, setting: &Setting) -> String {
    let item = setting.item();
    let old = actuator.value(item).map_or("?".into(), |old| digits(item, old));
    format!("{}: {old} -> {}", item.name(), digits(item, setting.value()))
}

fn diff(arguments: Diff, terminal: &Terminal) -> Outcome {
    let Compared { actuator, comparison, .. } = compare(arguments, Stakes::Reads, terminal)?;
    let differences = comparison.differences;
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

fn restore(Restore { yes, also, backup, diff }: Restore, terminal: &Terminal) -> Outcome {
    let prefix = if diff.device.demo { "demo-" } else { "" };
    let Compared { mut connection, actuator, comparison } =
        compare(diff, Stakes::MovesOrWrites, terminal)?;
    let also = Item::all(actuator.family)
        .into_iter()
        .filter(|item| also.iter().any(|name| name == item.name()));
    let settings = comparison.to_write(&Vec::from_iter(also));
    for setting in &comparison.differences {
        let change = change(&actuator, setting);
        let name = setting.item().name();
        let line =
            if settings.contains(setting) { change } else { t!("cli-left-out", change, name) };
        terminal.say(&format!("  {line}"));
    }
    if settings.is_empty() {
        terminal.say(t!("backup-nothing-written"));
        return Ok(());
    }
    terminal.say(&describe::write_consequence(actuator.id, &settings, &backup::unread(&actuator)));
    terminal.confirm(t!("cli-ask-write"), "--yes", yes)?;

    // The question may have stood for long enough that another actuator is on the line.
    let present = connection.configuration()?;
    if Item::all(present.family).into_iter().any(|item| present.value(item) != actuator.value(item))
    {
        return Err(Failure::new(Code::Other, t!("cli-driver-changed")));
    }
    let automatic = backup_of(&present);
    let path = backup.unwrap_or_else(|| format!("{prefix}{}", automatic.file_name()).into());
    NewFile::create(&path)?.write([automatic.to_text()])?;
    terminal.say(&t!("cli-backup-taken", path = path.display().to_string()));

    let writes = connection.configure(settings)?;
    both(account(&writes, terminal), connection.close().map_err(Into::into))
}

fn account(writes: &[(Setting, WriteState)], terminal: &Terminal) -> Outcome {
    let line = |(setting, state): &(Setting, WriteState)| {
        let (item, outcome) = (setting.item(), describe::write_state(setting.item(), *state).0);
        plain(&format!("{}: {} ({outcome})\n", item.name(), digits(item, setting.value())))
    };
    let written = Output::create(None)?.write(terminal, writes.iter().map(line));
    let total = writes.len();
    match writes.iter().filter(|(_, state)| *state == WriteState::Verified).count() {
        verified if verified < total => both(
            Err(Failure::new(Code::Fault, t!("cli-writes-incomplete", verified, total))),
            written,
        ),
        _ => written.map(|()| terminal.say(&t!("gim-writes-done", total))),
    }
}

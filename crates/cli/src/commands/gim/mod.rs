//! Setting GIMs up: their configuration as the page's backup files, and their joints.

mod backups;
mod changes;
mod joint;
mod scan;
mod writing;

use clap::Subcommand;
use motorbench_host::Connection;
use motorbench_link::Family;

use crate::device::Device;
use crate::ending::Stakes;
use crate::failure::Outcome;
use crate::terminal::Terminal;

#[derive(Subcommand)]
pub enum Command {
    /// List the drivers on a bus
    ///
    /// It sends a read request to every ID. A motor with another protocol, such as MIT, can take
    /// that for a motion command, so scan only a bus on which all drivers are of one kind.
    Scan(scan::Arguments),
    /// Change a driver's ID or settings for good, or its joint's name, direction and limits
    #[command(override_usage = "motorbench gim set [OPTIONS] <PORT|--demo> <NAME=VALUE>...")]
    Set(joint::Set),
    /// Make the present pose zero, and read the position back
    Zero(joint::Zero),
    /// Write the driver's configuration as a backup
    Backup(backups::Save),
    /// List what differs between the driver and a backup
    #[command(override_usage = "motorbench gim diff [OPTIONS] <PORT|--demo> <FILE>")]
    Diff(backups::Diff),
    /// Write a backup's values to the driver for good, and read them back
    #[command(override_usage = "motorbench gim restore [OPTIONS] <PORT|--demo> <FILE>")]
    Restore(backups::Restore),
}

pub fn carry_out(command: Command, terminal: &Terminal) -> Outcome {
    match command {
        Command::Scan(arguments) => scan::list(arguments, terminal),
        Command::Set(arguments) => joint::set(arguments, terminal),
        Command::Zero(arguments) => joint::zero(arguments, terminal),
        Command::Backup(arguments) => backups::save(arguments, terminal),
        Command::Diff(arguments) => backups::diff(arguments, terminal),
        Command::Restore(arguments) => backups::restore(arguments, terminal),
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

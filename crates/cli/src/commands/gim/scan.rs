//! Finding the drivers on a bus.

use std::path::PathBuf;

use clap::Args;
use motorbench_host::Connection;
use motorbench_link::{Address, Family};
use motorbench_text::t;
use serde_json::json;

use crate::device::{Device, Port};
use crate::ending::Stakes;
use crate::failure::{Code, Failure, Outcome};
use crate::setup;
use crate::terminal::{Terminal, plain};

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    port: Port,
    /// The highest ID to ask
    #[arg(long, value_name = "ID", default_value_t = USUAL_LAST_ID)]
    last: Address,
    /// Name the joints from this set-up
    #[arg(long, value_name = "FILE")]
    setup: Option<PathBuf>,
    /// Write a JSON object for each driver
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    device: Device,
}

pub const USUAL_LAST_ID: Address = 32;

/// Takes on every driver up to `last`. The driver at the options' ID need not be there.
pub fn connect(
    mut device: Device,
    port: Option<&str>,
    last: Address,
    stakes: Stakes,
) -> Outcome<Connection> {
    device.scan = Some(last);
    // Only an answer at the first ID, or a heartbeat, tells the kind of driver.
    let named = device.family().filter(|family| *family != Family::Gim);
    let mut attempt = |family: Family| {
        device.device = Some(family.name().into());
        device.connect(port, None, stakes)
    };
    attempt(named.unwrap_or(Family::Gim)).or_else(|failure| match failure.code {
        Code::NoDevice if named.is_none() => attempt(Family::Gdz).or(Err(failure)),
        _ => Err(failure),
    })
}

pub fn list(
    Arguments { port, last, setup, json, device }: Arguments,
    terminal: &Terminal,
) -> Outcome {
    let setup = setup.as_deref().map(setup::read).transpose()?.unwrap_or_default();
    let mut connection = connect(device, port.port.as_deref(), last, Stakes::Reads)?;
    let (family, ids) = (connection.family(), connection.addresses());
    for id in &ids {
        connection.select(*id)?;
        let name = setup.joint(family, *id).map(|joint| joint.name.as_str()).unwrap_or_default();
        let driver = connection.identity().unwrap_or_default();
        terminal.write(match json {
            true => format!(
                "{}\n",
                json!({"device": family.name(), "id": id, "name": name, "driver": driver})
            ),
            false => format!("{id}\t{}\t{}\t{}\n", family.name(), plain(name), plain(&driver)),
        })?;
    }
    terminal.flush_data()?;
    terminal.say(&t!("gim-scan-done", count = ids.len()));
    let missing = setup.joints().iter().filter(|it| it.family == family && !ids.contains(&it.id));
    match Vec::from_iter(missing.map(setup::title)).join(", ") {
        joints if joints.is_empty() => Ok(connection.close()?),
        joints => Err(Failure::new(Code::NoDevice, t!("cli-joints-missing", joints))),
    }
}

use clap::Args;
use serde_json::json;

use crate::device::{self, Device, Port};
use crate::ending::Stakes;
use crate::failure::Outcome;
use crate::terminal::Terminal;

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    port: Port,
    /// Write the values for --device and --id, and what a GIM says about itself, as a JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    device: Device,
}

pub fn detect(Arguments { port, json, device }: Arguments, terminal: &Terminal) -> Outcome {
    let connection = device.connect(port.port.as_deref(), None, Stakes::Reads)?;
    let identity = connection.identity();
    let mut object = json!({"device": connection.family().name(), "id": connection.address()});
    if let Some(identity) = &identity {
        object["driver"] = identity.as_str().into();
    }
    let line = if json { object.to_string() } else { device::title(&connection) };
    connection.close()?;
    terminal.write(line + "\n")?;
    identity.filter(|_| !json).inspect(|identity| terminal.say(&format!("{identity}.")));
    Ok(())
}

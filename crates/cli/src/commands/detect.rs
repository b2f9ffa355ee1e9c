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
    /// Write the values for --device and --id as a JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    device: Device,
}

pub fn detect(Arguments { port, json, device }: Arguments, terminal: &Terminal) -> Outcome {
    let connection = device.connect(port.port.as_deref(), None, Stakes::Reads)?;
    let line = match json {
        true => {
            json!({"device": connection.family().name(), "id": connection.address()}).to_string()
        }
        false => device::title(&connection),
    };
    connection.close()?;
    terminal.write(line + "\n")
}

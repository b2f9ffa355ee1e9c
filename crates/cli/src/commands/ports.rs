use clap::Args;
use motorbench_host::Port;
use motorbench_text::t;
use serde_json::json;

use crate::failure::Outcome;
use crate::terminal::{Terminal, plain};

#[derive(Args)]
pub struct Arguments {
    /// Also list the ports that are no USB adapters
    #[arg(long)]
    all: bool,
    /// Write one JSON object for each port
    #[arg(long)]
    json: bool,
}

pub fn list(arguments: Arguments, terminal: &Terminal) -> Outcome {
    let mut ports = motorbench_host::ports();
    // Linux lists dozens of built-in ports that do not exist.
    ports.retain(|port| arguments.all || port.usb.is_some());
    if ports.is_empty() {
        terminal.say(t!("cli-no-ports"));
    }
    let line = if arguments.json { as_json } else { as_text };
    ports.into_iter().try_for_each(|port| terminal.write(line(port) + "\n"))
}

fn usb_ids(port: &Port) -> Option<String> {
    port.usb.map(|[vendor, product]| format!("{vendor:04x}:{product:04x}"))
}

fn as_json(port: Port) -> String {
    let usb = usb_ids(&port);
    json!({"port": port.path, "usb": usb, "product": port.product, "serial": port.serial_number})
        .to_string()
}

fn as_text(port: Port) -> String {
    let usb = usb_ids(&port);
    let cells = [Some(port.path), usb, port.product, port.serial_number];
    cells.map(|cell| plain(&cell.unwrap_or_default())).join("\t").trim_end().into()
}

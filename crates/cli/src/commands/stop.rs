use clap::Args;
use motorbench_text::t;

use crate::device::{self, Device, Port};
use crate::ending::Stakes;
use crate::failure::Outcome;
use crate::terminal::Terminal;

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    port: Port,
    #[command(flatten)]
    device: Device,
}

pub fn stop(Arguments { port: Port { port }, device }: Arguments, terminal: &Terminal) -> Outcome {
    let mut connection = device.connect(port.as_deref(), None, Stakes::Reads)?;
    let stopped = connection.stop().map_err(Into::into);
    device::announce(&connection, port.as_deref(), terminal);
    let drivers = connection.detail().joints();
    if drivers.len() > 1 {
        let ids = Vec::from_iter(drivers.iter().map(|(id, _)| id.to_string())).join(", ");
        terminal.say(&t!("cli-stopped-bus", ids));
    }
    device::close(stopped, connection, terminal)
        .inspect(|()| terminal.say(t!("event-stop-confirmed")))
}

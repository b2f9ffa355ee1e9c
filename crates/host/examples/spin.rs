//! Turns a motor at 30 rpm for a second, and prints the speed that it has reached.
//!
//! `cargo run --package motorbench-host --example spin /dev/ttyUSB0`

use std::time::Duration;

use motorbench_host::{Channel, Connection, Reading};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let port = std::env::args().nth(1).ok_or("name a port")?;
    let mut connection = Connection::detect(&port)?;
    println!("{:?} at {:.0} °C", connection.family(), connection.read(Reading::Temperature)?);

    let mut motor = connection.arm(Channel::Speed)?;
    motor.set(30.0)?;
    motor.wait(Duration::from_secs(1))?;
    println!("{:.0} rpm", motor.read(Reading::Speed)?);
    Ok(motor.stop()?)
}

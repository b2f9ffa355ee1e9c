//! Polls an SLS and prints its readings. It only reads.

use std::error::Error;
use std::io::ErrorKind;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use motorbench_protocol::sinus::{BAUD_RATE, Reply, ReplyBuffer};
use motorbench_protocol::sls::{Request, Status, VoltageClass};
use serialport::{ClearBuffer, SerialPort};

const USAGE: &str = "Usage: poll_sls PORT 24|42|60 [POLLS]";
const PATIENCE: Duration = Duration::from_millis(500);
const PAUSE: Duration = Duration::from_millis(100);

fn poll(port: &mut dyn SerialPort) -> Result<Status, Box<dyn Error>> {
    let request = Request::Status;
    // Replies have no sequence number, so a late one must not pass for this one.
    port.clear(ClearBuffer::Input)?;
    port.write_all(&request.encode())?;
    let (mut buffer, asked) = (ReplyBuffer::new(request.expected_reply()), Instant::now());
    while buffer.reply().is_none() && asked.elapsed() < PATIENCE {
        let mut piece = [0; 128];
        match port.read(&mut piece) {
            Ok(length) => buffer.extend(&piece[..length]),
            Err(error) if error.kind() == ErrorKind::TimedOut => break,
            Err(error) => return Err(error.into()),
        }
    }
    match buffer.finish()? {
        Reply::Accepted(frame) => Ok(Status::decode(frame)?),
        _ => Err("the controller rejected the request".into()),
    }
}

fn run(mut arguments: impl Iterator<Item = String>) -> Result<(), Box<dyn Error>> {
    let (path, volts) = arguments.next().zip(arguments.next()).ok_or(USAGE)?;
    let class = VoltageClass::ALL
        .into_iter()
        .find(|class| class.nominal().to_string() == volts)
        .ok_or(USAGE)?;
    let polls = arguments.next().map_or(Ok(u64::MAX), |polls| polls.parse()).map_err(|_| USAGE)?;
    let opened = serialport::new(&path, BAUD_RATE).timeout(PATIENCE).open();
    let mut port = opened.map_err(|error| format!("{path} would not open: {error}"))?;
    for _ in 0..polls {
        let status = poll(&mut *port)
            .map_err(|error| format!("No status: {error}. Check the power and the cable."))?;
        println!(
            "{:.1} V  {:.0} rpm  {:.1} A",
            status.link_voltage(class),
            status.speed,
            status.current_q
        );
        std::thread::sleep(PAUSE);
    }
    Ok(())
}

fn main() -> ExitCode {
    match run(std::env::args().skip(1)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}

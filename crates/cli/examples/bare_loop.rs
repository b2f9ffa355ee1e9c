//! The benchmark's baseline: it sends a request, waits for the reply, and does nothing else.
//!
//! `bare_loop PORT BAUD_RATE REPLY_LENGTH INTERVAL_MS HEX_BYTE...`

use std::error::Error;
use std::time::{Duration, Instant};

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let [path, baud_rate, reply_length, interval_ms, request @ ..] = &arguments[..] else {
        return Err("see the top of bare_loop.rs".into());
    };
    let request = request.iter().map(|byte| u8::from_str_radix(byte, 16));
    let request = request.collect::<Result<Vec<_>, _>>()?;
    let (mut reply, interval) =
        (vec![0; reply_length.parse()?], Duration::from_millis(interval_ms.parse()?));
    let mut port =
        serialport::new(path, baud_rate.parse()?).timeout(Duration::from_secs(1)).open()?;
    // A reply left over from the port's last user would let the loop run one request ahead.
    std::thread::sleep(Duration::from_millis(50));
    port.clear(serialport::ClearBuffer::All)?;
    loop {
        let next = Instant::now() + interval;
        port.write_all(&request)?;
        port.read_exact(&mut reply)?;
        std::thread::sleep(next.saturating_duration_since(Instant::now()));
    }
}

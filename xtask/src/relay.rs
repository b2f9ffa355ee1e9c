//! A broker for `cargo xtask serve`, so that sharing works at once.

use std::net::{TcpListener, TcpStream};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::Duration;
use std::{fs, thread};

use anyhow::{Context, Result, ensure};

const SETTINGS: &str = "target/mosquitto.conf";
/// A link keeps working across restarts, unless something else has this port.
const USUAL_PORT: u16 = 9001;
const PAUSE: Duration = Duration::from_millis(200);

/// Mosquitto, on loopback. It ends when this is dropped, and with Ctrl-C.
pub struct Relay {
    process: Child,
    pub address: String,
}

impl Relay {
    pub fn start(mosquitto: &Path) -> Result<Self> {
        let free = TcpListener::bind(("127.0.0.1", USUAL_PORT))
            .or_else(|_| TcpListener::bind(("127.0.0.1", 0)))?;
        // Mosquitto 2.0.11 does not start without a plain listener.
        let spare = TcpListener::bind(("127.0.0.1", 0))?;
        let port = free.local_addr()?.port();
        let plain_port = spare.local_addr()?.port();
        drop((free, spare));
        fs::create_dir_all("target")?;
        let listener =
            format!("listener {port} 127.0.0.1\nprotocol websockets\nsocket_domain ipv4");
        let plain = format!("listener {plain_port} 127.0.0.1");
        fs::write(SETTINGS, format!("allow_anonymous true\n{plain}\n{listener}\n"))?;
        let process = Command::new(mosquitto).args(["-c", SETTINGS]).stderr(Stdio::null()).spawn();
        let process = process.context("Mosquitto did not start")?;
        let relay = Self { process, address: format!("ws://127.0.0.1:{port}") };
        let listens = (0..25).any(|_| {
            thread::sleep(PAUSE);
            TcpStream::connect(("127.0.0.1", port)).is_ok()
        });
        ensure!(listens, "Mosquitto does not listen. Try `{} -c {SETTINGS}`.", mosquitto.display());
        Ok(relay)
    }

    /// Keeps a `relay.txt` in the site's folder, which Trunk empties with each build.
    pub fn announce_in(&self, site: &str) {
        let file = Path::new(site).join("relay.txt");
        let address = self.address.clone();
        thread::spawn(move || {
            loop {
                if fs::read_to_string(&file).ok().as_ref() != Some(&address) {
                    drop(fs::write(&file, &address));
                }
                thread::sleep(PAUSE);
            }
        });
    }
}

impl Drop for Relay {
    fn drop(&mut self) {
        drop(self.process.kill().and_then(|()| self.process.wait()));
    }
}

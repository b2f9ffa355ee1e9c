//! Keeps the computer from going to sleep until the command ends.

use std::error::Error;
use std::sync::mpsc::{self, Sender};
use std::thread;
use std::time::Duration;

use motorbench_text::t;

use crate::terminal::Terminal;

/// The system answers within milliseconds, unless it hangs.
const PATIENCE: Duration = Duration::from_secs(1);

#[derive(Clone, Copy, PartialEq)]
pub enum Need {
    /// The screen stays on too, as under the page. Some desktops sleep as soon as it goes off.
    Run,
    Log,
}

/// Says so if the system refuses. It waits for the answer, so call it before a motor is armed.
pub fn keep(need: Need, terminal: &Terminal) {
    let (caller, answer) = mpsc::channel();
    let purpose = t!("cli-awake-purpose");
    _ = thread::Builder::new().spawn(move || hold(need, purpose, caller));
    let reason = match answer.recv_timeout(PATIENCE) {
        Ok(None) => return,
        Ok(Some(refusal)) => refusal,
        Err(_) => t!("cli-awake-no-answer").into(),
    };
    terminal.say(&t!("cli-not-awake", reason));
}

/// Windows ties the request to its thread, so this one never ends. The system takes the request
/// back when the process ends, and no stop has to wait for that.
fn hold(need: Need, purpose: &str, caller: Sender<Option<String>>) {
    let request = || {
        let mut request = keepawake::Builder::default();
        request.app_name("Motorbench").app_reverse_domain("motorbench").reason(purpose);
        request
    };
    // Linux desktops do not heed the idle lock. Elsewhere, the sleep lock would make a computer look
    // asleep while its motor turns.
    let computer = request().idle(true).sleep(cfg!(target_os = "linux")).create();
    let refusal = computer.as_ref().err().map(|error| error.source().unwrap_or(error));
    _ = caller.send(refusal.map(ToString::to_string));
    // On Windows this request replaces the first. It fails where there is no desktop.
    let _screen = (need == Need::Run).then(|| request().display(true).idle(cfg!(windows)).create());
    loop {
        thread::park();
    }
}

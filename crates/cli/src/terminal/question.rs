//! Asks before a motor moves or a write lasts.

use std::io::{self, IsTerminal};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use motorbench_text::t;

use super::{Terminal, plain};
use crate::ending;
use crate::failure::{Failure, Outcome};

const POLL_INTERVAL: Duration = Duration::from_millis(20);

impl Terminal {
    /// Only a yes that is typed after the question counts, or `--yes`.
    pub fn confirm(&self, question: &str, is_answered: bool) -> Outcome {
        if is_answered {
            return ending::check();
        } else if !io::stdin().is_terminal() || !io::stderr().is_terminal() {
            return Err(Failure::bad_input(t!("cli-no-terminal")));
        }
        self.messages.flush();
        #[cfg(unix)]
        let _ = nix::sys::termios::tcflush(io::stdin(), nix::sys::termios::FlushArg::TCIFLUSH);
        self.messages.send(format!("{} {} ", plain(question), t!("cli-yes-or-no")));
        let answer = read_line().inspect_err(|_| self.messages.send("\n".into()))?;
        let answer = answer.trim().to_lowercase();
        let is_yes = t!("cli-answers-for-yes").split(' ').any(|yes| yes == answer);
        if is_yes { ending::check() } else { Err(Failure::bad_input(t!("cli-declined"))) }
    }
}

/// A read goes on through a signal, so it has a thread of its own.
fn read_line() -> Outcome<String> {
    let (sender, answer) = mpsc::channel();
    std::thread::spawn(move || sender.send(io::stdin().lines().next()));
    loop {
        ending::check()?;
        match answer.recv_timeout(POLL_INTERVAL) {
            Err(RecvTimeoutError::Timeout) => {}
            line => return Ok(line.ok().flatten().and_then(Result::ok).unwrap_or_default()),
        }
    }
}

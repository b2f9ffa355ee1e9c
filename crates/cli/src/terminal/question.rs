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
    /// Only a yes that is typed after the question counts, or the `option` that answers it.
    pub fn confirm(&self, question: &str, option: &str, is_answered: bool) -> Outcome {
        if is_answered {
            return ending::check();
        } else if !io::stdin().is_terminal() || !io::stderr().is_terminal() || is_in_background() {
            return Err(Failure::bad_input(t!("cli-no-terminal", option)));
        }
        self.messages.flush();
        discard_input();
        self.messages.send(format!("{} {} ", plain(question), t!("cli-yes-or-no")));
        let answer = read_line(|| true).inspect_err(|_| self.messages.send("\n".into()))?;
        let answer = answer.trim().to_lowercase();
        let is_yes = t!("cli-answers-for-yes").split(' ').any(|yes| yes == answer);
        if is_yes { ending::check() } else { Err(Failure::bad_input(t!("cli-declined"))) }
    }

    /// Returns once Enter is pressed or the command is ended. It is for someone who has answered a
    /// question before. `goes_on` is asked many times a second.
    pub fn wait_for_enter(&self, prompt: &str, goes_on: impl FnMut() -> bool) {
        discard_input();
        self.say(prompt);
        _ = read_line(goes_on);
    }
}

/// A job in the background may not touch its terminal's input.
fn is_in_background() -> bool {
    #[cfg(unix)]
    return nix::unistd::tcgetpgrp(io::stdin()).is_ok_and(|owner| owner != nix::unistd::getpgrp());
    #[cfg(not(unix))]
    false
}

#[cfg(unix)]
fn discard_input() {
    _ = nix::sys::termios::tcflush(io::stdin(), nix::sys::termios::FlushArg::TCIFLUSH);
}

#[cfg(windows)]
#[expect(unsafe_code, reason = "the standard library cannot discard a console's input")]
fn discard_input() {
    use std::os::windows::io::AsRawHandle;

    // SAFETY: the handle stays open for as long as the process lives.
    unsafe {
        windows_sys::Win32::System::Console::FlushConsoleInputBuffer(io::stdin().as_raw_handle())
    };
}

/// A read goes on through a signal, so it has a thread of its own.
fn read_line(mut goes_on: impl FnMut() -> bool) -> Outcome<String> {
    let (sender, answer) = mpsc::channel();
    std::thread::spawn(move || sender.send(io::stdin().lines().next()));
    loop {
        ending::check()?;
        match answer.recv_timeout(POLL_INTERVAL) {
            Err(RecvTimeoutError::Timeout) if goes_on() => {}
            line => return Ok(line.ok().flatten().and_then(Result::ok).unwrap_or_default()),
        }
    }
}

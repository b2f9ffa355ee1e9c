//! Standard output for data, and standard error for messages, progress and questions.

mod outlet;
mod question;

use std::cell::{Cell, OnceCell};
use std::fs::File;
use std::io::{self, IsTerminal};

use motorbench_text::t;
use outlet::Outlet;

use crate::ending;
use crate::failure::{Code, Failure, Outcome};

const UP_ONE_LINE: &str = "\x1b[A";
const CLEAR_BELOW: &str = "\r\x1b[J";
/// A line that wrapped would be higher than it is counted.
const WRAPPING_OFF: &str = "\x1b[?7l";
const WRAPPING_ON: &str = "\x1b[?7h";

pub struct Terminal {
    data: Outlet,
    messages: Outlet,
    screen: OnceCell<Outlet>,
    /// Standard error leads to a screen that can redraw.
    pub can_draw: bool,
    /// The height of the status below the messages.
    drawn_lines: Cell<usize>,
}

/// What files, their names and devices say must not steer the terminal. Everything that goes to
/// either stream passes through here.
pub fn harmless(text: &str) -> String {
    let is_harmful = |character: char| character.is_control() && !matches!(character, '\n' | '\t');
    // The rows of a CSV file end like this. Anywhere else, a carriage return overwrites its line.
    let rows: Vec<_> = text.split("\r\n").map(|row| row.replace(is_harmful, "\u{fffd}")).collect();
    rows.join("\r\n")
}

/// For text that people read. The page's special spaces and minus signs would only get in the way
/// of `grep`.
pub fn plain(text: &str) -> String {
    harmless(text).replace(['\u{a0}', '\t'], " ").replace('−', "-")
}

fn understands_escapes() -> bool {
    #[cfg(windows)]
    return anstyle_query::windows::enable_ansi_colors() == Some(true);
    #[cfg(not(windows))]
    std::env::var_os("TERM").is_none_or(|name| name != "dumb")
}

impl Terminal {
    pub fn open() -> Self {
        Self {
            data: Outlet::new(io::stdout()),
            messages: Outlet::new(io::stderr()),
            screen: OnceCell::new(),
            can_draw: io::stderr().is_terminal() && understands_escapes(),
            drawn_lines: Cell::new(0),
        }
    }

    /// Waits while the reader is behind, so it is not for the time in which a motor is armed.
    pub fn write(&self, data: String) -> Outcome {
        self.data.send(harmless(&data));
        self.check_data()
    }

    pub fn flush_data(&self) -> Outcome {
        self.data.flush();
        self.check_data()
    }

    fn check_data(&self) -> Outcome {
        let Some(error) = self.data.error() else { return Ok(()) };
        ending::check()?;
        Err(Failure::new(Code::Other, t!("cli-output-failed", reason = error.to_string())))
    }

    /// It never waits. If nobody has read dozens of messages, further ones are lost.
    pub fn say(&self, message: &str) {
        if !message.is_empty() {
            self.messages.offer(self.line(message));
        }
    }

    /// Also reaches whoever sits at the terminal while standard error goes elsewhere, such as to a
    /// `tee` that Ctrl-C has just ended.
    pub fn alarm(&self, message: &str) {
        self.say(message);
        let screen = if cfg!(windows) { "CONOUT$" } else { "/dev/tty" };
        if !io::stderr().is_terminal()
            && let Ok(screen) = File::options().write(true).open(screen)
        {
            self.screen.get_or_init(|| Outlet::new(screen)).offer(plain(message) + "\n");
        }
    }

    fn line(&self, message: &str) -> String {
        format!("{}{}\n", self.erasure(), plain(message))
    }

    /// Replaces the status, unless the screen is behind.
    pub fn draw(&self, lines: &[String]) {
        if self.can_draw && self.messages.is_idle() {
            let (erasure, text) = (self.erasure(), plain(&lines.join("\n")));
            self.messages.offer(format!("{erasure}{WRAPPING_OFF}{text}{WRAPPING_ON}\n"));
            self.drawn_lines.set(text.lines().count());
        }
    }

    /// The status stays on the screen, above what comes next.
    pub fn keep_status(&self) {
        self.drawn_lines.set(0);
    }

    fn erasure(&self) -> String {
        match self.drawn_lines.replace(0) {
            0 => String::new(),
            lines => UP_ONE_LINE.repeat(lines) + CLEAR_BELOW,
        }
    }

    /// On a screen that shows both streams, data must not overtake what has been said.
    pub fn flush_messages(&self) {
        if self.can_draw {
            self.messages.flush();
        }
    }

    /// Unlike other messages, the last waits for room.
    pub fn close(self, last_message: &str) {
        self.screen.get().inspect(|screen| screen.flush());
        self.data.flush();
        if !last_message.is_empty() {
            self.messages.send(self.line(last_message));
        }
        self.messages.flush();
    }
}

impl Drop for Terminal {
    /// After a panic, what was said before it still gets out.
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.messages.flush();
        }
    }
}

//! The `motorbench` command. It turns options into calls on `motorbench-host`, and what comes back
//! into text. `docs/users/command-line.md` is its manual.

#[cfg(panic = "abort")]
compile_error!("a panic has to unwind, so that the recording is finished and the alarm is shown");

mod arguments;
mod awake;
mod commands;
mod device;
mod ending;
mod failure;
mod files;
mod setup;
mod terminal;

use clap::Parser;

use crate::arguments::Arguments;
use crate::failure::Code;
use crate::terminal::Terminal;

/// clap quotes a wrong argument as it is, with any escape codes. Its help comes as an error too.
fn refuse(error: &clap::Error) -> ! {
    if !error.use_stderr() {
        error.exit();
    }
    Terminal::open().close(error.to_string().trim_end());
    ending::exit(Some(Code::BadInput))
}

fn main() {
    ending::prepare_backstop();
    let Arguments { command, lang } = Arguments::try_parse().unwrap_or_else(|error| refuse(&error));
    lang.make_current();
    ending::stop_on_panic();
    let terminal = Terminal::open();
    let outcome = commands::carry_out(command, &terminal).and_then(|()| terminal.flush_data());
    let failure = ending::judge(outcome);
    terminal.close(failure.as_ref().map_or("", |failure| &failure.message));
    ending::exit(failure.map(|failure| failure.code))
}

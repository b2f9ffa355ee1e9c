pub mod detect;
pub mod gim;
mod notices;
pub mod ports;
pub mod recording;
pub mod run;
pub mod stop;
pub mod watch;

use clap::CommandFactory;

use crate::arguments::{Arguments, Command};
use crate::failure::Outcome;
use crate::terminal::Terminal;

pub fn carry_out(command: Command, terminal: &Terminal) -> Outcome {
    match command {
        Command::Ports(arguments) => ports::list(arguments, terminal),
        Command::Detect(arguments) => detect::detect(arguments, terminal),
        Command::Watch(arguments) => watch::watch(arguments, terminal),
        Command::Run(arguments) => run::run(*arguments, terminal),
        Command::Stop(arguments) => stop::stop(arguments, terminal),
        Command::Export(arguments) => recording::export(arguments, terminal),
        Command::Report(arguments) => recording::report(arguments, terminal),
        Command::Findings(arguments) => recording::findings(arguments, terminal),
        Command::Gim(command) => gim::carry_out(command, terminal),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "motorbench", &mut script);
            terminal.write(String::from_utf8_lossy(&script).into())
        }
    }
}

//! The commands. Each has its own options beside its code.

use clap::{Parser, Subcommand};
use clap_complete::Shell;
use motorbench_text::Language;

use crate::commands::{detect, gim, ports, recording, run, stop, watch};

const AFTER_HELP: &str = "\
Exit codes:
  0      Success
  1      Any other failure
  2      Bad input, or a question that got no yes
  3      No device
  4      A fault, a tripped guard, or a setting that could not be read or written
  5      The stop was not confirmed: cut the power
  6      gim diff found differences
  101    A panic
  128+n  Ended by signal n, or 141 by a closed pipe

This is no substitute for a hardware emergency stop.";

/// Monitors, drives and configures SLS, SLR, SPC2200 and GIM motor controllers
#[derive(Parser)]
#[command(name = "motorbench", version, after_help = AFTER_HELP)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    /// The language of messages: en or de
    #[arg(long, global = true, default_value = "en", value_parser = language, display_order = 900)]
    pub lang: Language,
}

#[derive(Subcommand)]
pub enum Command {
    /// List the serial adapters
    Ports(ports::Arguments),
    /// Name the device on a port, or say why none answers
    Detect(detect::Arguments),
    /// Show live readings and faults
    Watch(watch::Arguments),
    /// Let a motor or several joints follow a plan, and write the results
    Run(Box<run::Arguments>),
    /// Stop a GIM or an SPC2200 that another program has left running
    Stop(stop::Arguments),
    /// Write a recording's readings as CSV
    Export(recording::Export),
    /// Write a recording's support report as HTML
    Report(recording::Report),
    /// Write a recording's findings as text
    Findings(recording::Arguments),
    /// Set GIMs up: IDs, zeros, limits and backups
    #[command(subcommand)]
    Gim(gim::Command),
    /// Write the completions for a shell
    Completions { shell: Shell },
}

fn language(tag: &str) -> Result<Language, &'static str> {
    Language::from_tag(tag).ok_or("use en or de")
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;
    use motorbench_options::Form;

    use super::*;

    #[test]
    fn every_query_parameter_of_the_page_is_an_option() {
        let mut command = Arguments::command();
        command.build();
        let watch = command.find_subcommand("watch").unwrap();
        let options: Vec<_> = watch.get_arguments().filter_map(|one| one.get_long()).collect();
        let missing = Form::PARAMETERS.iter().filter(|name| !options.contains(name));
        assert_eq!(Vec::from_iter(missing), [&""; 0]);
    }
}

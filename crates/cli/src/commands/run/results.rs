//! Where a run's results go.

use std::path::{Path, PathBuf};
use std::time::{SystemTime, UNIX_EPOCH};

use clap::Args;
use motorbench_export::results_csv;
use motorbench_host::Connection;
use motorbench_link::Guard;
use motorbench_link::run::Plan;
use motorbench_runs::{Label, write_results};
use motorbench_text::describe::DeviceName;
use motorbench_text::t;

use crate::failure::{Failure, Outcome, both};
use crate::files::{Csv, NewFile, Output};
use crate::terminal::Terminal;

#[derive(Args)]
pub struct Destinations {
    /// Write the results, as CSV with a row for each level, to this new file in place of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// The form of the CSV
    #[arg(long, value_enum, default_value = "standard")]
    dialect: Csv,
    /// Also write the results to a new file that the page can open and compare
    #[arg(long, value_name = "FILE")]
    results: Option<PathBuf>,
    /// The name in the results, such as a serial number [default: the plan's]
    #[arg(long)]
    name: Option<String>,
}

pub struct Results {
    table: Output,
    dialect: Csv,
    for_page: Option<NewFile>,
    name: Option<String>,
}

/// Its conditions are known only once the motor is armed.
pub fn label(
    connection: &Connection,
    path: &Path,
    plan: &Plan,
    guards: Vec<Guard>,
    is_demo: bool,
) -> Label {
    let started = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_millis();
    Label {
        id: format!("{started}-{}", std::process::id()),
        number: 1,
        name: path
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy()
            .chars()
            .take(Label::LONGEST_NAME)
            .collect(),
        note: String::new(),
        started: started as f64,
        family: connection.family(),
        device: DeviceName {
            family: Some(connection.family()),
            stations: connection.address().map(|address| (address, None)).into_iter().collect(),
            port: None,
        }
        .to_string(),
        is_demo,
        channel: plan.channel(),
        is_partial: false,
        conditions: Vec::new(),
        conditions_changed: false,
        guards,
    }
}

impl Results {
    pub fn prepare(destinations: Destinations, recording: Option<&Path>) -> Outcome<Self> {
        let Destinations { output, dialect, results, name } = destinations;
        if let Some(name) = name.as_ref().filter(|name| name.chars().count() > Label::LONGEST_NAME)
        {
            let remedy = t!("cli-name-too-long", longest = Label::LONGEST_NAME);
            return Err(Failure::bad_option("name", name, &remedy));
        }
        let table = Output::create(output.as_deref())?;
        let for_page = results.as_deref().map(NewFile::create).transpose()?;
        let paths = [output.as_deref(), results.as_deref(), recording].into_iter().flatten();
        let files: Vec<_> = paths
            .filter_map(|path| path.canonicalize().ok())
            .filter(|path| path.is_file())
            .collect();
        if (1..files.len()).any(|index| files[..index].contains(&files[index])) {
            return Err(Failure::bad_input(t!("cli-same-file")));
        }
        Ok(Self { table, dialect, for_page, name })
    }

    /// A run that has ended early has results too, but not one that never began.
    pub fn write(
        self,
        label: Label,
        measured: &motorbench_runs::Outcome,
        terminal: &Terminal,
    ) -> Outcome {
        if measured.ending.is_none() {
            return Ok(());
        }
        let (name, is_partial) = (self.name.unwrap_or(label.name), measured.is_partial());
        let label = Label { name, is_partial, ..label };
        if measured.skips_a_whole_level() && !is_partial {
            terminal.say(t!("cli-level-too-short"));
        } else if measured.plateaus().is_empty() && !is_partial {
            terminal.say(t!("cli-no-levels"));
        }
        let for_page =
            self.for_page.map(|file| file.write([write_results(&[(&label, Some(measured))])]));
        let table =
            self.table.write(terminal, [results_csv(&label.name, measured, self.dialect.into())]);
        both(for_page.unwrap_or(Ok(())), table)
    }
}

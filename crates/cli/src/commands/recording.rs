//! The page's CSV, report and findings from a recording.

use std::path::PathBuf;

use clap::Args;
use motorbench_export::{ReadingsCsv, report, utc_time_of_day};
use motorbench_link::{Instant, PortId};
use motorbench_notation::decode;
use motorbench_recording::format::LARGEST_FILE;
use motorbench_recording::{FileError, Recording, Remarks};
use motorbench_text::describe::finding::Summary;
use motorbench_text::{describe, t};

use crate::device;
use crate::failure::{Failure, Outcome};
use crate::files::{self, Csv, Output};
use crate::terminal::{Terminal, plain};

#[derive(Args)]
pub struct Arguments {
    /// A recording, or a support report that holds one
    file: PathBuf,
    /// Write to this new file in place of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// The voltage class of an SLS, if it was recorded without one or with a wrong one
    #[arg(long)]
    voltage: Option<String>,
}

#[derive(Args)]
pub struct Export {
    #[command(flatten)]
    recording: Arguments,
    /// The form of the CSV
    #[arg(long, value_enum, default_value = "standard")]
    dialect: Csv,
}

#[derive(Args)]
pub struct Report {
    #[command(flatten)]
    recording: Arguments,
    /// What happened, in your words. It stands at the top of the report [default: the recording's note]
    #[arg(long)]
    note: Option<String>,
}

fn clock(recording: &Recording) -> impl Fn(Instant) -> String {
    |at| utc_time_of_day(recording.wall_ms(at))
}

fn explain(error: &FileError) -> String {
    match error {
        FileError::Newer(version) => t!("cli-newer-format", version),
        FileError::Foreign => t!("cli-no-recording").into(),
        other => describe::recording_error(other),
    }
}

impl Arguments {
    fn open(self, terminal: &Terminal) -> Outcome<(Recording, Output)> {
        let voltage_class = device::voltage_class(self.voltage)?;
        let refuse = |error| files::not_opened(&self.file, &explain(&error));
        let bytes = files::read(&self.file, LARGEST_FILE, &explain(&FileError::TooLarge))?;
        let opened = match report::is_report(&bytes) {
            true => report::recording_in(&decode(&bytes[..bytes.len().min(report::LARGEST_FILE)])),
            false => Recording::open(bytes),
        };
        let mut recording = opened.map_err(refuse)?;
        while recording.advance() {}
        if recording.ports.is_empty() {
            return Err(refuse(FileError::Empty));
        } else if voltage_class.is_some() {
            for port in Vec::from_iter(recording.ports.keys().copied()) {
                recording.correct(PortId(port), |fixes| fixes.voltage_class = voltage_class);
            }
            while recording.advance() {}
        }
        for gap in &recording.gaps {
            terminal.say(&describe::gap(gap, &clock(&recording)));
        }
        Ok((recording, Output::create(self.output.as_deref())?))
    }
}

pub fn export(Export { recording, dialect }: Export, terminal: &Terminal) -> Outcome {
    let (recording, output) = recording.open(terminal)?;
    output.write(terminal, ReadingsCsv::of(&recording, dialect.into()))
}

pub fn report(Report { recording, note }: Report, terminal: &Terminal) -> Outcome {
    let (mut recording, output) = recording.open(terminal)?;
    if let Some(note) = note {
        recording.remarks.note = note.chars().take(Remarks::LONGEST_NOTE).collect();
    }
    let file = report::of(&recording, env!("CARGO_PKG_VERSION"));
    output.write(terminal, [file.map_err(|error| Failure::bad_input(explain(&error)))?])
}

pub fn findings(arguments: Arguments, terminal: &Terminal) -> Outcome {
    let (recording, output) = arguments.open(terminal)?;
    let summary = Summary::of(&recording, &clock(&recording));
    let mut blocks = Vec::from_iter(summary.verdict.map(String::from));
    for finding in &summary.findings {
        blocks.push(
            [
                format!("{} ({})", finding.title, finding.place),
                format!("{}: {}", t!("finding-measured"), finding.evidence),
                format!("{}: {}", t!("finding-meaning"), finding.meaning),
                format!("{}: {}", t!("finding-next"), finding.next_step),
            ]
            .join("\n  "),
        );
    }
    if !summary.findings.is_empty() {
        blocks.push(t!("finding-caveat").into());
    }
    if !summary.checked.is_empty() {
        let checked = summary.checked.iter().map(|(place, what)| format!("\n  {place}: {what}"));
        blocks.push(format!(
            "{}\n  {}{}",
            t!("finding-checked"),
            summary.coverage,
            String::from_iter(checked)
        ));
    }
    output.write(terminal, [plain(&blocks.join("\n\n")) + "\n"])
}

//! Where a run's results go.

use std::path::{Path, PathBuf};
use std::time::{SystemTime, UNIX_EPOCH};

use clap::Args;
use motorbench_export::{results_csv, tracking_csv};
use motorbench_host::Connection;
use motorbench_link::Address;
use motorbench_link::run::Channel;
use motorbench_notation::sheet::Dialect;
use motorbench_runs::{Label, write_results};
use motorbench_text::describe::DeviceName;
use motorbench_text::t;

use super::job::{Job, Part};
use crate::failure::{Failure, Outcome, both};
use crate::files::{Csv, NewFile, Output};
use crate::terminal::Terminal;

#[derive(Args)]
pub struct Destinations {
    /// Write the results, as CSV with a row for each level or joint, to this new file in place of standard output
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

/// One motor's result.
pub struct Measurement {
    pub joint: Option<String>,
    pub id: Address,
    pub label: Label,
    pub outcome: motorbench_runs::Outcome,
}

fn shortened(name: &str) -> String {
    name.chars().take(Label::LONGEST_NAME).collect()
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

    /// The conditions are known only once the motors are armed.
    pub fn begin(
        &self,
        job: &Job,
        parts: Vec<Part>,
        settling_seconds: f64,
        connection: &Connection,
        is_demo: bool,
    ) -> Vec<Measurement> {
        let started = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_millis();
        let family = connection.family();
        let measurement = |(number, Part { joint, id, plan, .. }): (u32, Part)| {
            let stations = connection.address().map(|_| (id, joint.clone())).into_iter().collect();
            let name = self.name(&job.path);
            let label = Label {
                id: format!("{started}-{}-{number}", std::process::id()),
                number,
                name: joint.as_ref().map_or(name.clone(), |it| Label::name_of_joint(&name, it)),
                note: String::new(),
                started: started as f64,
                family,
                device: DeviceName { family: Some(family), stations, port: None }.to_string(),
                is_demo,
                channel: plan.channel(),
                is_partial: false,
                conditions: Vec::new(),
                conditions_changed: false,
                guards: job.guards.clone(),
            };
            let outcome = motorbench_runs::Outcome::new(plan, settling_seconds, None);
            Measurement { joint, id, label, outcome }
        };
        (1..).zip(parts).map(measurement).collect()
    }

    fn name(&self, plan: &Path) -> String {
        let of_plan = || shortened(&plan.file_stem().unwrap_or_default().to_string_lossy());
        self.name.clone().unwrap_or_else(of_plan)
    }

    /// A run that has ended early has results too, but not one that never began.
    pub fn write(self, plan: &Path, mut all: Vec<Measurement>, terminal: &Terminal) -> Outcome {
        if all.iter().any(|it| it.outcome.ending.is_none()) {
            return Ok(());
        }
        all.iter_mut().for_each(|it| it.label.is_partial = it.outcome.is_partial());
        let table = table(&self.name(plan), &all, self.dialect.into(), terminal);
        let labelled = Vec::from_iter(all.iter().map(|it| (&it.label, Some(&it.outcome))));
        let for_page = self.for_page.map(|file| file.write([write_results(&labelled)]));
        both(for_page.unwrap_or(Ok(())), self.table.write(terminal, [table]))
    }
}

/// A row for each level, or for each joint where they follow positions.
fn table(run: &str, all: &[Measurement], dialect: Dialect, terminal: &Terminal) -> String {
    let joints = all.iter().filter_map(|it| Some((it.joint.as_deref()?, &it.outcome)));
    let joints = Vec::from_iter(joints);
    let has_levels = |it: &Measurement| {
        it.label.channel != Channel::Position && it.label.channel == all[0].label.channel
    };
    if !joints.is_empty() && !all.iter().all(has_levels) {
        return tracking_csv(run, &joints, dialect);
    }
    let complete = || all.iter().map(|it| &it.outcome).filter(|outcome| !outcome.is_partial());
    if complete().any(|outcome| outcome.skips_a_whole_level()) {
        terminal.say(t!("cli-level-too-short"));
    } else if complete().any(|outcome| outcome.plateaus().is_empty()) {
        terminal.say(t!("cli-no-levels"));
    }
    results_csv(
        &Vec::from_iter(all.iter().map(|it| (it.label.name.as_str(), &it.outcome))),
        dialect,
    )
}

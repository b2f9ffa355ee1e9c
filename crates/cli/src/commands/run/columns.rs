//! The options that answer what the page would ask about a file's columns and rows.

use clap::{Args, ValueEnum};
use motorbench_link::run::Channel;
use motorbench_runs::{
    ColumnUnit, FileError, HiddenRows, Import, JointLayout, JointsImport, Outline, Part, Picks,
    RowChoice, RunFile, Selection, is_same_name,
};
use motorbench_text::describe::run_file as describe;
use motorbench_text::t;

#[derive(Args)]
#[command(next_help_heading = "Columns and rows, if the file leaves a doubt")]
pub struct Columns {
    /// The sheet of a workbook, by its name
    #[arg(long)]
    sheet: Option<String>,
    /// The column of the time, by its title or its number from 1
    #[arg(long, value_name = "COLUMN")]
    time_column: Option<String>,
    /// Its unit, such as s or ms
    #[arg(long, value_name = "UNIT")]
    time_unit: Option<String>,
    /// The column of the setpoint, by its title or its number from 1
    #[arg(long, value_name = "COLUMN")]
    setpoint_column: Option<String>,
    /// What it sets
    #[arg(long, ignore_case = true, value_parser = ["signal", "speed", "step", "position", "torque"])]
    channel: Option<String>,
    /// Its unit, such as us, rpm, rad/s, deg, % or fraction
    #[arg(long, value_name = "UNIT")]
    setpoint_unit: Option<String>,
    /// Whose rows to take from a log of several: a joint's name, or PORT:ADDRESS in an export
    #[arg(long, value_name = "NAME", allow_hyphen_values = true)]
    rows_of: Option<String>,
    /// Take all rows as one plan, although a column sorts them into several series
    #[arg(long, conflicts_with = "rows_of")]
    all_rows: bool,
    /// What to do with the hidden and filtered rows of a workbook
    #[arg(long, value_enum, ignore_case = true, value_name = "CHOICE")]
    hidden_rows: Option<HiddenChoice>,
}

#[derive(Clone, Copy, ValueEnum)]
enum HiddenChoice {
    /// Leave them out
    Skip,
    /// Run them too
    Use,
}

/// What went wrong, and the remedy.
type Chosen<T> = Result<T, String>;

fn one_of(option: &str, value: &str, options: impl Iterator<Item = String>) -> String {
    let remedy = t!("form-one-of", options = Vec::from_iter(options).join(", "));
    t!("cli-bad-option", name = option, value, remedy)
}

fn needs(option: &str, options: impl Iterator<Item = String>) -> String {
    t!("cli-needs-option", option, options = Vec::from_iter(options).join(", "))
}

fn columns(outline: &Outline) -> impl Iterator<Item = String> {
    (0..outline.titles.len())
        .map(|index| format!("{} “{}”", index + 1, describe::column(outline, index)))
}

/// A title comes before a number, and must not be there twice.
fn column(outline: &Outline, option: &str, wanted: &str) -> Chosen<usize> {
    let is_named = |index: &usize| {
        let titles = [&outline.titles[*index], &outline.title(*index)];
        titles.iter().any(|title| title.trim().to_lowercase() == wanted.trim().to_lowercase())
    };
    let numbered = wanted.parse().ok().filter(|number| (1..=outline.titles.len()).contains(number));
    match (&Vec::from_iter((0..outline.titles.len()).filter(is_named))[..], numbered) {
        ([index], _) => Ok(*index),
        ([], Some(number)) => Ok(number - 1),
        _ => Err(one_of(option, wanted, columns(outline))),
    }
}

fn unit_name(unit: ColumnUnit) -> String {
    if unit == ColumnUnit::Fraction { "fraction".into() } else { describe::unit(unit) }
}

/// `stated` is what the file says.
fn unit(
    option: &str,
    wanted: Option<&str>,
    stated: Option<ColumnUnit>,
    units: &[(ColumnUnit, f64)],
) -> Chosen<ColumnUnit> {
    let units = || units.iter().map(|(unit, _)| *unit);
    let Some(wanted) = wanted else {
        return stated.ok_or_else(|| needs(option, units().map(unit_name)));
    };
    let is_meant =
        |unit: &ColumnUnit| ColumnUnit::spelt(wanted) == Some(*unit) || unit_name(*unit) == wanted;
    units().find(is_meant).ok_or_else(|| one_of(option, wanted, units().map(unit_name)))
}

/// With the option that answers it, if it is a question.
fn explain(error: &FileError, channels: &[Channel]) -> String {
    let add = |option: &str, options: &str| t!("cli-add-option", option, options);
    let mut sentences = vec![describe::error(error, channels)];
    match error {
        FileError::HiddenRows { .. } => sentences.push(add("hidden-rows", "skip, use")),
        FileError::SeveralParts(parts) => {
            sentences.push(add("rows-of", &parts.names.join(", ")));
            sentences.extend(parts.title.is_some().then(|| t!("cli-or-all-rows").into()));
        }
        _ => {}
    }
    sentences.join(" ")
}

impl Columns {
    /// Also returns what to tell the user about it. `channels` are those of the device.
    pub fn import(&self, file: &RunFile, channels: &[Channel]) -> Chosen<(Import, String)> {
        let outlines = file.outlines();
        let table = self.table(&outlines)?;
        let selection = self.selection(&outlines[table], channels).map_err(|cause| {
            let columns = self.joint_columns(&outlines[table], channels, &[]).unwrap_or_default();
            if columns.len() > 1 { format!("{cause} {}", t!("cli-or-joints")) } else { cause }
        })?;
        let import = match (file.import(table, selection, &self.rows()), &self.rows_of) {
            (Err(FileError::SeveralParts(parts)), Some(wanted)) => {
                return Err(one_of("rows-of", wanted, parts.names.into_iter()));
            }
            (Ok(Import { part: None, .. }), Some(_)) => return Err(t!("cli-one-part").into()),
            (import, _) => import.map_err(|error| explain(&error, channels))?,
        };
        let said =
            [vec![describe::selection(&outlines[table], selection)], describe::changes(&import)];
        Ok((import, said.concat().join(" ")))
    }

    /// `None` if the file has neither a column for one of these `names`, nor rows of several joints.
    pub fn import_joints(
        &self,
        file: &RunFile,
        channels: &[Channel],
        names: &[String],
    ) -> Chosen<Option<JointsImport>> {
        if names.is_empty() || self.rows_of.is_some() || self.all_rows {
            return Ok(None);
        }
        let is_known = |joint: &str| names.iter().any(|name| is_same_name(name, joint));
        let outlines = file.outlines();
        let table = self.table(&outlines)?;
        let columns = self.joint_columns(&outlines[table], channels, names)?;
        let selection = self.selection(&outlines[table], channels);
        let has_columns = columns.iter().any(|(name, _)| is_known(name))
            || (columns.len() > 1 && selection.is_err());
        let layout = match has_columns && self.setpoint_column.is_none() {
            true => JointLayout::Columns(columns),
            false => JointLayout::Rows(selection?),
        };
        match file.import_joints(table, &layout, self.rows().hidden) {
            Err(FileError::NoJointNames) => Ok(None),
            import => import.map(Some).map_err(|error| explain(&error, channels)),
        }
    }

    fn joint_columns(
        &self,
        outline: &Outline,
        channels: &[Channel],
        names: &[String],
    ) -> Chosen<Vec<(String, Selection)>> {
        let mut picks = self.with_time(outline, Picks::new(outline))?;
        picks.time.ok_or_else(|| needs("time-column", columns(outline)))?;
        picks.time_unit = Some(self.time_unit(picks)?);
        // This option is for titles without a unit.
        let spelt = self.setpoint_unit.as_deref().and_then(ColumnUnit::spelt);
        let fits = |it: &Channel| {
            spelt.is_some_and(|unit| unit.factor(ColumnUnit::of_channel(*it)).is_some())
        };
        picks.channel = channels.iter().copied().find(fits);
        picks.unit = spelt;
        outline.joint_columns(picks, channels, names).map_err(|error| explain(&error, channels))
    }

    fn with_time(&self, outline: &Outline, picks: Picks) -> Chosen<Picks> {
        let Some(wanted) = &self.time_column else { return Ok(picks) };
        let time = column(outline, "time-column", wanted)?;
        Ok(if picks.time == Some(time) { picks } else { picks.with_time(outline, time) })
    }

    fn time_unit(&self, picks: Picks) -> Chosen<ColumnUnit> {
        unit("time-unit", self.time_unit.as_deref(), picks.time_unit, ColumnUnit::OF_TIME)
    }

    fn rows(&self) -> RowChoice {
        let hidden = self.hidden_rows.map(|choice| match choice {
            HiddenChoice::Skip => HiddenRows::Skip,
            HiddenChoice::Use => HiddenRows::Use,
        });
        let part = self.rows_of.clone().map(Part::Named).or(self.all_rows.then_some(Part::All));
        RowChoice { hidden, part }
    }

    fn table(&self, outlines: &[Outline]) -> Chosen<usize> {
        let names = || outlines.iter().filter_map(|outline| outline.sheet.clone());
        match &self.sheet {
            None if outlines.len() == 1 => Ok(0),
            None => Err(needs("sheet", names())),
            Some(_) if names().next().is_none() => Err(t!("cli-no-sheets").into()),
            Some(wanted) => names()
                .position(|name| name.to_lowercase() == wanted.to_lowercase())
                .ok_or_else(|| one_of("sheet", wanted, names())),
        }
    }

    fn selection(&self, outline: &Outline, channels: &[Channel]) -> Chosen<Selection> {
        let clear = match outline.clear_selection(channels) {
            Err(error) if self.setpoint_column.is_none() => {
                return Err(describe::error(&error, channels));
            }
            clear => clear.ok().flatten(),
        };
        let picks = clear.map_or_else(|| Picks::new(outline), Picks::from);
        let mut picks = self.with_time(outline, picks)?;
        if let Some(wanted) = &self.setpoint_column {
            let setpoint = column(outline, "setpoint-column", wanted)?;
            if picks.setpoint != Some(setpoint) {
                picks = picks.with_setpoint(outline, setpoint, channels);
            }
        }
        picks.time.ok_or_else(|| needs("time-column", columns(outline)))?;
        picks.setpoint.ok_or_else(|| needs("setpoint-column", columns(outline)))?;

        let names = || channels.iter().map(|channel| channel.reading().name().to_owned());
        if let Some(wanted) = &self.channel {
            let found = names().position(|name| name.eq_ignore_ascii_case(wanted));
            let channel = channels[found.ok_or_else(|| one_of("channel", wanted, names()))?];
            picks = if picks.channel == Some(channel) {
                picks
            } else {
                picks.with_channel(outline, channel)
            };
        }
        let units = ColumnUnit::of_channel(picks.channel.ok_or_else(|| needs("channel", names()))?);
        picks.unit = Some(unit("setpoint-unit", self.setpoint_unit.as_deref(), picks.unit, units)?);
        picks.time_unit = Some(self.time_unit(picks)?);

        let same_as_titles = clear.filter(|clear| Picks::from(*clear) == picks);
        same_as_titles.or(picks.selection()).ok_or_else(|| t!("columns-same").into())
    }
}

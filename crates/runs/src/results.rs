//! Results as they are kept in the browser and saved as files.
//! `docs/developers/file-formats.md` describes the format.

use motorbench_link::run::{Channel, Condition};
use motorbench_link::{Family, Guard};
use motorbench_recording::stored;
use serde::{Deserialize, Serialize};

use crate::outcome::Outcome;
use crate::outcome::measured::Measured;

const FORMAT: &str = "motorbench-results";
const VERSION: u32 = 1;
pub const LARGEST_RESULTS_FILE: usize = 50 << 20;
/// Each takes up to 1 MB of memory once it is open, however short its text.
pub const MOST_RESULTS_IN_FILE: usize = 200;

/// All about a result but what was measured. It is small enough to list thousands.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Label {
    /// It stays the same in every browser and file.
    pub id: String,
    /// From 1, in the order in which this browser got its results.
    pub number: u32,
    pub name: String,
    pub note: String,
    /// In ms since 1970.
    pub started: f64,
    #[serde(with = "stored")]
    pub family: Family,
    /// As the page called it.
    pub device: String,
    pub is_demo: bool,
    #[serde(with = "stored")]
    pub channel: Channel,
    pub is_partial: bool,
    /// As they were at the start.
    #[serde(with = "stored")]
    pub conditions: Vec<Condition>,
    pub conditions_changed: bool,
    #[serde(with = "stored")]
    pub guards: Vec<Guard>,
}

/// Reading JSON can change a number's last bit.
pub(crate) fn is_same(first: f64, second: f64) -> bool {
    (first - second).abs() <= 1e-14 * first.abs()
}

impl Label {
    /// In characters.
    pub const LONGEST_NAME: usize = 60;
    pub const LONGEST_NOTE: usize = 2000;

    /// The name of one joint's result. If it is too long, the run's name gives way.
    pub fn name_of_joint(run: &str, joint: &str) -> String {
        let room = Self::LONGEST_NAME.saturating_sub(joint.chars().count() + 2);
        let name = format!("{}: {joint}", String::from_iter(run.chars().take(room)));
        name.chars().take(Self::LONGEST_NAME).collect()
    }

    pub fn condition(&self, name: &str) -> Option<&Condition> {
        self.conditions.iter().find(|condition| condition.name == name)
    }

    /// Those of its conditions that one of `others` has with another value.
    pub fn differences<'a>(&'a self, others: &[&Label]) -> Vec<&'a Condition> {
        let differs = |own: &&Condition| {
            let mut others = others.iter().filter_map(|other| other.condition(&own.name));
            others.any(|other| other.unit != own.unit || !is_same(other.value, own.value))
        };
        self.conditions.iter().filter(differs).collect()
    }

    /// A file can hold anything, and all of this is drawn.
    fn fits_on_screen(&self) -> bool {
        let names = self.conditions.iter().map(|condition| &condition.name);
        let is_short = |text: &String| text.chars().count() <= Self::LONGEST_NOTE;
        self.conditions.len().max(self.guards.len()) <= 1000
            && names.chain([&self.id, &self.name, &self.note, &self.device]).all(is_short)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the results cannot be opened: {self:?}")]
pub enum ResultsError {
    TooLarge,
    /// It is some other kind of file.
    Foreign,
    /// It has this version.
    Newer(u32),
    Damaged,
}

#[derive(Deserialize)]
struct Heading {
    format: String,
    version: u32,
}

#[derive(Serialize, Deserialize)]
struct StoredResult {
    label: Label,
    /// The browser keeps a copy of each result without this, for its list.
    measured: Option<Measured>,
}

#[derive(Serialize, Deserialize)]
struct ResultsFile {
    format: String,
    version: u32,
    results: Vec<StoredResult>,
}

pub fn write_results(results: &[(&Label, Option<&Outcome>)]) -> String {
    let entry = |&(label, outcome): &(&Label, Option<&Outcome>)| StoredResult {
        label: label.clone(),
        measured: outcome.map(Measured::of),
    };
    let file = ResultsFile {
        format: FORMAT.into(),
        version: VERSION,
        results: results.iter().map(entry).collect(),
    };
    serde_json::to_string(&file).unwrap_or_default()
}

pub fn read_results(text: &str) -> Result<Vec<(Label, Option<Outcome>)>, ResultsError> {
    if text.len() > LARGEST_RESULTS_FILE {
        return Err(ResultsError::TooLarge);
    }
    let refusal = || match serde_json::from_str(text) {
        Ok(Heading { format, version }) if format == FORMAT && version > VERSION => {
            ResultsError::Newer(version)
        }
        _ if text.contains(FORMAT) => ResultsError::Damaged,
        _ => ResultsError::Foreign,
    };
    let file = serde_json::from_str::<ResultsFile>(text).ok();
    let file =
        file.filter(|file| file.format == FORMAT && file.version == VERSION).ok_or_else(refusal)?;
    if file.results.len() > MOST_RESULTS_IN_FILE {
        return Err(ResultsError::TooLarge);
    }
    let result = |StoredResult { label, measured }| {
        let outcome = measured.map_or(Some(None), |measured| measured.outcome().map(Some))?;
        label.fits_on_screen().then_some((label, outcome))
    };
    file.results.into_iter().map(result).collect::<Option<_>>().ok_or(ResultsError::Damaged)
}

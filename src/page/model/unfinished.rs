//! Work that the user has begun, and has not yet kept, saved or written to a device.

use std::collections::BTreeMap;

use motorbench_link::configuration::{Item, Setting};
use motorbench_link::run::{Channel, Point};
use motorbench_link::{Address, Family};
use motorbench_recording::stored;
use motorbench_runs::{Draft, JointDraft, Row};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::documents::{Document, Preset};
use super::frame::Frame;

pub trait Work: Clone + PartialEq + Serialize + DeserializeOwned + Send + Sync + 'static {
    const KEY: &str;

    /// Whether `older` is not worth offering beside this.
    fn supersedes(&self, older: &Self) -> bool {
        self == older
    }
}

/// Each piece of work with its ID, the oldest first.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Unfinished<T> {
    pub items: Vec<(String, T)>,
}

impl<T> Default for Unfinished<T> {
    fn default() -> Self {
        Self { items: Vec::new() }
    }
}

impl<T: Work> Document for Unfinished<T> {
    const KEY: &str = T::KEY;
    const VERSION: u32 = 1;
    /// Typing must not make the browser ask for a permission.
    const IS_WORTH_KEEPING: bool = false;
}

impl<T: Work> Unfinished<T> {
    /// `None` removes the work with this ID.
    pub fn set(&mut self, id: &str, work: Option<T>, is_in_use: impl Fn(&str) -> bool) {
        let supersedes = |older: &T| work.as_ref().is_some_and(|work| work.supersedes(older));
        self.items.retain(|(other, older)| other != id && (is_in_use(other) || !supersedes(older)));
        self.items.extend(work.map(|work| (id.into(), work)));
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum RunSource {
    Edits,
    /// It is just as the template made it.
    Template,
    Replay,
}

/// A run that may have flaws, so its file could not be opened again.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct UnfinishedRun {
    pub name: String,
    #[serde(with = "stored")]
    pub channel: Channel,
    /// Each row's number, time and setpoint.
    rows: Vec<(usize, f64, f64)>,
    /// In seconds, at the start of each level.
    pub skip: f64,
    pub source: RunSource,
}

impl UnfinishedRun {
    pub fn new(name: String, draft: &Draft, skip: f64, source: RunSource) -> Self {
        let rows =
            draft.rows.iter().map(|row| (row.number, row.point.seconds, row.point.value)).collect();
        Self { name, channel: draft.channel, rows, skip, source }
    }

    pub fn draft(&self) -> Draft {
        let row = |&(number, seconds, value)| Row { number, point: Point { seconds, value } };
        Draft { channel: self.channel, rows: self.rows.iter().map(row).collect() }
    }
}

impl Work for UnfinishedRun {
    const KEY: &str = "motorbench.unfinished.runs";

    /// Otherwise every use of a template would leave a run behind.
    fn supersedes(&self, older: &Self) -> bool {
        self == older || (older.source == RunSource::Template && older.channel == self.channel)
    }
}

/// A run that was taught by hand, and has not been saved.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TaughtRun {
    /// Each joint's name, and its times and positions.
    joints: Vec<(String, Vec<[f64; 2]>)>,
    /// How the joints counted while they were taught.
    #[serde(default)]
    pub frames: Vec<Frame>,
}

impl TaughtRun {
    pub fn new(joints: &[JointDraft], frames: Vec<Frame>) -> Self {
        let course = |joint: &JointDraft| {
            let points = joint.draft.points().into_iter().map(|point| [point.seconds, point.value]);
            (joint.name.clone(), points.collect())
        };
        Self { joints: joints.iter().map(course).collect(), frames }
    }

    pub fn names(&self) -> Vec<&str> {
        self.joints.iter().map(|(name, _)| name.as_str()).collect()
    }

    pub fn joints(&self) -> Vec<JointDraft> {
        let joint = |(name, course): &(String, Vec<[f64; 2]>)| {
            let points = course.iter().map(|&[seconds, value]| Point { seconds, value });
            JointDraft {
                name: name.clone(),
                draft: Draft::new(Channel::Position, points.collect()),
            }
        };
        self.joints.iter().map(joint).collect()
    }
}

impl Work for TaughtRun {
    const KEY: &str = "motorbench.unfinished.taught-runs";
}

/// Changes to a GIM's configuration that have not been written.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct GimEdits {
    pub is_demo: bool,
    pub id: Address,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    is_gdz: bool,
    /// By the names that a backup has for them.
    values: BTreeMap<String, f64>,
}

impl GimEdits {
    pub fn new(is_demo: bool, id: Address, settings: impl Iterator<Item = Setting>) -> Self {
        let mut settings = settings.peekable();
        let is_gdz = matches!(settings.peek(), Some(Setting::Gdz(_)));
        let values = settings.map(|setting| (setting.item().name().into(), setting.value()));
        Self { is_demo, id, is_gdz, values: values.collect() }
    }

    pub fn family(&self) -> Family {
        if self.is_gdz { Family::Gdz } else { Family::Gim }
    }

    pub fn settings(&self) -> Vec<Setting> {
        let setting = |item: &Item| Setting::new(*item, *self.values.get(item.name())?).ok();
        Item::all(self.family()).iter().filter_map(setting).collect()
    }
}

impl Work for GimEdits {
    const KEY: &str = "motorbench.unfinished.gim-edits";
}

/// A backup in the editor, before and after the edits, as the text of its file.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct EditedBackup {
    pub name: String,
    pub original: String,
    pub edited: String,
}

impl Work for EditedBackup {
    const KEY: &str = "motorbench.unfinished.gim-backups";
}

/// An SPC2200's Drive and Setup values that are not kept under a name.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Spc2200Values {
    pub is_demo: bool,
    pub address: Address,
    pub values: Preset,
    /// The name that was typed for keeping them.
    pub name: String,
}

impl Work for Spc2200Values {
    const KEY: &str = "motorbench.unfinished.spc2200";
}

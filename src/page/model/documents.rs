//! What the page keeps in the browser. Each document has its own key and its own version.

use std::collections::BTreeMap;

use motorbench_backup::Backup;
use motorbench_link::slr::Sensors;
use motorbench_link::spc2200::{Setting, Settings};
use motorbench_link::{
    Address, Family, Found, Guard, ServoSignal, ThrottleLimit, Unit, VoltageClass,
};
use motorbench_notation::sheet::Dialect;
use motorbench_options::Form;
use motorbench_recording::stored;
use motorbench_runs::{Outline, Picks, Selection};
use motorbench_text::Language;
use motorbench_text::units::Units;
use serde::de::{DeserializeOwned, Error, IgnoredAny};
use serde::{Deserialize, Serialize};

/// Users keep these for years: a change of shape needs a new version, a migration and a fixture.
pub trait Document: Clone + Default + PartialEq + Serialize + DeserializeOwned {
    const KEY: &str;
    const VERSION: u32;
    /// It holds the user's work, or a limit that they rely on. The rest is merely asked for again.
    const IS_WORTH_KEEPING: bool = true;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unreadable {
    /// A later release wrote it.
    Newer,
    Damaged,
}

#[derive(Serialize, Deserialize)]
struct Envelope<T> {
    version: u32,
    data: T,
}

pub fn encode<T: Document>(document: &T) -> Option<String> {
    serde_json::to_string(&Envelope { version: T::VERSION, data: document }).ok()
}

fn open<T: DeserializeOwned>(text: &str) -> Result<Envelope<T>, Unreadable> {
    serde_json::from_str(text).map_err(|_| Unreadable::Damaged)
}

pub fn decode<T: Document>(text: &str) -> Result<T, Unreadable> {
    if open::<IgnoredAny>(text)?.version > T::VERSION {
        return Err(Unreadable::Newer);
    }
    Ok(open(text)?.data)
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct SlrSensors(#[serde(with = "stored")] pub Sensors);

impl Document for SlrSensors {
    const KEY: &str = "motorbench.slr.sensors";
    const VERSION: u32 = 1;
    const IS_WORTH_KEEPING: bool = false;
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct ChosenUnits(#[serde(with = "stored")] pub Units);

impl Document for ChosenUnits {
    const KEY: &str = "motorbench.units";
    const VERSION: u32 = 1;
    const IS_WORTH_KEEPING: bool = false;
}

/// The user's names for SPC2200 addresses, and the values saved for each locomotive or section.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Railway {
    pub names: BTreeMap<Address, String>,
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub demo_names: BTreeMap<Address, String>,
    pub presets: BTreeMap<String, Preset>,
}

impl Railway {
    pub fn names(&self, is_demo: bool) -> &BTreeMap<Address, String> {
        if is_demo { &self.demo_names } else { &self.names }
    }

    /// An empty name removes the one before.
    pub fn rename(&mut self, is_demo: bool, address: Address, name: String) {
        let names = if is_demo { &mut self.demo_names } else { &mut self.names };
        names.insert(address, name);
        names.retain(|_, name| !name.is_empty());
    }
}

impl Document for Railway {
    const KEY: &str = "motorbench.spc2200";
    const VERSION: u32 = 1;
}

/// Stored by the maker's abbreviations, in physical units.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Preset(pub Settings);

impl Serialize for Preset {
    fn serialize<S: serde::Serializer>(&self, target: S) -> Result<S::Ok, S::Error> {
        target.collect_map(Setting::all().map(|setting| (setting.code(), self.0.get(setting))))
    }
}

impl<'de> Deserialize<'de> for Preset {
    fn deserialize<D: serde::Deserializer<'de>>(source: D) -> Result<Self, D::Error> {
        let values = BTreeMap::<String, f64>::deserialize(source)?;
        let settings = Setting::all().try_fold(Settings::default(), |settings, setting| {
            let value = values.get(setting.code()).ok_or(Error::missing_field(setting.code()))?;
            settings.with(setting, *value).map_err(Error::custom)
        });
        settings.map(Self)
    }
}

/// Backups that were taken before a GIM was changed, newest first, as the text of their files.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct AutomaticBackups {
    pub files: Vec<String>,
}

impl Document for AutomaticBackups {
    const KEY: &str = "motorbench.gim.backups";
    const VERSION: u32 = 1;
}

impl AutomaticBackups {
    pub const KEPT: usize = 100;

    /// An older backup with the same values gives way, so that repeats push nothing out.
    pub fn add(&mut self, backup: &Backup) {
        self.files.retain(|file| !Backup::parse(file).is_ok_and(|old| old.values == backup.values));
        self.files.insert(0, backup.to_text());
        self.files.truncate(Self::KEPT);
    }
}

/// What was found and answered last time. It is offered again, and never assumed.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Answers {
    /// As in the `device` query parameter.
    device: Option<String>,
    id: Option<Address>,
    #[serde(default, with = "stored")]
    pub voltage_class: Option<VoltageClass>,
    #[serde(default, with = "stored")]
    pub idle: Option<ServoSignal>,
}

impl Document for Answers {
    const KEY: &str = "motorbench.answers";
    const VERSION: u32 = 1;
    const IS_WORTH_KEEPING: bool = false;
}

impl Answers {
    pub fn found(&self) -> Option<Found> {
        let family =
            Family::ALL.iter().find(|family| Some(family.name()) == self.device.as_deref())?;
        Some(Found { family: *family, id: self.id })
    }

    /// Takes note of a connection whose device answers at `address`.
    pub fn learn(&mut self, form: &Form, address: Address) {
        self.device = Some(form.profile.family.name().into());
        self.id = form.profile.addresses().map(|_| address);
        self.voltage_class = form.profile.voltage_class.or(self.voltage_class);
        self.idle = form.idle.or(self.idle);
    }
}

/// Test runs by their names, as the text of their files.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct TestRuns {
    pub files: BTreeMap<String, String>,
    /// The seconds that each skips at the start of a level.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub skips: BTreeMap<String, f64>,
}

impl Document for TestRuns {
    const KEY: &str = "motorbench.runs";
    const VERSION: u32 = 1;
}

/// The columns that the user has chosen in files with certain titles, the latest choice first.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct ChosenColumns {
    choices: Vec<ColumnChoice>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct ColumnChoice {
    /// As in the `device` query parameter.
    device: String,
    /// As [`Outline::signature`] gives them.
    titles: String,
    is_workbook: bool,
    #[serde(with = "stored")]
    selection: Selection,
}

impl Document for ChosenColumns {
    const KEY: &str = "motorbench.columns";
    const VERSION: u32 = 1;
    const IS_WORTH_KEEPING: bool = false;
}

impl ChosenColumns {
    const KEPT: usize = 50;

    fn place_of(&self, family: Family, outline: &Outline) -> Option<usize> {
        let titles = outline.signature()?;
        self.choices
            .iter()
            .position(|choice| choice.device == family.name() && choice.titles == titles)
    }

    pub fn recall(&self, family: Family, outline: &Outline) -> Option<Selection> {
        let ColumnChoice { selection, is_workbook, .. } =
            self.choices[self.place_of(family, outline)?];
        // Under the same title, a workbook may have 0.5 where a text has 50.
        let has_same_scale =
            is_workbook == outline.sheet.is_some() || selection.channel.unit() != Unit::Percent;
        let selection = outline.reapply(selection)?;
        // What the titles say by themselves keeps a plan's wait before its first row.
        let clear = outline.clear_selection(family.channels()).ok().flatten();
        let is_own_choice = clear.is_none_or(|clear| Picks::from(clear) != selection.into());
        (has_same_scale && is_own_choice && family.channels().contains(&selection.channel))
            .then_some(selection)
    }

    /// `None` forgets the earlier choice. Nothing is remembered for a table without titles.
    pub fn remember(&mut self, family: Family, outline: &Outline, selection: Option<Selection>) {
        self.place_of(family, outline).map(|place| self.choices.remove(place));
        if let (Some(titles), Some(selection)) = (outline.signature(), selection) {
            let (device, is_workbook) = (family.name().into(), outline.sheet.is_some());
            self.choices.insert(0, ColumnChoice { device, titles, is_workbook, selection });
            self.choices.truncate(Self::KEPT);
        }
    }
}

/// A demo has guards and limits of its own, so that playing with it removes no real one.
pub fn owner(family: Family, is_demo: bool) -> String {
    format!("{}{}", family.name(), if is_demo { "-demo" } else { "" })
}

/// Each guard with the kind of device that it is for, as [`owner`] names it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Guards {
    #[serde(with = "stored")]
    pub guards: Vec<(String, Guard)>,
}

impl Document for Guards {
    const KEY: &str = "motorbench.guards";
    const VERSION: u32 = 1;
}

impl Guards {
    pub fn of(&self, owner: &str) -> Vec<Guard> {
        self.guards.iter().filter(|(name, _)| name == owner).map(|(_, guard)| *guard).collect()
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Limits {
    /// By the kind of device, as [`owner`] names it.
    #[serde(with = "stored")]
    pub throttle: BTreeMap<String, ThrottleLimit>,
}

impl Document for Limits {
    const KEY: &str = "motorbench.limits";
    const VERSION: u32 = 1;
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Preferences {
    /// `None` follows the browser.
    #[serde(default, with = "stored")]
    pub language: Option<Language>,
    /// `None` follows the language.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub csv: Option<CsvFormat>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum CsvFormat {
    Standard,
    GermanExcel,
}

impl CsvFormat {
    pub fn usual_in(language: Language) -> Self {
        if language == Language::German { Self::GermanExcel } else { Self::Standard }
    }

    pub fn dialect(self) -> Dialect {
        match self {
            Self::Standard => Dialect::Standard,
            Self::GermanExcel => Dialect::GermanExcel,
        }
    }
}

impl Document for Preferences {
    const KEY: &str = "motorbench.preferences";
    const VERSION: u32 = 1;
    const IS_WORTH_KEEPING: bool = false;
}

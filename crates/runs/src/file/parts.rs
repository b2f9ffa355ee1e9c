//! Logs that have a row for each joint, wheel or device. Taken together, those rows make a sawtooth.

use std::collections::{BTreeMap, BTreeSet};

use super::choice::{Part, Parts};
use super::error::FileError;
use super::raw_rows::RawRow;
use super::selection::Selection;
use super::spelling::words;
use super::table::Outline;
use super::title::is_note;
use crate::joints::MOST_JOINTS;

/// So many parts are offered. Four full buses have fewer devices.
const MOST_PARTS: usize = 100;
const MOST_LABELS: usize = 8;
/// Words of which a title such as `joint`, `motor no` or `CAN address` is made.
const PART_WORDS: &str = "joint motor wheel axis actuator servo device drive node channel port address \
    can topic variable key no nr number index gelenk achse antrieb gerät kanal adresse nummer";
/// Titles of the stretches of one plan, whose names may well take turns.
const STRETCH_WORDS: [&str; 5] = ["phase", "stage", "section", "abschnitt", "schritt"];

/// Why a column might name parts, the best reason first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Clue {
    Export,
    Titled,
    Words,
    Numbers,
}

/// The columns that might name parts.
pub(super) struct LabelColumns(Vec<(Clue, usize)>);

fn clue(outline: &Outline, column: usize, has_shared_times: bool) -> Option<Clue> {
    let title = &outline.titles[column];
    let words = words(title);
    let is_part_word = |word: &String| PART_WORDS.split(' ').any(|known| known == word);
    let is_titled = words.last().is_some_and(|last| {
        last == "id" || last.ends_with("name") || words.iter().all(is_part_word)
    });
    let is_number =
        |cell: &str| cell.starts_with(|c: char| c.is_ascii_digit() || "+-.".contains(c));
    // `joint 2` is one joint's readings.
    if is_titled && !title.contains(|c: char| c.is_ascii_digit()) {
        Some(Clue::Titled)
    } else if is_note(title) || words.iter().any(|word| STRETCH_WORDS.contains(&word.as_str())) {
        None
    } else if is_number(outline.cells(column).next()?) {
        has_shared_times.then_some(Clue::Numbers)
    } else {
        Some(Clue::Words)
    }
}

/// Whether the label at `index` sorts the rows into series that run side by side in time.
fn names_parts(clue: Clue, index: usize, raw: &[RawRow], seconds: &[f64]) -> bool {
    let labels = raw.iter().map(|row| row.labels[index].as_str());
    let rows: Vec<_> = labels.zip(seconds).filter(|(label, _)| !label.is_empty()).collect();
    let mut counts = BTreeMap::<&str, usize>::new();
    rows.iter().for_each(|(label, _)| *counts.entry(label).or_default() += 1);
    let series: Vec<_> = counts.values().copied().filter(|count| *count > 1).collect();
    let changes = || rows.windows(2).filter(|pair| pair[0].0 != pair[1].0);
    let starts_again = changes().any(|pair| pair[1].1 < pair[0].1);
    // Without a title that says so, nearly all rows have to bear out that a column names parts.
    let covers_rows = series.iter().sum::<usize>() * 10 >= raw.len() * 9;
    let takes_turns = changes().count() * 3 > rows.len() * 2;
    let shares_times = changes().filter(|pair| pair[0].1 == pair[1].1).count() * 2 >= rows.len();
    match clue {
        Clue::Export => true,
        _ if series.len() < 2 => false,
        Clue::Titled => starts_again || changes().count() > counts.len(),
        Clue::Words => covers_rows && (starts_again || takes_turns),
        Clue::Numbers => covers_rows && takes_turns && shares_times,
    }
}

fn name(row: &RawRow, indices: &[usize]) -> String {
    indices.iter().map(|index| row.labels[*index].as_str()).collect::<Vec<_>>().join(":")
}

fn names(raw: &[RawRow], indices: &[usize]) -> Vec<String> {
    let mut seen = BTreeSet::new();
    let names = raw.iter().map(|row| name(row, indices));
    names.filter(|name| seen.insert(name.clone())).collect()
}

impl LabelColumns {
    pub fn new(outline: &Outline, selection: Selection) -> Self {
        if let [Some(_), Some(port), Some(address)] =
            ["event", "port", "address"].map(|name| outline.column_named(name))
        {
            return Self(vec![(Clue::Export, port), (Clue::Export, address)]);
        }
        let times: Vec<_> = outline.cells(selection.time).collect();
        let has_shared_times = times.windows(2).any(|pair| pair[0] == pair[1]);
        let others = (0..outline.titles.len())
            .filter(|column| ![selection.time, selection.setpoint].contains(column));
        let mut columns: Vec<_> = others
            .filter_map(|column| Some((clue(outline, column, has_shared_times)?, column)))
            .collect();
        columns.sort();
        columns.truncate(MOST_LABELS);
        Self(columns)
    }

    pub fn indices(&self) -> Vec<usize> {
        self.0.iter().map(|(_, column)| *column).collect()
    }

    /// The names that all these rows share.
    pub fn shared(&self, raw: &[RawRow]) -> Vec<String> {
        let is_name = |index: &usize| matches!(self.0[*index].0, Clue::Titled | Clue::Words);
        let shared = |index: usize| {
            let first = &raw.first()?.labels[index];
            raw.iter().all(|row| row.labels[index] == *first).then(|| first.clone())
        };
        (0..self.0.len()).filter(is_name).filter_map(shared).collect()
    }

    /// The indices of the labels that it takes to tell the parts apart.
    fn telling(&self, raw: &[RawRow], seconds: &[f64]) -> Vec<usize> {
        let mut indices = Vec::new();
        for (index, &(clue, _)) in self.0.iter().enumerate() {
            // A measurement can pass for a label, so numbers count only where nothing else does.
            let may_count = clue != Clue::Numbers || indices.is_empty();
            if may_count && names_parts(clue, index, raw, seconds) {
                let before = names(raw, &indices).len();
                indices.push(index);
                if clue != Clue::Export && names(raw, &indices).len() == before {
                    indices.pop();
                }
            }
        }
        indices
    }

    /// Each part's name and rows, in the file's order.
    pub fn split(
        &self,
        raw: Vec<RawRow>,
        seconds: &[f64],
    ) -> Result<Vec<(String, Vec<RawRow>)>, FileError> {
        let indices = self.telling(&raw, seconds);
        let mut parts =
            Vec::from_iter(names(&raw, &indices).into_iter().map(|it| (it, Vec::new())));
        if parts.len() > MOST_JOINTS {
            return Err(FileError::TooManyJoints);
        } else if indices.is_empty() {
            return Err(FileError::NoJointNames);
        }
        for row in raw {
            let name = name(&row, &indices);
            if name.is_empty() {
                return Err(FileError::Missing(row.number));
            } else if let Some((_, rows)) = parts.iter_mut().find(|(own, _)| *own == name) {
                rows.push(row);
            }
        }
        Ok(parts)
    }

    /// Drops the rows of all parts but `wanted`. Returns that part, if the log has several.
    pub fn keep(
        &self,
        outline: &Outline,
        raw: &mut Vec<RawRow>,
        seconds: &[f64],
        wanted: Option<&Part>,
    ) -> Result<Option<Parts>, FileError> {
        let indices = self.telling(raw, seconds);
        if indices.is_empty() {
            return Ok(None);
        }
        let mut names = names(raw, &indices);
        let titles: Vec<_> = indices.iter().map(|index| outline.title(self.0[*index].1)).collect();
        let title = (self.0[0].0 != Clue::Export).then(|| titles.join(":"));
        match wanted {
            _ if names.len() < 2 => Ok(None),
            Some(Part::All) if title.is_some() => Ok(None),
            Some(Part::Named(wanted)) if names.contains(wanted) => {
                raw.retain(|row| name(row, &indices) == *wanted);
                Ok(Some(Parts { title, names: vec![wanted.clone()] }))
            }
            _ => {
                names.truncate(MOST_PARTS);
                Err(FileError::SeveralParts(Parts { title, names }))
            }
        }
    }
}

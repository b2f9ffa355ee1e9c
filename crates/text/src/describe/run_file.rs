//! What came of opening a file, or a stretch of a recording, as a run.

use motorbench_link::Unit;
use motorbench_link::run::{Channel, Plan};
use motorbench_runs::{
    ColumnUnit, FileError, HiddenRows, Import, JointsImport, LARGEST_FILE, LARGEST_WORKBOOK,
    MOST_JOINTS, MOST_ROWS, Outline, Parts, Selection, StretchError,
};

use super::run::{channel, flaw};
use crate::{number, t};

/// `channels` are those of the device.
pub fn error(error: &FileError, channels: &[Channel]) -> String {
    let title = |channel: &Channel| format!("{} ({})", channel.reading().name(), channel.unit());
    let titles = channels.iter().map(title).collect::<Vec<_>>().join(", ");
    let at = |row: &usize, cause: &str| t!("run-file-at-row", row = *row, cause);
    match error {
        FileError::TooLarge => t!("run-file-too-large", megabytes = LARGEST_FILE >> 20),
        FileError::TooManyRows => t!("run-file-too-long", rows = MOST_ROWS),
        FileError::TooManyCorners(left) => {
            t!("run-file-too-many-corners", left = *left, rows = Plan::MOST_POINTS)
        }
        FileError::WorkbookTooLarge => {
            t!("run-file-workbook-too-large", megabytes = LARGEST_WORKBOOK >> 20)
        }
        FileError::WorkbookDamaged => t!("run-file-workbook-damaged").into(),
        FileError::WorkbookOldOrLocked => t!("run-file-workbook-old").into(),
        FileError::NoTable => t!("run-file-no-table", titles),
        FileError::Unclear => t!("run-file-unclear").into(),
        FileError::OtherChannel(found) => {
            t!("run-file-other-channel", found = title(found), titles)
        }
        FileError::SeveralParts(Parts { title: None, .. }) => t!("run-file-several-devices").into(),
        FileError::SeveralParts(Parts { title: Some(title), .. }) if title.is_empty() => {
            t!("run-file-several-untitled").into()
        }
        FileError::SeveralParts(Parts { title: Some(title), .. }) => {
            t!("run-file-several-parts", title)
        }
        FileError::HiddenRows { count, first } => {
            let more = (*count > first.len()).then(|| "…".to_owned());
            let rows: Vec<_> = first.iter().map(usize::to_string).chain(more).collect();
            t!("run-file-hidden-rows", rows = rows.join(", "))
        }
        FileError::EmptyColumn => t!("run-file-empty-column").into(),
        FileError::StrayQuote(row) => at(row, t!("run-file-stray-quote")),
        FileError::NumberAsNote(row) => at(row, t!("run-file-number-as-note")),
        FileError::UnitMissing(row, cell) => at(row, &t!("run-file-unit-missing", cell)),
        FileError::TooManyCells(row) => at(row, t!("run-file-too-many-cells")),
        FileError::Missing(row) => at(row, t!("run-file-empty")),
        FileError::Formula(row) => at(row, t!("run-file-formula")),
        FileError::NotANumber(row, cell) => at(row, &t!("run-file-not-a-number", cell)),
        FileError::AmbiguousNumber(row, cell) => at(row, &t!("run-file-ambiguous", cell)),
        FileError::AmbiguousTime(row, cell) => at(row, &t!("run-file-ambiguous-time", cell)),
        FileError::Flawed(row, cause) => flaw(*row, *cause, Unit::None),
        FileError::TooManyJoints => t!("joints-file-too-many", most = MOST_JOINTS),
        FileError::NoJointNames => t!("joints-file-no-names").into(),
        FileError::JointUnit(title) => t!("joints-file-unit", title),
        FileError::JointTwice(name) => t!("joints-file-twice", name),
        FileError::OfJoint(joint, cause) => format!("{joint}: {}", self::error(cause, channels)),
    }
}

pub fn stretch_error(error: StretchError) -> String {
    match error {
        StretchError::NoSetpoints => t!("run-stretch-empty").into(),
        StretchError::TwoModes(first, second) => {
            t!("run-stretch-two-modes", first = channel(first), second = channel(second))
        }
        StretchError::TwoDirections => t!("run-stretch-two-directions").into(),
        StretchError::TooManyCorners(left) => {
            t!("run-stretch-too-long", left, rows = Plan::MOST_POINTS)
        }
    }
}

pub fn unit(unit: ColumnUnit) -> String {
    let per_second = |unit| format!("{}/s", number::unit(unit));
    String::from(match unit {
        ColumnUnit::Second => "s",
        ColumnUnit::Millisecond => "ms",
        ColumnUnit::Microsecond => "µs",
        ColumnUnit::Nanosecond => "ns",
        ColumnUnit::Minute => "min",
        ColumnUnit::Hour => "h",
        ColumnUnit::Rpm => number::unit(Unit::Rpm),
        ColumnUnit::RadianPerSecond => "rad/s",
        ColumnUnit::DegreePerSecond => return per_second(Unit::Degree),
        ColumnUnit::TurnPerSecond => return per_second(Unit::Turn),
        ColumnUnit::Percent => "%",
        ColumnUnit::Fraction => t!("columns-fraction"),
        ColumnUnit::NewtonMetre => "N·m",
        ColumnUnit::Radian => "rad",
        ColumnUnit::Degree => "°",
        ColumnUnit::Turn => number::unit(Unit::Turn),
    })
}

pub fn column(outline: &Outline, index: usize) -> String {
    let title = outline.title(index);
    let title = if title.is_empty() { t!("columns-untitled", number = index + 1) } else { title };
    if outline.hidden_columns.contains(&index) { t!("columns-hidden", title) } else { title }
}

/// `name` is one of those of `parts`.
pub fn part(parts: &Parts, name: &str) -> String {
    match name.split_once(':').filter(|_| parts.title.is_none()) {
        Some((port, address)) => t!("columns-device-at", port, address),
        None => t!("columns-part", name),
    }
}

pub fn selection(outline: &Outline, selection: Selection) -> String {
    let time = column(outline, selection.time);
    let time = match outline.is_clock(selection.time) {
        true => t!("columns-clock-is", time),
        false => t!("columns-time-is", time, unit = unit(selection.time_unit)),
    };
    let setpoint = t!(
        "columns-setpoint-is",
        setpoint = column(outline, selection.setpoint),
        channel = channel(selection.channel),
        unit = unit(selection.unit)
    );
    format!("{setpoint} {time}")
}

/// What was done to the file of a run for several joints, a sentence for each.
pub fn joint_changes(import: &JointsImport) -> Vec<String> {
    let counted = import.counted_from.as_ref().map(|first| t!("run-file-counted-from", first));
    let skipped = (import.skipped > 0).then(|| t!("joints-file-skipped", cells = import.skipped));
    let left_out = (!import.left_out.is_empty())
        .then(|| t!("joints-file-left-out", titles = import.left_out.join(", ")));
    [counted, skipped, left_out].into_iter().flatten().collect()
}

/// What was done to the file's rows, a sentence for each.
pub fn changes(import: &Import) -> Vec<String> {
    let counted = import.counted_from.as_ref().map(|first| t!("run-file-counted-from", first));
    let skipped = (import.skipped > 0).then(|| t!("run-file-skipped", rows = import.skipped));
    let dropped = (import.dropped > 0).then(|| t!("run-file-dropped", rows = import.dropped));
    let part = import
        .part
        .as_ref()
        .and_then(|parts| Some(t!("run-file-only-part", part = part(parts, parts.names.first()?))));
    let hidden = import.hidden.map(|(choice, rows)| match choice {
        HiddenRows::Skip => t!("run-file-hidden-skipped", rows),
        HiddenRows::Use => t!("run-file-hidden-used", rows),
    });
    let steps_back = import.steps_back.map(|steps| {
        let millis = number::shortest((steps.longest_seconds * 1e3).ceil());
        t!("run-file-steps-back", rows = steps.rows, first = steps.first_row, millis)
    });
    [part, hidden, counted, steps_back, skipped, dropped].into_iter().flatten().collect()
}

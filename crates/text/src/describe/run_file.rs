//! What came of opening a file, or a stretch of a recording, as a run.

use motorbench_link::Unit;
use motorbench_link::run::{Channel, Plan};
use motorbench_runs::{
    ColumnUnit, ExportedDevice, FileError, Import, LARGEST_FILE, LARGEST_WORKBOOK, MOST_ROWS,
    Outline, Selection, StretchError,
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
        FileError::SeveralDevices(_) => t!("run-file-several-devices").into(),
        FileError::EmptyColumn => t!("run-file-empty-column").into(),
        FileError::UnclosedQuote(row) => at(row, t!("run-file-unclosed-quote")),
        FileError::TooManyCells(row) => at(row, t!("run-file-too-many-cells")),
        FileError::Missing(row) => at(row, t!("run-file-empty")),
        FileError::Formula(row) => at(row, t!("run-file-formula")),
        FileError::NotANumber(row, cell) => at(row, &t!("run-file-not-a-number", cell)),
        FileError::AmbiguousNumber(row, cell) => at(row, &t!("run-file-ambiguous", cell)),
        FileError::AmbiguousTime(row, cell) => at(row, &t!("run-file-ambiguous-time", cell)),
        FileError::Flawed(row, cause) => flaw(*row, *cause, Unit::None),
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
    if title.is_empty() { t!("columns-untitled", number = index + 1) } else { title }
}

pub fn device(ExportedDevice { port, address }: ExportedDevice) -> String {
    t!("columns-device-at", port, address)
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

/// What was done to the file's rows, a sentence for each.
pub fn changes(import: &Import) -> Vec<String> {
    let counted = import.counted_from.as_ref().map(|first| t!("run-file-counted-from", first));
    let skipped = (import.skipped > 0).then(|| t!("run-file-skipped", rows = import.skipped));
    let dropped = (import.dropped > 0).then(|| t!("run-file-dropped", rows = import.dropped));
    [counted, skipped, dropped].into_iter().flatten().collect()
}

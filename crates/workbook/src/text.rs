//! A sheet as text with tabs between its cells, so that it is read as any other table.

use calamine::{Data, ExcelDateTime};
use motorbench_notation::number::unmistakable;
use motorbench_runs::FileError;

pub struct SheetText {
    text: String,
    /// The row and the column that the text has reached, from 0.
    place: (u32, u32),
    has_cell_there: bool,
    /// In bytes.
    room: usize,
}

fn clock(seconds: f64) -> String {
    let millis = (seconds * 1e3).round() as u64;
    let (minutes, millis) = (millis / 60_000, millis % 60_000);
    format!("{:02}:{:02}:{:02}.{:03}", minutes / 60, minutes % 60, millis / 1000, millis % 1000)
}

fn date_time(time: ExcelDateTime) -> String {
    // A time without a date counts in days, and passes 1 at midnight.
    if time.is_duration() || time.as_f64() < 2.0 {
        return clock(time.as_f64() * 86_400.0);
    }
    let (year, month, day, hour, minute, second, milli) = time.to_ymd_hms_milli();
    format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}.{milli:03}")
}

/// The seconds of a duration such as `PT14H02M11.5S`.
fn iso_seconds(duration: &str) -> Option<f64> {
    let parts = duration.strip_prefix('P')?.split_inclusive(char::is_alphabetic);
    let seconds = |part: &str| {
        let units = [('D', 86_400.0), ('H', 3600.0), ('M', 60.0), ('S', 1.0)];
        units
            .iter()
            .find_map(|(mark, unit)| Some(part.strip_suffix(*mark)?.parse::<f64>().ok()? * unit))
    };
    parts.filter(|part| *part != "T").map(seconds).sum()
}

fn written(value: &Data) -> String {
    match value {
        Data::Float(number) => unmistakable(*number),
        Data::DateTime(time) => date_time(*time),
        // Midnight is stored as the bare date.
        Data::DateTimeIso(date) if !date.contains(':') => format!("{date} 00:00:00"),
        Data::DurationIso(duration) => {
            iso_seconds(duration).map_or_else(|| duration.clone(), clock)
        }
        other => other.to_string(),
    }
}

impl SheetText {
    pub fn new(room: usize) -> Self {
        Self { text: String::new(), place: (0, 0), has_cell_there: false, room }
    }

    /// Cells must come row by row, and from left to right.
    pub fn put(
        &mut self,
        place: (u32, u32),
        value: &Data,
        is_formula: bool,
    ) -> Result<(), FileError> {
        let cell = match value {
            // Left empty, its row would silently drop out of the run.
            Data::Empty if is_formula => "=".into(),
            Data::Empty => return Ok(()),
            value => written(value).replace(['\t', '\r', '\n', '"', '\u{a0}'], " "),
        };
        if place < self.place || place == self.place && self.has_cell_there {
            return Err(FileError::WorkbookDamaged);
        }
        let lines = (place.0 - self.place.0) as usize;
        let tabs = (place.1 - if lines == 0 { self.place.1 } else { 0 }) as usize;
        if [lines, tabs, cell.len()].into_iter().fold(self.text.len(), usize::saturating_add)
            > self.room
        {
            return Err(FileError::WorkbookTooLarge);
        }
        self.text.extend(std::iter::repeat_n('\n', lines).chain(std::iter::repeat_n('\t', tabs)));
        self.text.push_str(&cell);
        (self.place, self.has_cell_there) = (place, true);
        Ok(())
    }

    pub fn finish(self) -> String {
        self.text
    }
}

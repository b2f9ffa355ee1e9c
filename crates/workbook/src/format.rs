//! What a cell's format adds to the meaning of its number.

use motorbench_notation::number::{NumberError, read, split_unit, unmistakable};
use motorbench_runs::ColumnUnit;

#[derive(Clone, Debug, Default, PartialEq)]
pub enum CellFormat {
    #[default]
    Plain,
    /// The number is shown multiplied by `scale`, with `unit` behind it.
    Unit { unit: String, scale: f64 },
    /// A spreadsheet gives this format to a typed `1:30`, whose author may have meant 90 seconds.
    HoursAndMinutes,
}

impl CellFormat {
    fn with_unit(unit: &str, scale: f64) -> Self {
        let is_unit = unit.contains(|c: char| c.is_alphabetic() || "°%".contains(c));
        // The digit of "1/min" would pass for part of the number.
        let unit = if ColumnUnit::spelt(unit) == Some(ColumnUnit::Rpm) { " rpm" } else { unit };
        if is_unit { Self::Unit { unit: unit.into(), scale } } else { Self::Plain }
    }

    /// Reads one of Excel's format codes, such as `0.0"°"` or `h:mm`.
    pub fn of_code(code: &str) -> Self {
        let code = code.replace("General", "0");
        let mut letters = code.chars();
        // The letters that stand for the fields of a date or a time.
        let mut fields = Vec::new();
        let mut unit = String::new();
        let mut scale = 1.0;
        while let Some(letter) = letters.next() {
            match letter {
                // What follows a semicolon is for negative numbers.
                ';' => break,
                '0' | '#' | '?' => {
                    unit.clear();
                    scale = 1.0;
                }
                '"' => unit.extend(letters.by_ref().take_while(|letter| *letter != '"')),
                '\\' => unit.extend(letters.next()),
                // An underscore or an asterisk pads with the next letter.
                '_' | '*' => _ = letters.next(),
                '[' => {
                    let inside: String =
                        letters.by_ref().take_while(|letter| *letter != ']').collect();
                    fields.extend(inside.to_lowercase().starts_with('h').then_some('h'));
                    unit.extend(inside.strip_prefix('$').and_then(|sign| sign.split('-').next()));
                }
                ',' => scale /= 1000.0,
                '%' => {
                    unit.push('%');
                    scale *= 100.0;
                }
                _ if "ymdhsa".contains(letter.to_ascii_lowercase()) => {
                    fields.push(letter.to_ascii_lowercase());
                }
                _ => unit.push(letter),
            }
        }
        fields.dedup();
        match fields[..] {
            [] => Self::with_unit(&unit, scale),
            ['h', 'm'] => Self::HoursAndMinutes,
            _ => Self::Plain,
        }
    }

    /// Infers the format from a number and the text that an `.ods` workbook shows for it.
    pub fn of_shown_number(value: f64, shown: &str, is_percentage: bool) -> Self {
        let (digits, unit) = match shown.strip_suffix("1/min").or(shown.strip_suffix("min-1")) {
            Some(digits) => (digits, "rpm"),
            None => split_unit(shown),
        };
        let readings = match read(digits) {
            Ok(number) => vec![number],
            Err(NumberError::Ambiguous { as_thousands, as_decimal }) => {
                vec![as_thousands, as_decimal]
            }
            Err(_) => Vec::new(),
        };
        // A format can show thousands or millions.
        let fits = |scale: &f64| readings.iter().any(|shown| (value * scale - shown).abs() <= 0.5);
        let scale = [1.0, 1e-3, 1e-6].into_iter().find(fits).unwrap_or(1.0);
        match is_percentage {
            true => Self::with_unit("%", 100.0),
            false if digits.is_empty() => Self::Plain,
            false => Self::with_unit(unit, scale),
        }
    }

    /// Infers the format from a time and the text that an `.ods` workbook shows for it.
    pub fn of_shown_time(seconds: f64, shown: &str) -> Self {
        let fields: Vec<_> = shown.split(':').map(str::parse::<f64>).collect();
        match fields[..] {
            [Ok(hours), Ok(minutes)] if (hours * 60.0 + minutes) * 60.0 == seconds.round() => {
                Self::HoursAndMinutes
            }
            _ => Self::Plain,
        }
    }

    /// Writes a number with all its digits, however few the format shows.
    pub fn number(&self, value: f64) -> String {
        let Self::Unit { unit, scale } = self else { return unmistakable(value) };
        // Without the rounding, 7 % would be 7.000000000000001 %.
        unmistakable(format!("{:.14e}", value * scale).parse().unwrap_or(value)) + unit
    }

    pub fn time(&self, seconds: f64) -> String {
        let sign = if seconds < 0.0 { "-" } else { "" };
        let total = (seconds.abs() * 1e3).round() as u64;
        let hours = total / 3_600_000;
        let minutes = total / 60_000 % 60;
        let millis = total % 60_000;
        if *self == Self::HoursAndMinutes && total > 0 && millis == 0 {
            return format!("{sign}{hours}:{minutes:02}");
        }
        format!("{sign}{hours:02}:{minutes:02}:{:02}.{:03}", millis / 1000, millis % 1000)
    }
}

#[cfg(test)]
mod tests {
    use super::CellFormat;

    #[test]
    fn a_format_code_gives_the_number_its_unit_and_scale() {
        for (code, value, text) in [
            ("General", 3.0, "3"),
            ("0.00E+00", 3.0, "3"),
            ("_(* #,##0.00_);_(* (#,##0.00);_(* \"-\"??_);_(@_)", 1200.5, "1200.5"),
            ("0\"°\"", 2.75, "2.75°"),
            ("[Red]0.0°;-0.0°", -3.0, "-3°"),
            ("General\\ \\r\\a\\d\\/\\s", 3.0, "3 rad/s"),
            ("#,##0\" 1/min\"", 1200.0, "1200 rpm"),
            ("0\\ [$ms-407]", 5.0, "5 ms"),
            ("0.0,\" s\"", 1500.0, "1.5 s"),
            ("0%", 0.07, "7%"),
            ("0\"%\"", 7.0, "7%"),
        ] {
            assert_eq!(CellFormat::of_code(code).number(value), text, "{code}");
        }
    }

    #[test]
    fn shown_text_gives_the_number_its_unit_and_scale() {
        for (shown, value, text) in [
            ("3°", 2.75, "2.75°"),
            ("1.200 1/min", 1200.0, "1200 rpm"),
            ("1,5 s", 1500.0, "1.5 s"),
            ("1.5E+03", 1500.0, "1500"),
            ("TRUE", 1.0, "1"),
        ] {
            let format = CellFormat::of_shown_number(value, shown, false);
            assert_eq!(format.number(value), text, "{shown}");
        }
    }

    #[test]
    fn only_a_time_that_is_shown_as_hours_and_minutes_stays_in_doubt() {
        let times = ["h:mm", "[h]:mm;@", "mm:ss", "h:mm:ss", "h:mm AM/PM"]
            .map(|code| CellFormat::of_code(code).time(5400.0));
        assert_eq!(times, ["1:30", "1:30", "01:30:00.000", "01:30:00.000", "01:30:00.000"]);
        let times =
            [5400.0, 90.0].map(|seconds| CellFormat::of_shown_time(seconds, "01:30").time(seconds));
        assert_eq!(times, ["1:30", "00:01:30.000"]);
    }
}

//! Times of day and timestamps, as loggers and spreadsheets write them.

use chrono::{Datelike, NaiveDate};

const SECOND: i64 = 1_000_000;
const MINUTE: i64 = 60 * SECOND;
const HOUR: i64 = 60 * MINUTE;
const DAY: i64 = 24 * HOUR;

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the text cannot be taken as a time: {self:?}")]
pub enum ClockError {
    NotATime,
    /// `1:30` may be hours and minutes, or minutes and seconds.
    Ambiguous,
}

/// Only the time between two stamps is of use, so a date's order and the time zone may stay open.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stamp {
    /// The number of the date's day if the day comes first, and if the month does.
    days: Option<[Option<i32>; 2]>,
    micros: i64,
    /// Without a date, the clock starts again after this many µs.
    period: i64,
}

fn whole(digits: &str) -> Option<u32> {
    let is_short = (1..=4).contains(&digits.len());
    digits.parse().ok().filter(|_| is_short && digits.bytes().all(|byte| byte.is_ascii_digit()))
}

fn days(date: &str) -> Option<[Option<i32>; 2]> {
    let mut parts = date.split(['-', '.', '/']).map(whole);
    let first = parts.next()??;
    let second = parts.next()??;
    let third = parts.next()??;
    let number = |year: u32, month, day| {
        Some(NaiveDate::from_ymd_opt(year as i32, month, day)?.num_days_from_ce())
    };
    let days = match first {
        1000.. => [number(first, second, third); 2],
        _ => [number(third, second, first), number(third, first, second)],
    };
    (parts.next().is_none() && days != [None; 2]).then_some(days)
}

/// The time zone's lead over UTC.
fn zone(text: &str) -> Option<i64> {
    let offset = ["z", "utc", "gmt"].iter().fold(text, |text, name| text.trim_start_matches(name));
    let Some(digits) = offset.strip_prefix(['+', '-']) else {
        return offset.is_empty().then_some(0);
    };
    let number = i64::from(whole(&digits.replace(':', ""))?);
    let lead =
        if digits.len() <= 2 { number * HOUR } else { number / 100 * HOUR + number % 100 * MINUTE };
    Some(if offset.starts_with('-') { -lead } else { lead })
}

fn sixtieths(text: &str, unit: i64) -> Option<i64> {
    let number: f64 = text.replace(',', ".").parse().ok().filter(|number| *number < 61.0)?;
    Some((number * unit as f64).round() as i64)
}

impl Stamp {
    pub fn read(text: &str) -> Result<Self, ClockError> {
        Self::parse(&text.to_lowercase()).unwrap_or(Err(ClockError::NotATime))
    }

    fn parse(text: &str) -> Option<Result<Self, ClockError>> {
        let (days, rest) = match text[..text.find(':')?].rfind([' ', 't']) {
            Some(at) => (Some(days(text[..at].trim_end_matches([' ', ',']))?), &text[at + 1..]),
            None => (None, text),
        };
        let end = rest.find(|c: char| !c.is_ascii_digit() && !":.,".contains(c));
        let (time, suffix) = rest.split_at(end.unwrap_or(rest.len()));
        let suffix = suffix.trim();
        let hours = |hours: &str| {
            let hours = i64::from(whole(hours)?);
            Some(match suffix {
                "am" => hours % 12 * HOUR,
                "pm" => (hours % 12 + 12) * HOUR,
                _ => hours * HOUR - zone(suffix)?,
            })
        };
        let is_bare = days.is_none() && suffix.is_empty();
        let (micros, period) = match time.split(':').collect::<Vec<_>>()[..] {
            [h, m, s] => (hours(h)? + sixtieths(m, MINUTE)? + sixtieths(s, SECOND)?, DAY),
            [h, m] if !is_bare => (hours(h)? + sixtieths(m, MINUTE)?, DAY),
            [m, s] if s.contains(['.', ',']) => {
                (i64::from(whole(m)?) * MINUTE + sixtieths(s, SECOND)?, HOUR)
            }
            [first, second] => {
                return whole(first).and(whole(second)).map(|_| Err(ClockError::Ambiguous));
            }
            _ => return None,
        };
        Some(Ok(Self { days, micros, period }))
    }

    /// The µs since `earlier`, with both stamps read so that they lie closest together. `None` if
    /// only one of them has a date, or their dates fit no common order.
    pub fn since(self, earlier: Self) -> Option<i64> {
        let within = self.micros - earlier.micros;
        match (self.days, earlier.days) {
            (Some(later), Some(earlier)) => (0..2)
                .filter_map(|order| Some(i64::from(later[order]? - earlier[order]?) * DAY + within))
                .min_by_key(|micros| micros.abs()),
            (None, None) if within < -earlier.period / 2 => Some(within + earlier.period),
            (None, None) => Some(within),
            _ => None,
        }
    }
}

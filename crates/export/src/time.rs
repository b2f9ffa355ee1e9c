//! Times of day, for files.

use std::time::{Duration, UNIX_EPOCH};

/// The last second of the year 9999.
const LATEST_MS: f64 = 253_402_300_799_000.0;

/// As `2026-12-21 09:30:00`.
pub fn utc(wall_ms: f64) -> String {
    let time = UNIX_EPOCH + Duration::from_millis(wall_ms.clamp(0.0, LATEST_MS) as u64);
    humantime::format_rfc3339_seconds(time).to_string().replace('T', " ").replace('Z', "")
}

/// As `motorbench-2026-12-21-093000.csv`.
pub fn file_name(wall_ms: f64, extension: &str) -> String {
    format!("motorbench-{}.{extension}", utc(wall_ms).replace(':', "").replace(' ', "-"))
}

/// To the second, and with its zone.
pub fn utc_time_of_day(wall_ms: f64) -> String {
    format!("{} UTC", utc(wall_ms).get(11..19).unwrap_or_default())
}

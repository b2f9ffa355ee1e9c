//! Times as the user's clock shows them. `wall_ms` counts from 1970.

pub fn local_time(wall_ms: f64) -> String {
    // The Swedish format is the ISO one, without its T.
    js_sys::Date::new(&wall_ms.into()).to_locale_string("sv", &js_sys::Object::new()).into()
}

pub fn time_of_day(wall_ms: f64) -> String {
    let date = js_sys::Date::new(&wall_ms.into());
    format!(
        "{:02}:{:02}:{:02}.{:03}",
        date.get_hours(),
        date.get_minutes(),
        date.get_seconds(),
        date.get_milliseconds()
    )
}

/// The time of day, to the second.
pub fn short_time(wall_ms: f64) -> String {
    time_of_day(wall_ms).chars().take(8).collect()
}

/// In UTC, for files. It is empty for a time that the calendar does not have.
pub fn iso_time(wall_ms: f64) -> String {
    let date = js_sys::Date::new(&wall_ms.into());
    if date.get_time().is_nan() { String::new() } else { date.to_iso_string().into() }
}

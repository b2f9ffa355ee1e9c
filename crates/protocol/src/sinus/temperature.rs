/// °C of a 2 kΩ KTY sensor in series with 2 kΩ.
pub(crate) fn kty_2k0(raw: u8) -> f64 {
    -178.4 + 249.0 * libm::sqrt(854.0 / (598.0 - f64::from(raw)) - 1.0)
}

/// °C of a 2 kΩ KTY sensor in series with 4.7 kΩ.
pub(crate) fn kty_4k7(raw: u8) -> f64 {
    -185.1 + 367.0 * libm::sqrt(954.0 / (774.0 - f64::from(raw)) - 1.0)
}

/// °C of an NTC in series with 4.7 kΩ, with the maker's rounded 298 K and 273 K.
pub(crate) fn ntc(raw: u8, beta: f64, r25: f64) -> Option<f64> {
    let ohms = f64::from(raw) * 4700.0 / f64::from(255 - raw);
    let kelvin = beta / (libm::log(ohms / r25) + beta / 298.0);
    (kelvin.is_finite() && kelvin > 0.0).then_some(kelvin - 273.0)
}

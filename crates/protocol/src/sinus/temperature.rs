/// °C of a 2 kΩ KTY sensor in series with 2 kΩ.
pub(crate) fn kty_2k0(raw: u8) -> f64 {
    -178.4 + 249.0 * libm::sqrt(854.0 / (598.0 - f64::from(raw)) - 1.0)
}

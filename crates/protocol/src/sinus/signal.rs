/// The servo signal as the controller reports it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Signal {
    /// A pulse width in µs.
    Valid(u16),
    /// A pulse width in µs that the controller marks as not valid.
    Invalid(u16),
    /// A word that holds no believable pulse width. Older SLS firmware leaves the field unused.
    Implausible(u16),
}

impl Signal {
    /// The SLS's document keeps ten bits, which cannot hold 2200 µs. Twelve bits, as on the SLR,
    /// are *unconfirmed* there.
    pub(crate) fn decode(word: u16, valid: bool) -> Self {
        match word & 0x0FFF {
            width @ 500..=2500 if valid => Self::Valid(width),
            width @ 500..=2500 => Self::Invalid(width),
            _ => Self::Implausible(word),
        }
    }
}

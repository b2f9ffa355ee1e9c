use strum::IntoStaticStr;

/// How much a message should stand out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, IntoStaticStr)]
#[strum(serialize_all = "lowercase")]
pub enum Tone {
    Plain,
    Warning,
    Danger,
}

impl Tone {
    /// Its name in style sheets.
    pub fn class(self) -> &'static str {
        self.into()
    }
}

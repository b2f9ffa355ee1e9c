use std::fmt;

/// What went wrong. It prints its cause and a remedy, in the language of the thread that met it.
#[derive(Clone, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    message: String,
}

/// What a program may want to tell apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// An option, a limit, a setpoint or a path cannot be used.
    Input,
    /// The port would not open or is gone, or the controller does not answer.
    NoDevice,
    /// A fault, a guard or a limit has stopped the motor, or keeps it from starting.
    Fault,
    /// The controller has not confirmed a stop. **The motor may be moving: cut the power.**
    StopUnconfirmed,
    /// [`Options::interrupt`](crate::Options::interrupt) was raised.
    Interrupted,
    /// Such as the watchdog, a motor that still turns, or a full disk.
    Other,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self { kind, message: message.into() }
    }

    /// Its kind.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.message)
    }
}

/// The same words, because this is what a `main` that returns an error prints.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}

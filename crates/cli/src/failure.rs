//! Why a command has failed, for people and for scripts.

use motorbench_host::{Error, ErrorKind};
use motorbench_text::t;

/// Scripts rely on the numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Code {
    Other,
    BadInput,
    NoDevice,
    Fault,
    StopUnconfirmed,
    Differences,
    /// From outside, or by a panic. [`ending`](crate::ending) knows how.
    Interrupted,
}

#[derive(Debug, PartialEq)]
pub struct Failure {
    pub code: Code,
    /// It is empty if all has been said.
    pub message: String,
}

pub type Outcome<T = ()> = Result<T, Failure>;

impl Failure {
    pub fn new(code: Code, message: impl Into<String>) -> Self {
        Self { code, message: message.into() }
    }

    pub fn bad_input(message: impl Into<String>) -> Self {
        Self::new(Code::BadInput, message)
    }

    pub fn bad_option(name: &str, value: &str, remedy: &str) -> Self {
        Self::bad_input(t!("cli-bad-option", name, value, remedy))
    }

    pub fn interrupted() -> Self {
        Self::new(Code::Interrupted, t!("host-interrupted"))
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let code = match error.kind() {
            ErrorKind::Input => Code::BadInput,
            ErrorKind::NoDevice => Code::NoDevice,
            ErrorKind::Fault => Code::Fault,
            ErrorKind::StopUnconfirmed => Code::StopUnconfirmed,
            ErrorKind::Interrupted => Code::Interrupted,
            _ => Code::Other,
        };
        Self::new(code, error.to_string())
    }
}

/// The outcome of two steps that were both taken. The first failure counts, unless the second is
/// the alarm. Neither's message is lost.
pub fn both(first: Outcome, second: Outcome) -> Outcome {
    match (first, second) {
        (Err(first), Err(second)) => {
            let code = if second.code == Code::StopUnconfirmed { second.code } else { first.code };
            let is_said = first.message.contains(&second.message);
            let message =
                if is_said { first.message } else { [first.message, second.message].join("\n") };
            Err(Failure::new(code, message.trim()))
        }
        (first, second) => first.and(second),
    }
}

//! Why no port could be connected, in words.

use leptos::prelude::*;
use motorbench_options::Complaint;
use motorbench_text::diagnosis::{Problem, Topic};
use motorbench_text::{describe, t};

use crate::page::state::ConnectError;
use crate::site::browser;
use crate::worker::message::OpenError;

/// Why this page cannot reach serial ports, if so.
pub(super) fn serial_obstacle() -> Option<Problem> {
    let text = match browser::serial() {
        Some(_) => browser::is_serial_forbidden().then(|| t!("connect-embedded"))?,
        None if window().is_secure_context() => t!("connect-no-serial"),
        None => t!("connect-insecure"),
    };
    Some(Topic::NoWebSerial.problem(text))
}

pub fn explain(error: ConnectError) -> Problem {
    match error {
        ConnectError::Ignored(Complaint { name, value, remedy }) => {
            let remedy = describe::remedy(&remedy, describe::as_in_link);
            t!("form-ignored", name, value, remedy).into()
        }
        ConnectError::NoSerial => Topic::NoWebSerial.problem(t!("connect-no-serial")),
        ConnectError::NothingChosen => Topic::NoPort.problem(t!("connect-nothing-chosen")),
        ConnectError::Forbidden(reason) => {
            Topic::NoWebSerial.problem(t!("connect-forbidden", reason))
        }
        ConnectError::Open(error) => match error {
            OpenError::Gone => Topic::NoPort.problem(t!("connect-gone")),
            OpenError::AlreadyOpen => String::from(t!("connect-already-open")).into(),
            OpenError::OtherTab => Topic::OtherTab.problem(t!("connect-other-tab")),
            OpenError::Refused(reason) => Topic::WillNotOpen.problem(t!("connect-refused", reason)),
            OpenError::OdriveUsbPort => String::from(t!("connect-odrive-usb")).into(),
            OpenError::NoWorker => String::from(t!("connect-no-worker")).into(),
        },
    }
}

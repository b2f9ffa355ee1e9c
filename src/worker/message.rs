//! The messages between the page and the worker.

use std::time::Duration;

use js_sys::Uint8Array;
use motorbench_link::{Address, Handover, Intent, PortId, Profile, Report};
use motorbench_sim::{Mishap, Model};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use wasm_bindgen::{JsCast, JsValue};

use crate::store::Progress;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum ToWorker {
    /// A port cannot be posted, so the worker picks it from `getPorts()`. Answered with `Done`.
    Locate {
        index: u32,
    },
    /// Opens the located port, or a simulator. Answered with `Done`.
    Open(Box<Opening>),
    /// Lets a new worker's time go on from the old one's.
    AdvanceClock(Duration),
    /// For the recording: the adapter's vendor and product ID, and the user's names.
    Describe {
        port: PortId,
        adapter: Option<[u16; 2]>,
        names: Vec<(Address, String)>,
    },
    Intent(Intent),
    Provoke {
        port: PortId,
        mishap: Mishap,
        active: bool,
    },
}

/// For a port that the worker has lost, only `port` and the baud rate count.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Opening {
    pub port: PortId,
    /// What the page calls the port.
    pub number: usize,
    pub demo: Option<Model>,
    pub profile: Profile,
    pub handover: Option<Handover>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum ToPage {
    Crashed,
    /// With the ID of the stored recording.
    Archived(String, Progress),
    Chunk(Vec<u8>),
    Done(Result<(), OpenError>),
    /// `wall_ms` is the time of day at `report.at`, as `Date.now()` gives it.
    Report {
        report: Report,
        wall_ms: f64,
    },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum OpenError {
    /// The adapter was unplugged meanwhile.
    Gone,
    AlreadyOpen,
    OtherTab,
    /// An ODrive-style driver's own port, which takes our frames for commands.
    OdriveUsbPort,
    /// The operating system refused, in the browser's words.
    Refused(String),
    NoWorker,
}

/// Packs a message for `postMessage`.
pub fn pack(message: &impl Serialize) -> JsValue {
    postcard::to_allocvec(message)
        .map_or(JsValue::NULL, |bytes| Uint8Array::from(&bytes[..]).into())
}

/// `None` for anything that [`pack`] did not make.
pub fn unpack<T: DeserializeOwned>(data: &JsValue) -> Option<T> {
    postcard::from_bytes(&data.dyn_ref::<Uint8Array>()?.to_vec()).ok()
}

#[cfg(test)]
mod tests {
    use motorbench_link::ServoSignal;
    use motorbench_link::sinus::Command;
    use wasm_bindgen_test::wasm_bindgen_test;

    use super::*;

    #[wasm_bindgen_test]
    fn a_message_survives_packing() {
        let command = Command::SetIdle(ServoSignal::new(1500).unwrap());
        assert_eq!(unpack(&pack(&command)), Some(command));
    }

    #[wasm_bindgen_test]
    fn foreign_and_out_of_range_messages_are_dropped() {
        assert_eq!(unpack::<ServoSignal>(&"1500".into()), None);
        assert_eq!(unpack::<ServoSignal>(&pack(&2201_u16)), None);
    }
}

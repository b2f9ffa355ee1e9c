//! What the page and the live view's worker say to each other.

use motorbench_live::{Reception, Relay, RelayState, Secret};
use motorbench_recording::Span;
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize)]
pub enum ToRelay {
    /// `link` is the viewer's, for the QR code.
    Share {
        relay: Relay,
        secret: Secret,
        link: String,
    },
    Watch {
        relay: Relay,
        secret: Secret,
    },
    Chunk(Vec<u8>),
    /// What was recorded between the last chunk and the next is not shared.
    Gap,
    /// The stretches that show the findings.
    Keep(Vec<Span>),
    /// The viewer's page has dealt with the last report, and can take another.
    Taken,
    End,
}

/// All that a sharing page ever hears from the relay is a state and a count.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub enum ToSharer {
    QrCode(QrCode),
    Status(SharerStatus),
}

#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub struct SharerStatus {
    pub relay: RelayState,
    pub viewers: usize,
}

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct QrCode {
    /// In modules, with the quiet zone.
    pub size: i32,
    /// The dark modules, as an SVG path.
    pub path: String,
}

#[derive(Serialize, Deserialize)]
pub struct ToViewer {
    pub status: ViewerStatus,
    /// To be appended to the recording.
    pub arrived: Vec<u8>,
}

#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub struct ViewerStatus {
    pub relay: RelayState,
    pub reception: Reception,
    pub rejected: u32,
}

//! The sharer or the viewer, and what the page is told about it.

use std::fmt::Write;
use std::time::Duration;

use motorbench_live::envelope::Header;
use motorbench_live::{RelayState, Sharer, Viewer};
use qrcodegen::QrCodeEcc;

use super::message::{QrCode, SharerStatus, ToSharer, ToViewer, ViewerStatus};
use crate::worker::message::pack;
use crate::worker::scope::post;

const QUIET_ZONE: i32 = 4;

/// Each has what the page was last told.
pub enum Peer {
    Sharer(Sharer, SharerStatus),
    Viewer(Viewer, Told),
}

#[derive(Default)]
pub struct Told {
    status: ViewerStatus,
    /// The page is still busy with it. Nothing is sent meanwhile, so nothing piles up there.
    pub is_pending: bool,
}

impl Peer {
    /// `None` for a message that did not open.
    pub fn handle_message(&mut self, now: Duration, opened: Option<(Header, Vec<u8>)>) {
        match (self, opened) {
            (Self::Sharer(sharer, _), Some((header, message))) => {
                sharer.handle_message(now, header, &message)
            }
            (Self::Viewer(viewer, _), Some((header, message))) => {
                viewer.handle_message(now, header, &message)
            }
            (Self::Viewer(viewer, _), None) => viewer.handle_forgery(),
            (Self::Sharer(..), None) => {}
        }
    }

    pub fn poll_message(&mut self, now: Duration) -> Option<Vec<u8>> {
        match self {
            Self::Sharer(sharer, _) => sharer.poll_message(now),
            Self::Viewer(viewer, _) => viewer.poll_message(now),
        }
    }

    /// Tells the page what is new. A count of forgeries alone waits for `is_tick`, so that a flood
    /// of them does not reach the page.
    pub fn report(&mut self, now: Duration, relay: RelayState, is_tick: bool) {
        match self {
            Self::Sharer(sharer, told) => {
                let status = SharerStatus { relay, viewers: sharer.viewers(now) };
                if is_tick && std::mem::replace(told, status) != status {
                    post(&pack(&ToSharer::Status(status)));
                }
            }
            Self::Viewer(_, Told { is_pending: true, .. }) => {}
            Self::Viewer(viewer, told) => {
                let (reception, rejected) = (viewer.reception(now), viewer.rejected());
                let status = ViewerStatus { relay, reception, rejected };
                let arrived = viewer.take_arrived();
                if !arrived.is_empty() || (is_tick && status != told.status) {
                    *told = Told { status, is_pending: true };
                    post(&pack(&ToViewer { status, arrived }));
                }
            }
        }
    }
}

pub fn post_qr_code(link: &str) {
    let Ok(code) = qrcodegen::QrCode::encode_text(link, QrCodeEcc::Low) else { return };
    let places = (0..code.size()).flat_map(|y| (0..code.size()).map(move |x| (x, y)));
    let mut path = String::new();
    for (x, y) in places.filter(|(x, y)| code.get_module(*x, *y)) {
        _ = write!(path, "M{} {}h1v1h-1z", x + QUIET_ZONE, y + QUIET_ZONE);
    }
    post(&pack(&ToSharer::QrCode(QrCode { size: code.size() + 2 * QUIET_ZONE, path })));
}

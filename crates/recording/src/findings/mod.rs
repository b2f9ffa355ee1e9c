//! What a recording shows, worked out in the same pass that indexes it.
//!
//! Each *watch* follows one thing, such as the supply, in a few fixed variables. A stretch of
//! trouble is an *episode*. It has a provisional finding while it lasts, and goes into the log when
//! it has ended. `docs/users/findings.md` gives the rules in words.

mod controller;
mod finding;
mod fleeting;
mod heat;
mod line;
mod log;
mod port;
mod signal;
mod silence;
mod supply;
mod symptom;
mod trail;

use std::cmp::Reverse;
use std::collections::BTreeMap;

pub use finding::{Cause, Checked, Evidence, Finding, OperatingPoint};
use motorbench_link::{Address, PortId};
use port::PortWatch;

use crate::{Moment, Note, Row, Said};

#[derive(Default)]
pub struct Findings {
    ports: BTreeMap<u32, PortWatch>,
}

impl Findings {
    /// Takes the next moment of a recording. A [`Recording`](crate::Recording) does so by itself.
    pub fn take(&mut self, moment: &Moment) {
        let (Moment::Row(Row { at, port, .. }, _) | Moment::Note(at, port, _)) = moment;
        let watch = self.ports.entry(port.0).or_default();
        match moment {
            Moment::Row(Row { said: Said::Request(asked), .. }, _) => {
                watch.take_request(*at, asked)
            }
            Moment::Row(Row { said: Said::Reply(Some(heard)), .. }, _) => {
                watch.take_reply(*at, heard)
            }
            Moment::Note(.., Note::Port(note)) => watch.take_note(*at, note),
            Moment::Note(.., Note::Event { address, notice }) => {
                watch.take_event(*at, *address, notice)
            }
            _ => {}
        }
    }

    /// The next moment does not follow the last.
    pub fn interrupt(&mut self) {
        self.ports.values_mut().for_each(PortWatch::interrupt);
    }

    /// The most important first.
    pub fn list(&self) -> Vec<Finding> {
        let rank = |finding: &Finding| (Reverse(finding.severity()), finding.cause);
        let mut ranked = Vec::new();
        for finding in self.ports.iter().flat_map(|(port, watch)| watch.findings(PortId(*port))) {
            ranked.insert(ranked.partition_point(|other| rank(other) <= rank(&finding)), finding);
        }
        ranked
    }

    /// For each controller that has answered.
    pub fn checked(&self) -> Vec<(PortId, Address, Checked)> {
        let mut all = Vec::new();
        for (port, watch) in &self.ports {
            for controller in &watch.controllers {
                let had_signal = controller.signal.had_signal;
                all.push((
                    PortId(*port),
                    controller.address,
                    Checked { had_signal, ..controller.checked },
                ));
            }
        }
        all
    }
}

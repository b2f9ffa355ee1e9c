//! Hands one port's traffic and notes to its controllers' watches.

use std::time::Duration;

use motorbench_link::{Address, Asked, Failure, Heard, Instant, Notice, PortId, StopReason};

use super::controller::ControllerWatch;
use super::line::LineWatch;
use super::log::Log;
use super::trail::LEAST_LOAD;
use super::{Cause, Evidence, Finding};
use crate::PortNote;

/// A file can name any number of them.
const CONTROLLERS_WATCHED: usize = 64;
/// Controllers that fall silent within this time of each other have lost the same cable.
const TOGETHER: Duration = Duration::from_secs(3);

#[derive(Default)]
pub(super) struct PortWatch {
    /// Only those that have answered, so a scan's empty addresses count for nothing.
    pub controllers: Vec<ControllerWatch>,
    note: PortNote,
    asked: Option<(Instant, Address)>,
    answered_at: Instant,
    line: LineWatch,
    log: Log,
}

impl PortWatch {
    fn controller(&mut self, address: Address) -> Option<&mut ControllerWatch> {
        self.controllers.iter_mut().find(|controller| controller.address == address)
    }

    pub fn take_request(&mut self, at: Instant, asked: &Asked) {
        self.asked = asked.address().map(|address| (at, address));
        let Some(controller) = self.asked.and_then(|(_, address)| self.controller(address)) else {
            return;
        };
        if asked.demand().is_some() {
            controller.signal.note_override(at);
        } else if asked.may_restart() {
            controller.silence.note_reset(at);
        }
    }

    pub fn take_reply(&mut self, at: Instant, heard: &Heard) {
        let named = match *heard {
            Heard::Missed { address, asked_at, .. } => Some((asked_at, address)),
            _ => heard.address().map(|address| (at, address)),
        };
        let Some((asked_at, address)) = named.or(self.asked.take()) else { return };
        let known = self.controllers.iter().position(|controller| controller.address == address);
        let is_welcome =
            matches!(heard, Heard::Readings { .. }) && self.controllers.len() < CONTROLLERS_WATCHED;
        if known.is_none() && is_welcome {
            let is_small = self.note.device.is_some_and(|it| it.descriptor().has_small_motors);
            self.controllers.push(ControllerWatch::new(address, is_small));
        } else if known.is_none() {
            return;
        }
        let is_loaded = self.controllers.iter().any(|each| each.now.load() >= LEAST_LOAD);
        let index = known.unwrap_or(self.controllers.len() - 1);
        let controller = &mut self.controllers[index];
        self.line.count_request(is_loaded);
        controller.checked.requests += 1;
        match heard.failure() {
            Some(Failure::Silence | Failure::Echo | Failure::Adapter) => {
                controller.checked.failures += 1;
                controller.silence.take_miss(asked_at, controller.now, self.answered_at);
            }
            Some(failure) if failure != Failure::Nack => {
                controller.checked.failures += 1;
                self.line.take_errors(at, [1, 0], is_loaded, &mut self.log);
            }
            _ => {
                self.answered_at = at;
                let missing = controller.silence.take_answer(at, &mut controller.log);
                if missing > 0 {
                    self.line.take_errors(at, [0, missing], is_loaded, &mut self.log);
                }
                if let Heard::Readings { values, .. } = heard {
                    controller.take_readings(at, values);
                }
            }
        }
    }

    /// Faults are taken from here, because a recording may begin after one was raised.
    pub fn take_note(&mut self, at: Instant, note: &PortNote) {
        let has_other_volts = (note.voltage_class, note.float_order)
            != (self.note.voltage_class, self.note.float_order);
        let has_other_sensors =
            (note.sensors, note.float_order) != (self.note.sensors, self.note.float_order);
        let PortNote { device, voltage_class, sensors, float_order, .. } = *note;
        self.note = PortNote { device, voltage_class, sensors, float_order, ..PortNote::default() };
        for controller in &mut self.controllers {
            if has_other_volts {
                controller.rescale_volts();
            }
            if has_other_sensors {
                controller.rescale_heat();
            }
            match note.controllers.iter().find(|state| state.address == controller.address) {
                // Its faults may still be those of the old scale.
                _ if has_other_sensors => {}
                Some(state) => controller.take_faults(at, &state.faults),
                None => controller.silence.forget(),
            }
        }
    }

    pub fn interrupt(&mut self) {
        self.asked = None;
        self.controllers.iter_mut().for_each(ControllerWatch::interrupt);
    }

    pub fn take_event(&mut self, at: Instant, address: Option<Address>, notice: &Notice) {
        match (notice, address.and_then(|address| self.controller(address))) {
            (Notice::Stopping(StopReason::Restarted), Some(controller)) => {
                controller.silence.confirm_restart()
            }
            (Notice::PortLost, _) => {
                self.log.add(Finding::new(at, Cause::ConnectionLost, Evidence::Unplugged))
            }
            _ => {}
        }
    }

    pub fn findings(&self, port: PortId) -> Vec<Finding> {
        let mut log = self.log.clone();
        log.extend(self.line.pending());
        let mut all = log.0;
        let doubts_faults = self.note.device.is_some_and(|it| it.descriptor().has_weak_checksum)
            && all.iter().any(|finding| finding.cause == Cause::LineErrors);
        let is_shared = |finding: &Finding| {
            matches!(finding.evidence, Evidence::Silence { was_alone: false, .. })
        };
        for controller in &self.controllers {
            let is_believed = |finding: &Finding| {
                !doubts_faults
                    || !finding.fault.iter().any(|it| controller.durations.was_fleeting(it))
            };
            for finding in controller.findings().into_iter().filter(is_believed) {
                let is_same = |other: &&mut Finding| {
                    is_shared(other)
                        && is_shared(&finding)
                        && other.address != Some(controller.address)
                        && finding.at.since(other.at).max(other.at.since(finding.at)) < TOGETHER
                };
                match all.iter_mut().find(is_same) {
                    Some(other) => other.address = None,
                    None => all.push(Finding { address: Some(controller.address), ..finding }),
                }
            }
        }
        all.into_iter().map(|finding| Finding { port, ..finding }).collect()
    }
}

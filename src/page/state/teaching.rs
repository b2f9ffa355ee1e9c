//! Takes down how unpowered joints are moved by hand.

use leptos::prelude::*;
use motorbench_link::{Instant, PortReport, Presence, Reading};
use motorbench_runs::Lesson;

use super::connection::Connection;
use super::device::Device;
use super::machine::Machine;
use crate::page::model::frame::Frame;

#[derive(Clone)]
struct Session {
    machine: Machine,
    frames: Vec<(Device, Frame)>,
    began: Instant,
    lesson: Lesson,
}

#[derive(Clone, Copy, Default)]
pub struct Teaching {
    /// For how long it has been going on. `None` while it is not.
    pub seconds: RwSignal<Option<f64>>,
    /// The joint that has ended it early, because its positions could no longer be followed.
    pub cut_short_by: RwSignal<Option<Device>>,
    session: StoredValue<Option<Session>>,
}

impl Teaching {
    pub fn begin(self, devices: Vec<Device>, machine: Machine) {
        let Some(began) = devices.first().map(|it| it.connection.values.now.get_untracked()) else {
            return;
        };
        let frame = |it: Device| Some((it, machine.frame(it, it.joint_state()?)?));
        let frames = untrack(|| Vec::from_iter(devices.into_iter().filter_map(frame)));
        let lesson =
            Lesson::new(untrack(|| Vec::from_iter(frames.iter().map(|it| it.0.joint_name()))));
        self.session.set_value(Some(Session { machine, frames, began, lesson }));
        self.cut_short_by.set(None);
        self.seconds.set(Some(0.0));
    }

    /// The lesson's joints count in these frames, in their order.
    pub fn end(self) -> Option<(Vec<(Device, Frame)>, Lesson)> {
        self.seconds.set(None);
        self.session.write_value().take().map(|session| (session.frames, session.lesson))
    }

    pub(super) fn follow(self, connection: Connection, report: &PortReport, now: Instant) {
        let mut session = self.session.write_value();
        let Some(Session { machine, frames, began, lesson }) = session.as_mut() else { return };
        let is_followed = |(device, taught): &(Device, Frame)| {
            let address = device.address;
            let mut states = report.controllers.iter();
            let joint =
                report.detail.joint(address).filter(|it| !it.is_zeroing && !it.has_lost_pose);
            let present = joint.and_then(|joint| untrack(|| machine.frame(*device, joint)));
            states.any(|it| it.address == address && it.presence == Presence::Answering)
                && present.is_some_and(|present| taught.counts_as(&present))
        };
        let lost = frames.iter().find(|it| it.0.connection == connection && !is_followed(it));
        if self.cut_short_by.read_untracked().is_some() {
            return;
        } else if let Some((device, _)) = lost {
            return self.cut_short_by.set(Some(*device));
        }
        for sample in &report.samples {
            let device = Device { connection, address: sample.address };
            let index = frames.iter().position(|(taught, _)| *taught == device);
            let position = sample.values.iter().find(|(reading, _)| *reading == Reading::Position);
            if let (Some(index), Some((_, Ok(position)))) = (index, position) {
                // A hand can push a joint beyond its limits, and such a run would be refused.
                let placement = report.detail.joint(sample.address).map(|joint| joint.placement);
                let [lowest, highest] = placement.unwrap_or_default().bounds();
                let within = (position.max(lowest + Lesson::GRAIN)).min(highest - Lesson::GRAIN);
                lesson.take(index, sample.at.since(*began).as_secs_f64(), within);
            }
        }
        self.seconds.set(Some(now.since(*began).as_secs_f64()));
    }
}

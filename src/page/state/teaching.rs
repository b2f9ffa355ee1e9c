//! Takes down how unpowered joints are moved by hand.

use leptos::prelude::*;
use motorbench_link::{Instant, PortReport, Presence, Reading};
use motorbench_runs::Lesson;

use super::connection::Connection;
use super::device::Device;
use super::machine::Frame;

#[derive(Clone)]
struct Session {
    frames: Vec<Frame>,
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
    pub fn begin(self, devices: Vec<Device>) {
        let Some(began) = devices.first().map(|it| it.connection.values.now.get_untracked()) else {
            return;
        };
        let lesson =
            Lesson::new(untrack(|| Vec::from_iter(devices.iter().map(|it| it.joint_name()))));
        let frames = untrack(|| devices.into_iter().map(Frame::of).collect());
        self.session.set_value(Some(Session { frames, began, lesson }));
        self.cut_short_by.set(None);
        self.seconds.set(Some(0.0));
    }

    /// The lesson's joints count in these frames, in their order.
    pub fn end(self) -> Option<(Vec<Frame>, Lesson)> {
        self.seconds.set(None);
        self.session.write_value().take().map(|session| (session.frames, session.lesson))
    }

    pub(super) fn follow(self, connection: Connection, report: &PortReport, now: Instant) {
        let mut session = self.session.write_value();
        let Some(Session { frames, began, lesson }) = session.as_mut() else { return };
        let is_followed = |frame: &Frame| {
            let address = frame.device.address;
            let mut states = report.controllers.iter();
            let joint =
                report.detail.joint(address).filter(|it| !it.is_zeroing && !it.has_lost_pose);
            states.any(|it| it.address == address && it.presence == Presence::Answering)
                && joint.is_some_and(|joint| untrack(|| frame.holds(joint)))
        };
        let lost = frames.iter().find(|it| it.device.connection == connection && !is_followed(it));
        if self.cut_short_by.read_untracked().is_some() {
            return;
        } else if let Some(frame) = lost {
            return self.cut_short_by.set(Some(frame.device));
        }
        for sample in &report.samples {
            let device = Device { connection, address: sample.address };
            let index = frames.iter().position(|taught| taught.device == device);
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

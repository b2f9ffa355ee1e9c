//! Takes down how unpowered joints are moved by hand.

use leptos::prelude::*;
use motorbench_link::{Instant, PortReport, Reading};
use motorbench_runs::Lesson;

use super::connection::Connection;
use super::device::Device;

#[derive(Clone)]
struct Session {
    devices: Vec<Device>,
    began: Instant,
    lesson: Lesson,
}

#[derive(Clone, Copy, Default)]
pub struct Teaching {
    /// For how long it has been going on. `None` while it is not.
    pub seconds: RwSignal<Option<f64>>,
    session: StoredValue<Option<Session>>,
}

impl Teaching {
    pub fn begin(self, devices: Vec<Device>) {
        let Some(began) = devices.first().map(|it| it.connection.values.now.get_untracked()) else {
            return;
        };
        let lesson =
            Lesson::new(untrack(|| Vec::from_iter(devices.iter().map(|it| it.joint_name()))));
        self.session.set_value(Some(Session { devices, began, lesson }));
        self.seconds.set(Some(0.0));
    }

    /// The lesson's joints are these devices, in their order.
    pub fn end(self) -> Option<(Vec<Device>, Lesson)> {
        self.seconds.set(None);
        self.session.write_value().take().map(|session| (session.devices, session.lesson))
    }

    pub(super) fn follow(self, connection: Connection, report: &PortReport, now: Instant) {
        let mut session = self.session.write_value();
        let Some(Session { devices, began, lesson }) = session.as_mut() else { return };
        for sample in &report.samples {
            let device = Device { connection, address: sample.address };
            let index = devices.iter().position(|taught| *taught == device);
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

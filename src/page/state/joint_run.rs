//! The prepared run for several joints, and who follows which part. The page has one.

use leptos::prelude::*;
use motorbench_runs::{JointDraft, Lesson, is_same_name, namesakes};
use motorbench_text::t;

use super::connections::Connections;
use super::device::Device;
use super::machine::Machine;
use super::shelf::Shelf;
use crate::page::model::frame::Frame;
use crate::page::model::unfinished::TaughtRun;

const USUAL_SMOOTHING_SECONDS: f64 = 0.3;
const USUAL_SLOWING: f64 = 2.0;

#[derive(Clone, Copy)]
pub struct JointRun {
    pub name: RwSignal<String>,
    /// It is empty while there is no such run.
    pub joints: RwSignal<Vec<JointDraft>>,
    /// What was done to its file.
    pub remarks: RwSignal<Vec<String>>,
    /// For each joint, the device that follows it. `Some(None)` is a joint that the user has left out.
    pub cast: Memo<Vec<Option<Option<Device>>>>,
    /// The movement of which the run was made, if it was taught.
    pub lesson: RwSignal<Option<Lesson>>,
    /// How the joints counted while they were taught.
    frames: RwSignal<Vec<Frame>>,
    pub smoothing: RwSignal<f64>,
    pub slowing: RwSignal<f64>,
    /// No file has the run as it is.
    pub is_unsaved: RwSignal<bool>,
    pub shelf: Shelf<TaughtRun>,
    /// The user's choices, by the joints' names. They hold for the next file too.
    chosen: RwSignal<Vec<(String, Option<Device>)>>,
}

impl JointRun {
    pub(super) fn new(connections: Connections, shelf: Shelf<TaughtRun>) -> Self {
        let joints = RwSignal::<Vec<JointDraft>>::default();
        let chosen = RwSignal::<Vec<(String, Option<Device>)>>::default();
        let cast = Memo::new(move |_| {
            let (joints, devices) = (joints.read(), connections.devices());
            let names = Vec::from_iter(devices.iter().map(|device| device.joint_name()));
            let choice = |joint: &JointDraft| {
                let (_, device) = *chosen.read().iter().find(|(name, _)| *name == joint.name)?;
                device.is_none_or(|device| devices.contains(&device)).then_some(device)
            };
            let is_free =
                |device: &Device| joints.iter().all(|it| choice(it) != Some(Some(*device)));
            let member = |(joint, namesake): (&JointDraft, Option<usize>)| {
                choice(joint).or(namesake.map(|index| devices[index]).filter(is_free).map(Some))
            };
            joints.iter().zip(namesakes(&joints, &names)).map(member).collect()
        });
        let run = Self {
            name: RwSignal::default(),
            joints,
            remarks: RwSignal::default(),
            cast,
            lesson: RwSignal::default(),
            frames: RwSignal::default(),
            smoothing: RwSignal::new(USUAL_SMOOTHING_SECONDS),
            slowing: RwSignal::new(USUAL_SLOWING),
            is_unsaved: RwSignal::default(),
            shelf,
            chosen,
        };
        shelf.follow(move || run.unsaved());
        run
    }

    fn unsaved(self) -> Option<TaughtRun> {
        self.is_unsaved.get().then(|| TaughtRun::new(&self.joints.read(), self.frames.get()))
    }

    pub fn is_open(self) -> bool {
        !self.joints.read().is_empty()
    }

    pub fn device(self, joint: usize) -> Option<Device> {
        *self.cast.read().get(joint)?.as_ref()?
    }

    /// Those that take part, each with its joint's index.
    pub fn members(self) -> Vec<(usize, Device)> {
        let count = self.cast.read().len();
        (0..count).filter_map(|joint| Some((joint, self.device(joint)?))).collect()
    }

    pub fn is_running(self) -> bool {
        self.members().iter().any(|(_, device)| device.is_in_run())
    }

    /// Whether the taught positions of `joint` would lead this device elsewhere than the hand went.
    /// One that was not there at the teaching may follow them as it would any plan.
    pub fn has_shifted(self, joint: &str, device: Device, machine: Machine) -> bool {
        let present = device.joint_state().and_then(|joint| machine.frame(device, joint));
        let frames = self.frames.read();
        present.is_some_and(|present| {
            let is_namesake = is_same_name(joint, &device.joint_name());
            frames.iter().any(|taught| is_namesake || taught.driver == present.driver)
                && !frames.iter().any(|taught| taught.counts_as(&present))
        })
    }

    /// A device follows one joint, so another that had it loses it.
    pub fn choose(self, joint: String, device: Option<Device>) {
        let mut chosen = self.chosen.write();
        chosen.retain(|(name, other)| *name != joint && (device.is_none() || *other != device));
        chosen.push((joint, device));
    }

    /// A taught run that it replaces is set aside.
    pub fn open(self, name: String, joints: Vec<JointDraft>, remarks: Vec<String>) {
        untrack(|| self.unsaved()).into_iter().for_each(|run| self.shelf.set_aside(run));
        self.is_unsaved.set(false);
        self.lesson.set(None);
        self.frames.set(Vec::new());
        self.name.set(name);
        self.joints.set(joints);
        self.remarks.set(remarks);
    }

    pub fn close(self) {
        if untrack(|| self.is_open() && !self.is_running()) {
            self.open(String::new(), Vec::new(), Vec::new());
        }
    }

    pub fn bring_back(self, run: &TaughtRun) {
        self.open(t!("teach-name").into(), run.joints(), Vec::new());
        self.frames.set(run.frames.clone());
        self.is_unsaved.set(true);
    }

    /// Returns whether a joint has moved in the lesson. Its joints count in these frames.
    pub fn learn(self, frames: Vec<(Device, Frame)>, lesson: Lesson) -> bool {
        let drafts = lesson.drafts(self.smoothing.get_untracked(), self.slowing.get_untracked());
        if drafts.is_empty() {
            return false;
        }
        drafts.iter().for_each(|(at, joint)| self.choose(joint.name.clone(), Some(frames[*at].0)));
        self.open(t!("teach-name").into(), Vec::new(), Vec::new());
        self.lesson.set(Some(lesson));
        self.frames.set(frames.into_iter().map(|(_, frame)| frame).collect());
        self.reshape();
        true
    }

    /// Call it when the smoothing or the slowing has changed.
    pub fn reshape(self) {
        if let Some(lesson) = &*self.lesson.read_untracked() {
            let drafts =
                lesson.drafts(self.smoothing.get_untracked(), self.slowing.get_untracked());
            self.joints.set(drafts.into_iter().map(|(_, joint)| joint).collect());
            self.is_unsaved.set(true);
        }
    }
}

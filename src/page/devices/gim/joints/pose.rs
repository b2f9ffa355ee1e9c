//! Asks where joints stand whose drivers may have lost their count of turns.

use leptos::prelude::*;
use motorbench_link::Verb;
use motorbench_text::describe::joint::{angle, rough_angle};
use motorbench_text::t;

use crate::page::state::{Connection, Device};
use crate::page::widgets::{Button, Hindrance};

#[derive(Clone, Copy, PartialEq)]
struct Doubt {
    device: Device,
    /// `None` while the joint moves.
    reads: Option<f64>,
    tolerance: f64,
}

#[component]
pub fn PoseNote(connection: Connection) -> impl IntoView {
    let doubts = Memo::new(move |_| {
        let doubt = |device: Device| {
            let joint =
                device.joint_state().filter(|it| it.has_lost_pose && device.is_answering())?;
            Some(Doubt { device, reads: joint.resting_position, tolerance: joint.pose_tolerance })
        };
        Vec::from_iter(connection.devices().into_iter().filter_map(doubt))
    });
    let readings = move || {
        let reading = |it: &Doubt| {
            format!("{}: {}", it.device.joint_name(), it.reads.map_or("…".into(), rough_angle))
        };
        Vec::from_iter(doubts.read().iter().map(reading)).join("; ")
    };
    let question = move || {
        let least = doubts.read().iter().map(|doubt| doubt.tolerance).reduce(f64::min)?;
        Some(t!("joint-pose-question", within = angle(least)))
    };
    let confirm = move || {
        for Doubt { device, reads, .. } in doubts.get_untracked() {
            reads.into_iter().for_each(|position| device.tell(Verb::ConfirmPose(position)));
        }
    };
    let is_moving = move || doubts.read().iter().any(|doubt| doubt.reads.is_none());
    view! {
        <Show when=move || !doubts.read().is_empty()>
            <div class="note warning">
                // The readings change while a joint is moved, and are not to be read out each time.
                <p>{question} " " <b aria-live="off">{readings}</b></p>
                <Button
                    label=t!("joint-pose-confirm")
                    hindrance=Hindrance::when(is_moving, t!("why-unsteady"))
                    on_press=confirm
                />
            </div>
        </Show>
    }
}

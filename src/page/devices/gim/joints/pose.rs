//! Asks where joints stand whose drivers may have lost their count of turns.

use leptos::prelude::*;
use motorbench_link::Verb;
use motorbench_text::describe::joint::{angle, rough_angle};
use motorbench_text::number::Range;
use motorbench_text::t;

use crate::page::state::{Connection, Device};
use crate::page::widgets::{Button, Entries, Hindrance, NumberField, SeparateScope};

const SCOPE: &str = "pose";

/// What the user has typed for a joint that does not stand where it reads.
#[derive(Clone, Copy, Default)]
struct Correction {
    position: RwSignal<Option<f64>>,
}

#[derive(Clone, Copy, PartialEq)]
struct Doubt {
    device: Device,
    /// What it reads, or what the user has typed. `None` while the joint moves.
    reads: Option<f64>,
    tolerance: f64,
}

#[component]
pub fn PoseNote(connection: Connection) -> impl IntoView {
    let correction = move |device: Device| connection.edits.at::<Correction>(device.address);
    let doubts = Memo::new(move |_| {
        let doubt = |device: Device| {
            let joint =
                device.joint_state().filter(|it| it.has_lost_pose && device.is_answering())?;
            let typed = correction(device).position.get();
            let reads = joint.resting_position.map(|read| typed.unwrap_or(read));
            Some(Doubt { device, reads, tolerance: joint.pose_tolerance })
        };
        Vec::from_iter(connection.devices().into_iter().filter_map(doubt))
    });
    // A correction answers one question, and must not stand ready for the next.
    let asked = Memo::new(move |_| Vec::from_iter(doubts.read().iter().map(|it| it.device)));
    Effect::new(move || {
        let settled = connection.devices().into_iter().filter(|it| !asked.read().contains(it));
        settled.for_each(|device| correction(device).position.set(None));
    });
    let entries: Entries = expect_context();
    let is_mistyped = Hindrance::new(move || {
        asked.read().iter().find_map(|device| entries.holding_back_in(*device, SCOPE))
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
                    hindrance=is_mistyped.or_when(is_moving, t!("why-unsteady"))
                    on_press=confirm
                />
            </div>
        </Show>
    }
}

/// The field for a [`Correction`], which [`PoseNote`] shows and confirms.
#[component]
pub(super) fn StandsAt(device: Device, range: Range) -> impl IntoView {
    let Correction { position } = device.connection.edits.at(device.address);
    view! {
        <SeparateScope name=SCOPE>
            <div class="question">
                <p>{t!("joint-stands-hint")}</p>
                <NumberField
                    label=t!("joint-stands-at")
                    range
                    value=position
                    on_apply=move |typed: f64| position.set(Some(typed))
                    on_clear=move || position.set(None)
                />
            </div>
        </SeparateScope>
    }
}

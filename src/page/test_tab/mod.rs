//! Test runs, guards and results.

mod figure;
mod file;
mod guards;
mod joints;
mod kept;
mod progress;
mod range;
mod recent;
mod recorded;
mod results;
mod rows;
mod source;
mod start;
mod template;

use figure::PlanAndResponses;
pub use file::RunInput;
use file::{Chooser, Opening, RefusalNote, Stage};
use joints::{JointsView, TeachingCard};
use leptos::html::Section;
use leptos::prelude::*;
use motorbench_link::Family;
use motorbench_text::t;
use recent::{Recent, RecentCard};
pub use recorded::RecordedRun;
pub use results::ResultsFold;
use start::{Readiness, RunNotes, StartAndEnd};

use crate::page::devices;
use crate::page::state::{Connections, Device, JointRun, Teaching};
use crate::page::widgets::{InnerScope, SeparateScope};

/// The scope of the run's fields. They hold back what uses the run, and leave Arm alone.
const RUN: &str = "run";

#[derive(Clone, Copy, PartialEq)]
enum Shown {
    OneMotor,
    Joints,
    Teaching,
}

#[component]
pub fn Test(device: Device, family: Family) -> impl IntoView {
    let (teaching, joint_run) = (expect_context::<Teaching>(), expect_context::<JointRun>());
    let stage = Opening::of(device).stage;
    let shown = Memo::new(move |_| match *stage.read() {
        _ if teaching.seconds.read().is_some() => Shown::Teaching,
        Stage::Choosing => Shown::OneMotor,
        _ if joint_run.is_open() => Shown::Joints,
        _ => Shown::OneMotor,
    });
    let run = move |shown: Shown| match shown {
        Shown::OneMotor => view! { <OneMotor device family /> }.into_any(),
        Shown::Joints => view! { <JointsView device family /> }.into_any(),
        Shown::Teaching => view! { <TeachingCard /> }.into_any(),
    };
    view! {
        <For each=move || [shown.get()] key=|shown| *shown as u8 children=run />
        <SeparateScope name="results">
            <results::ResultsCard target=Some((device, family)) />
        </SeparateScope>
    }
}

/// All that tuning needs fits into one view.
#[component]
fn OneMotor(device: Device, family: Family) -> impl IntoView {
    let connection = device.connection;
    let draft = device.preparation().draft;
    let opening = Opening::of(device);
    let readiness = Readiness::new(device);
    let fields = template::fields(device, family);
    let preview = Memo::new(move |_| fields.get().draft());
    let channel = Memo::new(move |_| {
        draft.read().as_ref().map_or(fields.get().channel, |draft| draft.channel)
    });
    let recent = Recent::new(device, channel);
    let is_choosing = Memo::new(move |_| *opening.stage.read() == Stage::Choosing);

    // What came of opening a file shows at the top, and so does Start run. While armed, scrolling
    // could bring that button under a second click.
    let (connections, top) = (expect_context::<Connections>(), NodeRef::<Section>::new());
    let show_top =
        move || top.get().filter(|_| !connections.any_armed()).map(|top| top.scroll_into_view());
    Effect::watch(move || opening.stage.track(), move |_, _, _| untrack(show_top), false);
    view! {
        <section class="runs" class:choosing=is_choosing node_ref=top aria-label=t!("run-title")>
            // Its height is fixed. A note takes its room from the figure, and moves no control.
            <div class="outlook">
                <InnerScope name=RUN>
                    <div class="card">
                        <StartAndEnd readiness />
                        <Show
                            when=move || !is_choosing.get()
                            fallback=move || view! { <Chooser opening family /> }
                        >
                            <div
                                class="plan"
                                tabindex="0"
                                role="group"
                                aria-label=t!("run-plan-area")
                            >
                                <div role="alert">
                                    <RefusalNote device family />
                                </div>
                                <RunNotes readiness />
                                <progress::AlarmingEnding connection />
                                <PlanAndResponses draft preview recent />
                            </div>
                        </Show>
                    </div>
                </InnerScope>
                <Show when=move || !is_choosing.get()>
                    <RecentCard connection recent />
                </Show>
            </div>
            <Show when=move || !is_choosing.get()>
                <div class="stack adjustments">
                    <InnerScope name=RUN>
                        <source::SourceCard device family fields />
                    </InnerScope>
                    {devices::views(family).tuning(device)}
                    <guards::GuardsCard connection />
                </div>
            </Show>
        </section>
    }
}

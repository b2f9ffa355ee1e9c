//! One joint of a run: who follows it, and how closely it has.

use leptos::prelude::*;
use motorbench_link::Unit;
use motorbench_link::run::{Channel, EndReason};
use motorbench_runs::Outcome;
use motorbench_text::describe::{Tone, results, run as describe};
use motorbench_text::t;

use super::start::Briefings;
use crate::page::state::{Connections, Device, JointRun, Results};
use crate::page::test_tab::figure::{TrackingFacts, plan_figure};
use crate::page::widgets::{Choice, Curve, Figure, Graph, Hindrance, NoteWhile};

/// The number of the result in which the joint's device has last followed just this plan.
pub fn result_of(run: JointRun, index: usize, all: Results) -> Option<u32> {
    let Device { connection, address } = run.device(index)?;
    let (number, joints) = (connection.runner.latest_of(address)?.number, run.joints.read());
    let draft = &joints.get(index)?.draft;
    all.with_outcome(number, |outcome| outcome.follows(draft))?.then_some(number)
}

fn full_name(device: Device) -> String {
    device.connection.setup.name_at([device.address]).to_string()
}

/// Without a name that would only repeat the joint's.
fn follower(device: Device, joint: &str) -> String {
    let mut name = device.connection.setup.name_at([device.address]);
    name.stations.iter_mut().for_each(|(_, own)| _ = own.take_if(|own| own == joint));
    name.to_string()
}

#[component]
pub fn Tile(
    run: JointRun,
    index: usize,
    name: String,
    briefings: Briefings,
    /// How the run has ended for the joints that were not its cause.
    common_ending: Memo<Option<EndReason>>,
) -> impl IntoView {
    let (all, connections) = (expect_context::<Results>(), expect_context::<Connections>());
    let number = Memo::new(move |_| result_of(run, index, all));
    let plan = Memo::new(move |_| {
        let joints = run.joints.read();
        Some(plan_figure(&joints.get(index)?.draft, Some(t!("run-plan"))))
    });
    let figure = Memo::new(move |_| {
        let measured = number.get().and_then(|number| {
            all.with_outcome(number, |outcome| {
                let (channel, response) =
                    (outcome.plan.channel(), outcome.plan.channel().response());
                let (course, units) =
                    (outcome.course(None, response), [Unit::Second, response.unit()]);
                let own_axis =
                    (channel.unit() != response.unit()).then(|| results::axis(Some(response)));
                (Curve::new(t!("run-measured").into(), course, units), own_axis)
            })
        });
        let (curve, right_title) = measured.unzip();
        Figure {
            curves: curve.into_iter().collect(),
            right_title: right_title.flatten(),
            ..plan.get().unwrap_or_default()
        }
    });
    let warning = move || {
        let own_end = |outcome: &Outcome| {
            describe::early_end(outcome).filter(|_| outcome.ending != common_ending.get())
        };
        let ended = number
            .get()
            .filter(|_| !run.is_running())
            .and_then(|it| all.with_outcome(it, own_end)?);
        let says = match briefings.read().get(index)?.as_ref()? {
            Err(flaw) => Some(flaw.clone()),
            Ok(_) if ended.is_some() => ended,
            // That joints go gently to their first pose is said once for all.
            Ok(briefing) if briefing.plan.channel() == Channel::Position => None,
            Ok(briefing) => Some(describe::remarks(briefing).join(" ")),
        };
        says.filter(|says| !says.is_empty()).map(Into::into)
    };
    let member = Memo::new(move |_| run.cast.read().get(index).copied().flatten());
    let is_changing = RwSignal::new(false);
    let joint = StoredValue::new(name.clone());
    let devices = Memo::new(move |_| {
        Vec::from_iter(connections.devices().into_iter().map(|it| (Some(it), full_name(it))))
    });
    let choice = move || {
        let options = devices.get().into_iter().chain([(None, t!("joints-left-out").into())]);
        view! {
            <Choice
                label=t!("joints-follower")
                options=options.collect()
                chosen=move || member.get()
                on_choose=move |device| {
                    is_changing.set(true);
                    run.choose(joint.get_value(), device)
                }
                hindrance=Hindrance::when(move || run.is_running(), t!("why-running"))
            />
        }
    };
    let is_open = Memo::new(move |_| is_changing.get() || member.read().is_none());
    view! {
        <section class="card joint" aria-label=name.clone()>
            <div class="heading">
                <h2 class="title">{name.clone()}</h2>
                <button
                    class="quiet unfolds"
                    aria-expanded=move || is_open.get().to_string()
                    on:click=move |_| is_changing.set(!is_changing.get_untracked())
                >
                    {move || match member.get() {
                        Some(Some(device)) => follower(device, &joint.read_value()),
                        Some(None) => t!("joints-left-out").into(),
                        None => t!("joints-nobody").into(),
                    }}
                </button>
            </div>
            <div class="many">{move || is_open.get().then(choice)}</div>
            <div role="alert">
                <NoteWhile tone=Tone::Warning says=warning />
            </div>
            <Graph figure />
            <TrackingFacts number />
        </section>
    }
}

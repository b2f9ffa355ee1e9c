//! A run for several joints. While there is one, the Test tab shows it for every device.

mod start;
mod teach;
mod tile;

use leptos::prelude::*;
use motorbench_export::tracking_csv;
use motorbench_link::Family;
use motorbench_link::run::EndReason;
use motorbench_runs::joints_to_csv;
use motorbench_text::{describe, t};
pub(super) use teach::{TaughtBefore, TeachButton, TeachingCard};

use super::file::{OpenRun, Opening, RefusalNote};
use super::guards::GuardsCard;
use crate::page::devices;
use crate::page::state::{Device, JointRun, Preferences, Results};
use crate::page::widgets::{Button, Hindrance, InnerScope, download, with_byte_order_mark};

#[component]
pub(super) fn JointsView(device: Device, family: Family) -> impl IntoView {
    let (run, all) = (expect_context::<JointRun>(), expect_context::<Results>());
    let briefings = start::briefings(run);
    let names = Memo::new(move |_| {
        Vec::from_iter(run.joints.read().iter().map(|joint| joint.name.clone()).enumerate())
    });
    let numbers = Memo::new(move |_| {
        let numbered = |(index, name)| Some((name, tile::result_of(run, index, all)?));
        Vec::from_iter(names.get().into_iter().filter_map(numbered))
    });
    let common_ending = Memo::new(move |_| {
        let endings = numbers
            .get()
            .into_iter()
            .map(|(_, number)| all.with_outcome(number, |it| it.ending.clone())?);
        let endings: Vec<_> = endings.collect::<Option<_>>()?;
        let of_others = |it: &&EndReason| matches!(it, EndReason::WithOthers | EndReason::ByUser);
        let early = || endings.iter().find(|ending| **ending != EndReason::Completed);
        endings.iter().find(of_others).or_else(early).or(endings.first()).cloned()
    });
    let status = move || match common_ending.get() {
        Some(ending) => describe::run::ending(&ending).0,
        None => run.remarks.read().join(" "),
    };
    view! {
        <InnerScope name=super::RUN>
            <section class="card joint-run" aria-label=t!("run-title")>
                <start::ArmAndStart run briefings while_opening=Opening::of(device).hindrance() />
                <div class="toolbar files">
                    <strong class="name">{run.name}</strong>
                    <p class="hint" role="status">
                        {status}
                    </p>
                    <OpenRun connection=device.connection />
                    {(family.sold_as() == Family::Gim).then(|| view! { <TeachButton /> })}
                    <Files run numbers />
                </div>
                <div role="alert">
                    <RefusalNote device family />
                </div>
                <teach::Shaping run />
            </section>
            <div class="joint-tiles">
                <For each=move || names.get() key=|joint| joint.clone() let((index, name))>
                    <tile::Tile run index name briefings common_ending />
                </For>
            </div>
            <TaughtBefore />
        </InnerScope>
        <div class="runs split adjustments">
            {devices::views(family).tuning(device)} <GuardsCard connection=device.connection />
        </div>
    }
}

/// `numbers` are those of the joints' results.
#[component]
fn Files(run: JointRun, numbers: Memo<Vec<(String, u32)>>) -> impl IntoView {
    let (all, preferences) = (expect_context::<Results>(), expect_context::<Preferences>());
    let while_running = Hindrance::when(move || run.is_running(), t!("why-running"));
    let save = move || {
        let csv = joints_to_csv(&run.joints.read(), preferences.dialect());
        download(&format!("{}.csv", run.name.get()), &with_byte_order_mark(&csv));
        run.is_unsaved.set(false);
    };
    let export = move || {
        let (name, (joints, numbers)): (_, (Vec<_>, Vec<_>)) =
            (run.name.get(), numbers.get().into_iter().unzip());
        let csv = all.with_runs(&numbers, |runs| {
            let joints =
                joints.iter().zip(runs).map(|(joint, (_, outcome))| (joint.as_str(), *outcome));
            tracking_csv(&name, &Vec::from_iter(joints), preferences.dialect())
        });
        let number = numbers.first().copied().unwrap_or_default();
        download(&t!("results-file-name", name, number), &with_byte_order_mark(&csv));
    };
    view! {
        <Button label=t!("run-save") on_press=move || untrack(save) />
        <Button
            label=t!("joints-export")
            hindrance=while_running
                .or_when(move || numbers.read().is_empty(), t!("results-none-yet"))
            on_press=move || untrack(export)
        />
        <Button label=t!("joints-close") hindrance=while_running on_press=move || run.close() />
    }
}

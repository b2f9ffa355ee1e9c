//! One device: its card in the rail, its key readings, its fault line and its tabs.

use leptos::html::Div;
use leptos::prelude::*;
use motorbench_link::{Family, Fault};
use motorbench_text::{describe, t};

use super::tabs::Tabs;
use crate::page::devices;
use crate::page::monitor::{FaultLine, Readings};
use crate::page::state::{Device, Navigation};
use crate::page::widgets::{DeviceTitle, reveal};

/// With more devices than this, an actuator that is not chosen gets only a row.
const FULL_CARDS: usize = 3;

/// Until the user decides, it is unfolded only while no other card needs the room.
#[derive(Clone, Copy, Default)]
struct ShowsMore(RwSignal<Option<bool>>);

/// The readings of a device that is not chosen are hidden, but stay in the page for scripts.
#[component]
pub fn DeviceRegion(device: Device, family: Family) -> impl IntoView {
    let navigation: Navigation = expect_context();
    let views = devices::views(family);
    let (set, region) = (views.readings(), views.region(device));
    let is_chosen = Memo::new(move |_| navigation.is_chosen(device));
    let owner = Signal::derive(move || (!navigation.has_one_device.get()).then(|| device.title()));
    let further = move || {
        view! {
            <div hidden>
                <Readings device readings=set.further fine=set.fine class="small" />
            </div>
        }
    };
    view! {
        <div class="device" role=region.is_some().then_some("region") aria-label=region>
            <DriveCard device family is_chosen />
            <div class="key-readings" hidden=move || !is_chosen.get()>
                <Readings device readings=set.key fine=set.fine class="large" owner />
            </div>
            <FaultLine device is_chosen />
            <Show when=move || is_chosen.get() fallback=further>
                <Tabs connection=device.connection device=Some((device, family)) />
            </Show>
        </div>
    }
}

#[component]
fn DriveCard(device: Device, family: Family, is_chosen: Memo<bool>) -> impl IntoView {
    let navigation: Navigation = expect_context();
    let (views, is_live) = (devices::views(family), !device.connection.port.is_replay());
    let condition = Memo::new(move |_| device.condition());
    let is_crowded = Memo::new(move |_| navigation.devices().len() > FULL_CARDS);
    let is_row =
        Memo::new(move |_| views.row_reading().is_some() && is_crowded.get() && !is_chosen.get());
    let is_joint = move || device.joint_state().is_some_and(|it| it.placement.needs_pose());
    let row_reading = move || views.row_reading().filter(|_| is_crowded.get() || is_joint());
    let glance = Memo::new(move |_| {
        views.readings().glance(device, row_reading()).filter(|_| !is_chosen.get())
    });
    let fault = Memo::new(move |_| device.faults().into_iter().next().filter(|_| is_row.get()));
    let fault_badge = |fault: Fault| {
        let (title, tone) =
            (describe::fault(&fault, "title"), describe::severity(fault.severity).1);
        view! {
            <span class=format!("badge fault {}", tone.class()) title=title>
                {title}
            </span>
        }
    };
    let ShowsMore(shows_more) = device.edits();
    let is_unfolded = move || shows_more.get().unwrap_or_else(|| navigation.has_one_device.get());
    let more = is_live.then(|| views.more(device)).flatten();
    let toggle = more.is_some().then(|| {
        view! {
            <button
                class="quiet unfolds"
                aria-expanded=move || is_unfolded().to_string()
                on:click=move |_| shows_more.set(Some(!untrack(is_unfolded)))
            >
                {t!("drive-more")}
            </button>
        }
    });
    let essentials = NodeRef::<Div>::new();
    Effect::new(move || {
        let Some(essentials) = essentials.get().filter(|_| is_chosen.get() && is_live) else {
            return;
        };
        // If its own title was clicked, scrolling could bring Arm under a second click.
        if !essentials.contains(document().active_element().as_deref()) {
            reveal(&essentials);
        }
    });
    view! {
        <div
            class="drive-card"
            class:chosen=is_chosen
            class:compact=is_row
            class:armed=move || device.is_armed()
        >
            <div class="essentials" node_ref=essentials>
                <div class="heading">
                    <button
                        class="name"
                        aria-current=move || is_chosen.get().to_string()
                        on:click=move |_| navigation.choose(device)
                    >
                        <DeviceTitle title=Signal::derive(move || device.title()) />
                    </button>
                    {move || fault.get().map(fault_badge)}
                    <span class="glance">{glance}</span>
                    <span class=move || {
                        format!("badge drive-state {}", condition.get().1.class())
                    }>{move || condition.get().0}</span>
                    {toggle}
                </div>
                {is_live.then(|| views.drive(device))}
            </div>
            {more
                .map(|more| {
                    view! {
                        <div class="more" hidden=move || !is_unfolded()>
                            {more}
                        </div>
                    }
                })}
        </div>
    }
}

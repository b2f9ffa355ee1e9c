//! The chart on the Monitor tab, with the buttons that steer it.

use std::collections::BTreeMap;

use leptos::prelude::*;
use motorbench_link::{Address, Reading};
use motorbench_recording::Source;
use motorbench_text::{describe, t};

use super::chart::{Chart, sources_of};
use super::stretch::{RunOfStretch, StretchProblem};
use crate::page::state::{ChartRange, Connections, Device, Timeline};
use crate::page::widgets::{Button, Checkbox, Icon};

#[derive(Clone, Copy, Default)]
struct Picks {
    /// `None` until the user has changed them.
    sources: RwSignal<Option<Vec<Source>>>,
    /// The device's address when they were last shown.
    address: StoredValue<Option<Address>>,
    is_choosing: RwSignal<bool>,
}

impl Picks {
    /// A device that has got a new address keeps its traces.
    fn of(device: Device) -> Self {
        let picks: Self = device.edits();
        let earlier = picks.address.write_value().replace(device.address);
        let is_own = |source: &&mut Source| {
            (source.port, Some(source.address)) == (device.connection.port.id, earlier)
        };
        for source in picks.sources.write().iter_mut().flatten().filter(is_own) {
            source.address = device.address;
        }
        picks
    }
}

#[component]
pub fn ChartCard(device: Device, usual: &'static [Reading]) -> impl IntoView {
    let connections: Connections = expect_context();
    let (timeline, picks) = (device.connection.timeline, Picks::of(device));
    let sources =
        Memo::new(move |_| picks.sources.get().unwrap_or_else(|| sources_of(device, usual)));
    let mut asked_for = std::mem::take(&mut *timeline.asked_for.write_value());
    asked_for.retain(|source| !sources.read_untracked().contains(source));
    if !asked_for.is_empty() {
        picks.sources.set(Some([sources.get_untracked(), asked_for].concat()));
    }
    let step = move |icon: Icon, label: &'static str, from: f64, to: f64| {
        view! {
            <Button
                class="tool"
                icon
                label
                repeats=true
                on_press=move || timeline.reframe(from, to)
            />
        }
    };
    let is_paused = Memo::new(move |_| matches!(timeline.range.get(), ChartRange::Fixed(_)));
    let pause = move || {
        let span = untrack(|| timeline.visible());
        timeline.range.set(match is_paused.get_untracked() {
            true => ChartRange::Following(span.length()),
            false => ChartRange::Fixed(span),
        });
    };
    let is_live = timeline.cursor.is_none();
    let is_whole = Memo::new(move |_| timeline.range.get() == ChartRange::Whole);
    view! {
        <section class="card chart" aria-label=t!("chart-title")>
            <div class="toolbar" title=t!("chart-hint")>
                <Show when=move || is_live>
                    <Button
                        class="tool"
                        icon=Icon::Pause
                        label=t!("chart-pause")
                        pressed=is_paused
                        on_press=pause
                    />
                </Show>
                {step(Icon::ZoomIn, t!("chart-zoom-in"), 0.25, 0.75)}
                {step(Icon::ZoomOut, t!("chart-zoom-out"), -0.5, 1.5)}
                {step(Icon::Earlier, t!("chart-earlier"), -0.5, 0.5)}
                {step(Icon::Later, t!("chart-later"), 0.5, 1.5)}
                <Button
                    class="tool"
                    icon=Icon::Whole
                    label=t!("chart-whole")
                    pressed=is_whole
                    on_press=move || timeline.toggle_whole()
                />
                <RunOfStretch device />
                <Button
                    class="quiet"
                    icon=Icon::List
                    label=t!("chart-choose")
                    pressed=picks.is_choosing
                    on_press=move || picks.is_choosing.update(|is_choosing| *is_choosing ^= true)
                />
                <Show when=move || device.connection.values.has_extremes>
                    <Button
                        class="quiet"
                        icon=Icon::Reset
                        label=t!("recording-reset-extremes")
                        on_press=move || connections.reset_extremes()
                    />
                </Show>
            </div>
            <Show when=move || picks.is_choosing.get()>
                <SourceSwitches timeline sources picked=picks.sources />
            </Show>
            <StretchProblem device />
            <Chart timeline sources />
        </section>
    }
}

/// Every reading of every device, so that two machines can be seen together.
#[component]
fn SourceSwitches(
    timeline: Timeline,
    sources: Memo<Vec<Source>>,
    picked: RwSignal<Option<Vec<Source>>>,
) -> impl IntoView {
    let available = Memo::new(move |earlier: Option<&Vec<Source>>| {
        // One that is charted, but has had no value yet, can be switched off and on too.
        let mut all = timeline.watch(|recording| recording.whole.sources());
        let others = earlier.cloned().unwrap_or_else(|| sources.get_untracked());
        let valueless: Vec<_> = others.into_iter().filter(|source| !all.contains(source)).collect();
        all.extend(valueless);
        all
    });
    let switch = move |source: Source| {
        let pick = move |on: bool| {
            let others = sources.get_untracked().into_iter().filter(|other| *other != source);
            picked.set(Some(others.chain(on.then_some(source)).collect()));
        };
        let checked = Memo::new(move |_| sources.read().contains(&source));
        view! { <Checkbox label=describe::reading(source.reading) checked on_change=pick /> }
    };
    let groups = move || {
        let mut by_device = BTreeMap::<_, Vec<_>>::new();
        for source in available.get() {
            by_device.entry((source.port, source.address)).or_default().push(source);
        }
        let has_several = by_device.len() > 1;
        let group = |((port, address), sources): (_, Vec<_>)| {
            let name = timeline.peek(|recording| describe::place(recording, port, Some(address)));
            view! {
                <fieldset>
                    {has_several.then(|| view! { <legend>{name}</legend> })}
                    <div class="tiles">{sources.into_iter().map(switch).collect_view()}</div>
                </fieldset>
            }
        };
        by_device.into_iter().map(group).collect_view()
    };
    view! { <div class="sources">{groups}</div> }
}

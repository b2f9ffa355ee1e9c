//! Permanent writes: what will change, the question, and what became of each.

use leptos::prelude::*;
use motorbench_backup as backup;
use motorbench_link::configuration::{Item, Setting};
use motorbench_link::{Address, WriteState};
use motorbench_text::describe::configuration as describe;
use motorbench_text::t;

use super::actuator::Actuator;
use crate::page::widgets::Confirm;

#[component]
pub fn Change(actuator: Actuator, setting: Setting) -> impl IntoView {
    let item = setting.item();
    let old =
        move || actuator.value(item).map_or_else(|| "–".into(), |old| describe::value(item, old));
    view! {
        <span class="change">
            {old} " → " <strong>{describe::value(item, setting.value())}</strong>
        </span>
    }
}

/// The items that an automatic backup would lack.
pub fn unread(actuator: Actuator) -> Vec<Item> {
    actuator.configuration.read().as_ref().map(backup::unread).unwrap_or_default()
}

#[component]
pub fn WriteButton(
    actuator: Actuator,
    label: &'static str,
    settings: Memo<Vec<Setting>>,
) -> impl IntoView {
    let consequence = Memo::new(move |_| {
        let settings = settings.get();
        if settings.is_empty() {
            return String::new();
        }
        describe::write_consequence(actuator.device.address, &settings, &unread(actuator))
    });
    let new_id =
        move || Some(settings.read().iter().find(|it| it.item().is_address())?.value() as Address);
    let write = move || {
        let configuration = actuator.configuration.get_untracked();
        if let Some(command) = configuration.and_then(|it| it.write(&settings.get_untracked())) {
            actuator.take_backup();
            actuator.device.connection.command(command);
        }
    };
    view! {
        <Confirm
            label
            confirm=t!("gim-write-confirm")
            consequence
            hindrance=actuator
                .cannot_write()
                .or(actuator.cannot_move(new_id))
                .or_when(move || settings.read().is_empty(), t!("why-no-changes"))
            on_confirm=write
        />
    }
}

#[component]
pub fn WriteReport(actuator: Actuator) -> impl IntoView {
    let writes = Memo::new(move |_| {
        Some(actuator.configuration.read().as_ref()?.writes.clone())
            .filter(|writes| !writes.is_empty())
    });
    let remaining = Memo::new(move |_| {
        let is_open = |(setting, state): &(Setting, WriteState)| {
            *state != WriteState::Verified
                && actuator.value(setting.item()) != Some(setting.value())
        };
        writes
            .get()
            .into_iter()
            .flatten()
            .filter(is_open)
            .map(|(setting, _)| setting)
            .collect::<Vec<_>>()
    });
    let row = |(setting, state): (Setting, WriteState)| {
        let (outcome, tone) = describe::write_state(setting.item(), state);
        view! {
            <li class=tone.class()>
                <span>{describe::item(setting.item())}</span>
                <span>{describe::value(setting.item(), setting.value())}</span>
                <span class="outcome">{outcome}</span>
            </li>
        }
    };
    view! {
        <Show when=move || writes.read().is_some()>
            <h3>{t!("gim-last-write")}</h3>
            <ul class="changes" aria-label=t!("gim-last-write")>
                {move || writes.get().into_iter().flatten().map(row).collect_view()}
            </ul>
            <Show when=move || !remaining.read().is_empty()>
                <div class="buttons">
                    <WriteButton actuator label=t!("gim-resume") settings=remaining />
                </div>
            </Show>
        </Show>
    }
}

//! Restores one backup to every driver on a bus.

use leptos::prelude::*;
use leptos::task::spawn_local;
use motorbench_backup::Backup;
use motorbench_link::configuration::Setting;
use motorbench_text::describe::{Tone, backup_error, configuration as describe};
use motorbench_text::t;

use super::actuator::Actuator;
use super::jobs::Done;
use crate::page::state::Device;
use crate::page::widgets::{Confirm, Hindrance};

/// A driver, and what it would be given.
type Restoration = (Device, Vec<Setting>);

#[derive(Clone, Copy, Default)]
struct Restoring {
    is_writing: RwSignal<bool>,
    /// What has become of each driver so far.
    outcomes: RwSignal<Vec<(String, String, Tone)>>,
}

#[component]
pub fn RestoreAll(actuator: Actuator, backup: Backup) -> impl IntoView {
    let (bus, connection) = (actuator.bus, actuator.device.connection);
    let Restoring { is_writing, outcomes } = connection.edits.common();
    let writes: Memo<Done<Vec<Restoration>>> = Memo::new(move |_| {
        let of_driver = |device: Device| {
            let driver =
                bus.configuration(device.address).filter(|it| !it.busy && device.is_answering());
            let driver = driver.ok_or_else(|| t!("backup-all-unread", driver = device.title()))?;
            Ok((
                device,
                backup.compare(&driver).map_err(|error| backup_error(&error))?.to_write(&[]),
            ))
        };
        connection.devices().into_iter().map(of_driver).collect()
    });
    let consequence = Memo::new(move |_| {
        let writes = writes.get().unwrap_or_default();
        let of_driver = |(device, settings): &(Device, Vec<Setting>)| {
            let named = settings.iter().map(|it| describe::assignment(it.item(), it.value()));
            let list = Vec::from_iter(named).join("; ");
            (!list.is_empty()).then(|| t!("gim-write-consequence", id = device.address, list))
        };
        let sentences = writes.iter().filter_map(of_driver);
        Vec::from_iter(sentences.chain([t!("backup-all-consequence").into()])).join(" ")
    });
    let write = move || {
        let writes = writes.get_untracked().unwrap_or_default();
        is_writing.set(true);
        outcomes.set(Vec::new());
        spawn_local(async move {
            // After a failure, or Stop all, the user decides whether to go on.
            let mut goes_on = true;
            for (device, settings) in writes {
                let (title, total) = (untrack(|| device.title()), settings.len());
                let (outcome, tone) = match total {
                    0 => (t!("backup-same").into(), Tone::Plain),
                    _ if !goes_on => (t!("gim-write-not-sent").into(), Tone::Warning),
                    _ => match bus.write(device.address, settings).await {
                        Ok(()) => (t!("gim-writes-done", total), Tone::Plain),
                        Err(cause) => (cause, Tone::Danger),
                    },
                };
                goes_on &= tone == Tone::Plain;
                if outcomes.try_update(|all| all.push((title, outcome, tone))).is_none() {
                    return;
                }
            }
            is_writing.set(false);
        });
    };
    let is_done = move || writes.read().iter().flatten().all(|(_, settings)| settings.is_empty());
    let hindrance = Hindrance::when(move || is_writing.get(), t!("why-busy"))
        .or(actuator.cannot_write())
        .or(Hindrance::new(move || writes.get().err()))
        .or_when(is_done, t!("why-no-changes"));
    view! {
        <Show when=move || { connection.status.addresses.read().len() > 1 }>
            <Confirm
                label=t!("backup-restore-all")
                confirm=t!("gim-write-confirm")
                consequence
                hindrance
                on_confirm=write
            />
        </Show>
    }
}

#[component]
pub fn RestoredAll(actuator: Actuator) -> impl IntoView {
    let Restoring { outcomes, .. } = actuator.device.connection.edits.common();
    let row = |(driver, outcome, tone): (String, String, Tone)| {
        view! {
            <li class=tone.class()>
                <span>{driver}</span>
                <span class="outcome">{outcome}</span>
            </li>
        }
    };
    view! {
        <Show when=move || !outcomes.read().is_empty()>
            <h3>{t!("backup-all-outcomes")}</h3>
            <ul class="changes" aria-label=t!("backup-all-outcomes")>
                {move || outcomes.get().into_iter().map(row).collect_view()}
            </ul>
        </Show>
    }
}

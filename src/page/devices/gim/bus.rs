//! A connection, seen as a bus of GIMs.

use leptos::prelude::*;
use motorbench_link::gim::{Command, Detail, highest_id};
use motorbench_link::{self as link, Address, Unit};
use motorbench_text::number::Range;
use motorbench_text::t;

use crate::page::drive::cannot_scan;
use crate::page::model::documents::AutomaticBackups;
use crate::page::model::gim_limits::GimLimits;
use crate::page::state::{Connection, Stored};
use crate::page::widgets::{Button, Confirm, NumberField, ProgressBar};

const USUAL_HIGHEST_ID: Address = 32;

#[derive(Clone, Copy)]
pub struct Bus {
    pub connection: Connection,
    pub detail: Memo<Option<Detail>>,
    pub backups: Stored<AutomaticBackups>,
    pub limits: Stored<GimLimits>,
    /// A scan goes up to this.
    highest_id: RwSignal<Address>,
}

impl Bus {
    pub fn of(connection: Connection) -> Self {
        connection.edits.common_or(|| Self {
            connection,
            detail: Memo::new(move |_| match connection.status.detail.get()? {
                link::Detail::Gim(detail) => Some(detail),
                _ => None,
            }),
            backups: connection.stored(connection.port.demo().is_none()),
            limits: connection.stored(true),
            highest_id: RwSignal::new(USUAL_HIGHEST_ID),
        })
    }

    pub fn command(self, command: Command) {
        self.connection.command(link::Command::Gim(command));
    }
}

#[component]
pub fn Scan(bus: Bus) -> impl IntoView {
    let (via, last) = (bus.connection.setup.form.read_untracked().profile.via, bus.highest_id);
    let progress = Memo::new(move |_| bus.detail.read().as_ref()?.scan);
    let is_shared = move || bus.detail.read().as_ref().is_some_and(|detail| detail.foreign_traffic);
    let hindrance = cannot_scan().or_when(is_shared, t!("gim-foreign-traffic"));
    let ask = move || {
        view! {
            <Confirm
                label=t!("bus-scan")
                confirm=t!("gim-scan-confirm")
                consequence=t!("gim-scan-consequence")
                hindrance
                on_confirm=move || {
                    bus.command(Command::Scan {
                        last: last.get_untracked(),
                    })
                }
            >
                <NumberField
                    label=t!("gim-scan-last")
                    range=Range::whole(1, highest_id(via), Unit::None)
                    value=Memo::new(move |_| Some(f64::from(last.get())))
                    on_apply=move |id: f64| last.set(id as Address)
                />
            </Confirm>
        }
    };
    view! {
        <Show when=move || progress.read().is_some() fallback=ask>
            <ProgressBar label=t!("bus-scanning") progress />
            <Button
                label=t!("common-cancel")
                ignores_fields=true
                on_press=move || bus.command(Command::CancelScan)
            />
        </Show>
    }
}

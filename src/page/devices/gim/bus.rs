//! A connection, seen as a bus of GIMs.

use leptos::prelude::*;
use motorbench_backup::Backup;
use motorbench_link::configuration::Configuration;
use motorbench_link::{Address, Bitrate, Command, Family, Unit, geared, gim};
use motorbench_text::number::Range;
use motorbench_text::t;

use super::backup_file::save;
use crate::page::drive::cannot_scan;
use crate::page::model::documents::AutomaticBackups;
use crate::page::model::gear_ratios::GearRatios;
use crate::page::model::gim_limits::GimLimits;
use crate::page::state::{Connection, Connector, Stored};
use crate::page::widgets::{Button, Confirm, NumberField, ProgressBar, iso_time};

const USUAL_HIGHEST_ID: Address = 32;

#[derive(Clone, Copy)]
pub struct Bus {
    pub connection: Connection,
    pub classic: Memo<Option<gim::Detail>>,
    pub geared: Memo<Option<geared::Detail>>,
    pub backups: Stored<AutomaticBackups>,
    pub limits: Stored<GimLimits>,
    pub gear_ratios: Stored<GearRatios>,
    /// A scan goes up to this.
    highest_id: RwSignal<Address>,
}

impl Bus {
    pub fn of(connection: Connection) -> Self {
        connection.edits.common_or(|| Self {
            connection,
            classic: Memo::new(move |_| connection.status.detail.get()?.into()),
            geared: Memo::new(move |_| connection.status.detail.get()?.into()),
            gear_ratios: connection.stored(connection.port.demo().is_none()),
            backups: connection.stored(connection.port.demo().is_none()),
            limits: connection.stored(true),
            highest_id: RwSignal::new(USUAL_HIGHEST_ID),
        })
    }

    /// A driver with the maker's own protocol is followed to another.
    pub fn bitrate(self) -> Bitrate {
        let followed = self.classic.read().as_ref().map(|bus| bus.bitrate);
        followed.unwrap_or_else(|| self.connection.setup.form.read().profile.bitrate)
    }

    pub fn configuration(self, id: Address) -> Option<Configuration> {
        self.connection.status.detail.read().as_ref()?.configuration(id)
    }

    pub fn backup(self, id: Address) -> Option<Backup> {
        Some(Backup::of(&untrack(|| self.configuration(id))?, iso_time(js_sys::Date::now())))
    }

    /// If the browser cannot keep the backup, the user gets it as a file.
    pub fn take_backup(self, id: Address) {
        let Some(backup) = self.backup(id) else { return };
        let kept = self.backups.change(|backups| backups.add(&backup));
        if !kept && self.connection.port.demo().is_none() {
            save(&backup);
        }
    }

    /// The next Connect should start where a driver was found, or was moved to.
    pub fn remember_place(self) {
        let connection = self.connection;
        let reached = Memo::new(move |_| {
            let profile = connection.setup.form.read().profile;
            let id = *connection.status.addresses.read().first()?;
            let needs_id = !profile.family.descriptor().announces_itself;
            Some((needs_id.then_some(id), self.bitrate()))
        });
        let form = expect_context::<Connector>().form;
        Effect::new(move || {
            let chosen = form.read_untracked().device().map(Family::sold_as);
            let is_for_gim = connection.port.is_real() && chosen == Some(Family::Gim);
            if let Some((id, bitrate)) = reached.get().filter(|_| is_for_gim) {
                form.update(|form| {
                    // A link's gear ratio was for the driver that it named.
                    form.profile
                        .gear_ratio
                        .take_if(|_| form.profile.id.is_some_and(|old| Some(old) != id));
                    form.profile.id = id;
                    form.profile.bitrate = bitrate;
                });
            }
        });
    }
}

#[component]
pub fn Scan(bus: Bus, family: Family) -> impl IntoView {
    let (connection, last) = (bus.connection, bus.highest_id);
    let addresses = connection.setup.form.read_untracked().profile.addresses();
    let highest = addresses.map_or(USUAL_HIGHEST_ID, |addresses| *addresses.end());
    let progress = Memo::new(move |_| connection.status.detail.read().as_ref()?.scan());
    let is_shared = move || {
        bus.classic.read().as_ref().is_some_and(|detail| detail.foreign_traffic)
            || bus.geared.read().as_ref().is_some_and(|detail| detail.is_shared)
    };
    let is_unidentified = move || !connection.status.has_device.get();
    let hindrance = cannot_scan()
        .or_when(is_unidentified, t!("why-unidentified"))
        .or_when(is_shared, t!("gim-foreign-traffic"));
    // `None` cancels.
    let scan_to = move |last: Option<Address>| {
        connection.command(match (family, last) {
            (Family::Gim, Some(last)) => Command::from(gim::Command::Scan { last }),
            (Family::Gim, None) => gim::Command::CancelScan.into(),
            (_, Some(last)) => geared::Command::Scan { last }.into(),
            (_, None) => geared::Command::CancelScan.into(),
        })
    };
    let ask = move || {
        view! {
            <Confirm
                label=t!("bus-scan")
                confirm=t!("gim-scan-confirm")
                consequence=t!("gim-scan-consequence")
                hindrance
                on_confirm=move || scan_to(Some(last.get_untracked()))
            >
                <NumberField
                    label=t!("gim-scan-last")
                    range=Range::whole(1, highest, Unit::None)
                    value=Memo::new(move |_| Some(f64::from(last.get())))
                    on_apply=move |id: f64| last.set(id as Address)
                />
            </Confirm>
        }
    };
    view! {
        <Show when=move || progress.read().is_some() fallback=ask>
            <ProgressBar label=t!("bus-scanning") progress />
            <Button label=t!("common-cancel") ignores_fields=true on_press=move || scan_to(None) />
        </Show>
    }
}

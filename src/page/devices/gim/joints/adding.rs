//! Takes one actuator after the other out of its box: all come with the same ID.

use leptos::prelude::*;
use leptos::task::spawn_local;
use motorbench_backup::setup::{Joint, Misfit};
use motorbench_link::actuator::GearRatio;
use motorbench_link::configuration::Setting;
use motorbench_link::{Address, Command, Family};
use motorbench_options::{gear_range, id_range};
use motorbench_text::describe::{self, Tone, backup_error};
use motorbench_text::t;

use super::name::NameField;
use crate::page::devices::gim::actuator::Actuator;
use crate::page::devices::gim::backup_file::{OpenBackup, Opened};
use crate::page::devices::gim::bus::Bus;
use crate::page::devices::gim::jobs::Done;
use crate::page::devices::gim::writes::unread;
use crate::page::drive::cannot_scan;
use crate::page::state::{Connection, Device, Machine};
use crate::page::widgets::{Button, Confirm, Hindrance, Note, NumberField};

/// An ODrive-style driver may have another, but it announces itself.
const FACTORY_ID: Address = 1;

/// It outlasts the view, which goes with the ID of the chosen driver.
#[derive(Clone, Copy, Default)]
struct Adding {
    is_open: RwSignal<bool>,
    is_writing: RwSignal<bool>,
    name: RwSignal<String>,
    /// `None` is the next that is free.
    id: RwSignal<Option<Address>>,
    /// These two stay for the next actuator.
    gear_ratio: RwSignal<Option<GearRatio>>,
    golden: RwSignal<Option<Opened>>,
    outcome: RwSignal<Option<(String, Tone)>>,
}

impl Adding {
    async fn write(bus: Bus, from: Address, to: Address, settings: Vec<Setting>) -> Done {
        if !settings.is_empty() {
            bus.write(from, settings).await?;
        }
        if from == to { Ok(()) } else { bus.renumber(from, to).await }
    }

    fn add(self, machine: Machine, device: Device, joint: Joint, settings: Vec<Setting>) {
        let (bus, total) = (Bus::of(device.connection), settings.len());
        self.is_writing.set(true);
        self.outcome.set(None);
        spawn_local(async move {
            let written = Self::write(bus, device.address, joint.id, settings).await;
            if self.is_writing.try_set(false).is_some() {
                return;
            }
            let Joint { name, id, gear_ratio, .. } = joint;
            let named = written.and_then(|()| {
                let name_it = |joint: &mut Joint| {
                    joint.name.clone_from(&name);
                    joint.gear_ratio = gear_ratio.or(joint.gear_ratio);
                };
                let changed = machine.change(Device { address: id, ..device }, name_it);
                changed.map_err(|misfit| describe::joint::misfit(&misfit))
            });
            if named.is_ok() {
                self.is_open.set(false);
                self.name.set(String::new());
                self.id.set(None);
            }
            self.outcome.set(Some(match named {
                Ok(()) => {
                    let written = (total > 0).then(|| t!("gim-writes-done", total));
                    let sentences = written.into_iter().chain([t!("setup-added", name, id)]);
                    (Vec::from_iter(sentences).join(" "), Tone::Plain)
                }
                Err(cause) => (t!("setup-not-added", name, cause), Tone::Warning),
            }));
        });
    }
}

#[component]
pub fn AddNext(connection: Connection, family: Family) -> impl IntoView {
    let (machine, adding) = (expect_context::<Machine>(), connection.edits.common::<Adding>());
    let newcomer = Memo::new(move |earlier: Option<&Option<Device>>| {
        let is_unnamed =
            |device: &Device| machine.joint(*device).is_none_or(|it| it.name.is_empty());
        let mut unnamed = connection.devices().into_iter().filter(is_unnamed);
        // It is without a name at its new ID too, for a moment.
        let kept = earlier.copied().filter(|_| adding.is_writing.get());
        kept.unwrap_or_else(|| unnamed.find(|device| device.is_answering()))
    });
    let look = move || {
        adding.is_open.set(true);
        adding.outcome.set(None);
        if !connection.status.addresses.read_untracked().contains(&FACTORY_ID) {
            connection.command(Command::Find(vec![FACTORY_ID]));
        }
    };
    let is_looking =
        move || connection.status.detail.read().as_ref().is_some_and(|it| it.scan().is_some());
    let cannot_look = cannot_scan().or_when(is_looking, t!("why-busy"));
    let outcome = move || adding.outcome.get().map(|(says, tone)| view! { <Note tone says /> });
    let begin = move || {
        view! {
            <div class="toolbar">
                <Button class="primary" label=t!("setup-add") hindrance=cannot_look on_press=look />
                <p class="hint">{t!("setup-add-hint")}</p>
            </div>
        }
    };
    let cancel = move || {
        view! {
            <Button
                label=t!("common-cancel")
                ignores_fields=true
                on_press=move || adding.is_open.set(false)
            />
        }
    };
    let step = move || {
        match newcomer.get() {
        _ if adding.is_writing.get() => {
            view! { <p class="toolbar">{t!("setup-adding")} <progress aria-label=t!("setup-adding") /></p> }.into_any()
        }
        Some(device) => view! {
            <Form adding device family cannot_look>
                {cancel()}
            </Form>
        }.into_any(),
        None => view! {
            <div class="toolbar">
                <p class="hint">{t!("setup-none-new")}</p>
                <Button label=t!("gim-look-again") hindrance=cannot_look on_press=look />
                {cancel()}
            </div>
        }
        .into_any(),
    }
    };
    view! {
        <Show when=move || adding.is_open.get() fallback=begin>
            <div class="staged stack" role="group" aria-label=t!("setup-add")>
                {step}
            </div>
        </Show>
        <div role="status">{outcome}</div>
    }
}

#[component]
fn Form(
    adding: Adding,
    device: Device,
    family: Family,
    cannot_look: Hindrance,
    children: Children,
) -> impl IntoView {
    let (machine, actuator) = (expect_context::<Machine>(), Actuator::of(device));
    let connection = device.connection;
    let setup = Memo::new(move |_| machine.setup(connection));
    let others = move || {
        Vec::from_iter(
            connection.status.addresses.get().into_iter().filter(|id| *id != device.address),
        )
    };
    let joint = Memo::new(move |_| Joint {
        name: adding.name.read().trim().into(),
        gear_ratio: adding
            .gear_ratio
            .get()
            .or(actuator.gear_ratio())
            .filter(|_| family != Family::Gim),
        ..Joint::new(
            family,
            adding.id.get().unwrap_or_else(|| setup.read().next_free_id(&others())),
        )
    });
    // A driver that is not listed yet may have the ID. Once it is found, the next one is offered.
    Effect::new(move |asked: Option<Option<Address>>| {
        let id = joint.read().id;
        if asked.flatten() == Some(id) || cannot_look.applies() {
            return asked.flatten();
        }
        connection.command(Command::Find(vec![id]));
        Some(id)
    });
    let settings = Memo::new(move |_| {
        let Some(((_, golden), driver)) = adding.golden.get().zip(actuator.configuration.get())
        else {
            return Ok(Vec::new());
        };
        let comparison = golden.and_then(|golden| golden.compare(&driver));
        comparison.map(|it| it.to_write(&[])).map_err(|error| backup_error(&error))
    });
    let objection = Memo::new(move |_| {
        let (joint, setup) = (joint.read(), setup.read());
        let is_taken = joint.id != device.address
            && (others().contains(&joint.id) || setup.joint(family, joint.id).is_some());
        let misfit = setup.admits(&joint).err().or(is_taken.then_some(Misfit::IdTaken(joint.id)));
        misfit.as_ref().map(describe::joint::misfit).or(settings.get().err())
    });
    let consequence = Memo::new(move |_| {
        let (joint, settings) = (joint.read(), settings.get().unwrap_or_default());
        let unread = unread(actuator);
        let writes = (!settings.is_empty()).then(|| {
            describe::configuration::write_consequence(device.address, &settings, &unread)
        });
        let moves = (joint.id != device.address)
            .then(|| t!("setup-renumber-consequence", from = device.address, to = joint.id));
        let named = t!("setup-name-consequence", name = &joint.name);
        Vec::from_iter([named].into_iter().chain(writes).chain(moves)).join(" ")
    });
    let hindrance = Hindrance::when(move || joint.read().name.is_empty(), t!("why-no-name"))
        .or_when(
            move || family != Family::Gim && joint.read().gear_ratio.is_none(),
            t!("why-no-gear-ratio"),
        )
        .or(Hindrance::new(move || objection.get()))
        .or(actuator.cannot_write())
        .or(cannot_look);
    let add = move || {
        adding.gear_ratio.set(joint.read_untracked().gear_ratio);
        adding.add(
            machine,
            device,
            joint.get_untracked(),
            settings.get_untracked().unwrap_or_default(),
        )
    };
    let ids = id_range(&connection.setup.form.read_untracked().profile);
    view! {
        <h3>{t!("setup-found", id = device.address)}</h3>
        <div class="row">
            <NameField
                value=adding.name
                on:input=move |event| adding.name.set(event_target_value(&event))
            />
            {ids
                .map(|range| {
                    view! {
                        <NumberField
                            label=t!("setup-new-id")
                            range
                            value=Memo::new(move |_| Some(f64::from(joint.read().id)))
                            on_apply=move |id: f64| adding.id.set(Some(id as Address))
                        />
                    }
                })}
            <Show when=move || family != Family::Gim>
                <NumberField
                    label=t!("geared-ratio")
                    range=gear_range()
                    value=Memo::new(move |_| joint.read().gear_ratio.map(GearRatio::get))
                    on_apply=move |ratio: f64| adding.gear_ratio.set(ratio.try_into().ok())
                />
            </Show>
        </div>
        <Show when=move || family != Family::Odrive>
            <Golden golden=adding.golden settings />
        </Show>
        <p class="error" role="alert">
            {objection}
        </p>
        <div class="buttons">
            <Confirm
                class="primary"
                label=t!("setup-add-this")
                confirm=t!("gim-write-confirm")
                consequence
                hindrance
                on_confirm=add
            />
            {children()}
        </div>
    }
}

#[component]
fn Golden(golden: RwSignal<Option<Opened>>, settings: Memo<Done<Vec<Setting>>>) -> impl IntoView {
    let says = move || match (golden.get(), settings.get()) {
        (None, _) => t!("setup-golden-hint").into(),
        (Some((file, _)), Ok(settings)) => t!("setup-golden-differs", file, count = settings.len()),
        (Some((file, _)), Err(_)) => file,
    };
    view! {
        <div class="toolbar">
            <OpenBackup
                label=t!("setup-golden")
                on_open=Callback::new(move |opened| golden.set(Some(opened)))
            />
            <p class="hint">{says}</p>
            <Show when=move || golden.read().is_some()>
                <Button class="quiet" label=t!("backup-close") on_press=move || golden.set(None) />
            </Show>
        </div>
    }
}

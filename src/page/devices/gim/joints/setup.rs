//! All joints of the machine, and their file.

use leptos::prelude::*;
use motorbench_backup::LARGEST_FILE;
use motorbench_backup::setup::{Joint, Setup, SetupError};
use motorbench_link::{Command, Presence};
use motorbench_text::describe::Tone;
use motorbench_text::describe::joint::{self as describe, setup_error};
use motorbench_text::t;

use super::adding::AddNext;
use crate::page::devices::gim::actuator::Actuator;
use crate::page::drive::{cannot_scan, while_any_armed};
use crate::page::state::{Connection, Device, Machine};
use crate::page::widgets::{
    Button, Confirm, Hindrance, Note, OpenFile, Unread, download, revealed,
};

#[derive(Clone, PartialEq)]
enum Opened {
    Refused(String),
    /// It would replace what the browser has, so it waits for a yes.
    Waiting(String, Setup),
}

#[component]
pub fn SetupSettings(actuator: Actuator) -> impl IntoView {
    let (machine, connection) = (expect_context::<Machine>(), actuator.device.connection);
    let setup = Memo::new(move |_| machine.setup(connection));
    let opened = RwSignal::new(None);
    let adopt = move |new: Setup| {
        opened.set(None);
        machine.change_setup(connection, |setup| *setup = new);
    };
    let open = Callback::new(move |(file, text): (String, Result<String, Unread>)| {
        let parsed = match text {
            Ok(text) => Setup::parse(&text),
            Err(Unread::TooLarge) => Err(SetupError::TooLarge),
            Err(Unread::Unreadable) => Err(SetupError::Unreadable),
        };
        let is_kept = |new: &Setup| {
            let own = setup.read_untracked();
            own.joints().is_empty() || own.to_text() == new.to_text()
        };
        match parsed {
            Ok(new) if is_kept(&new) => adopt(new),
            Ok(new) => opened.set(Some(Opened::Waiting(file, new))),
            Err(error) => {
                let says = t!("run-not-opened", file, cause = setup_error(&error));
                opened.set(Some(Opened::Refused(says)))
            }
        }
    });
    let on_close = move || opened.set(None);
    let note = move |opened: Opened| match opened {
        Opened::Refused(says) => view! { <Note tone=Tone::Warning says on_close /> }.into_any(),
        Opened::Waiting(file, new) => view! {
            <Note tone=Tone::Warning says=t!("setup-replaces", file) on_close>
                <Button
                    class="consequential"
                    label=t!("setup-replace")
                    hindrance=cannot_scan()
                    on_press=move || adopt(new.clone())
                />
            </Note>
        }
        .into_any(),
    };
    let is_empty = move || setup.read().joints().is_empty();
    view! {
        <AddNext connection family=actuator.family />
        <div class="toolbar">
            <Button
                label=t!("setup-save")
                hindrance=Hindrance::when(is_empty, t!("why-no-joints"))
                on_press=move || download("setup.json", &setup.read_untracked().to_text())
            />
            <OpenFile
                label=t!("setup-open")
                limit=LARGEST_FILE
                hindrance=while_any_armed()
                on_open=open
            />
            <p class="hint">{t!("setup-hint")}</p>
        </div>
        <div role="alert" node_ref=revealed(move || opened.read().is_some())>
            {move || opened.get().map(note)}
        </div>
        <ul class="changes joints" aria-label=t!("setup-joints")>
            {move || {
                let row = |joint: &Joint| view! { <Row connection joint=joint.clone() /> };
                setup.read().joints().iter().map(row).collect_view()
            }}
        </ul>
    }
}

#[component]
fn Row(connection: Connection, joint: Joint) -> impl IntoView {
    let machine: Machine = expect_context();
    let (family, id, title) = (joint.family, joint.id, describe::title(&joint));
    let device = Device { connection, address: id };
    let reckoning = Memo::new(move |_| {
        let is_of_kind = connection.setup.family.get() == Some(family);
        device.joint_state().filter(|_| is_of_kind).map(|it| it.reckoning).unwrap_or_default()
    });
    let summary = move || {
        let placement = joint.placement.under(reckoning.get());
        describe::summary(&Joint { placement, ..joint.clone() })
    };
    view! {
        <li>
            <strong>{title.clone()}</strong>
            <span class="hint">{summary}</span>
            <Confirm
                class="quiet apart"
                label=t!("common-remove")
                confirm=t!("setup-forget")
                consequence=t!("setup-forget-consequence", joint = title)
                hindrance=cannot_scan()
                on_confirm=move || {
                    machine.change_setup(connection, |setup| setup.remove(family, id))
                }
            />
        </li>
    }
}

/// Once all joints have IDs of their own, nobody answers at the usual one.
#[component]
pub fn ElsewhereNote(connection: Connection) -> impl IntoView {
    let machine: Machine = expect_context();
    let joints = Memo::new(move |_| {
        let states = connection.status.controllers.read();
        let is_silent = states.iter().all(|state| state.presence == Presence::Silent);
        let mut joints = machine.setup(connection).joints().to_vec();
        joints.retain(|joint| is_silent && states.iter().all(|state| state.address != joint.id));
        joints
    });
    move || {
        let joints = joints.get();
        joints.first().filter(|_| connection.status.has_device.get())?;
        let ids = Vec::from_iter(joints.iter().map(|joint| joint.id.to_string())).join(", ");
        // The port speaks one kind of driver's protocol, and only Connect tries the others.
        let own = joints.iter().filter(|it| Some(it.family) == connection.setup.family.get());
        let own = Vec::from_iter(own.map(|joint| joint.id));
        let look = (!own.is_empty()).then(|| {
            let on_press = move || connection.command(Command::Find(own.clone()));
            view! { <Button label=t!("setup-look") hindrance=cannot_scan() on_press /> }
        });
        Some(view! {
            <Note tone=Tone::Plain says=t!("setup-elsewhere", ids)>
                {look}
            </Note>
        })
    }
}

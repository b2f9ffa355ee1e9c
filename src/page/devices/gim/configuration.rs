//! A driver's configuration, and the edits that wait to be written.

use leptos::prelude::*;
use motorbench_link::configuration::{Item, Setting};
use motorbench_text::describe::configuration as describe;
use motorbench_text::t;

use super::actuator::Actuator;
use super::items::{ItemField, ItemGroups};
use super::writes::{Change, WriteButton, WriteReport};
use crate::page::drive::unless_answering;
use crate::page::model::unfinished::GimEdits;
use crate::page::state::{Device, Shelf};
use crate::page::widgets::{Button, Gate, Hindrance, LeftOver, Offer};

fn field(actuator: Actuator, item: Item) -> AnyView {
    let content = Memo::new(move |_| actuator.configuration.read().as_ref()?.content(item));
    let staged =
        Memo::new(move |_| actuator.staged.read().get(&item).map(|setting| setting.value()));
    let why_fixed = move || describe::lack(Some(content.get().filter(|it| !it.can_be_replaced())?));
    let hindrance = Hindrance::when(move || content.read().is_none(), t!("why-unread"))
        .or(Hindrance::new(why_fixed));
    view! {
        <ItemField
            item
            value=Memo::new(move |_| staged.get().or(content.get()?.value()))
            is_edited=Signal::derive(move || staged.read().is_some())
            lack=Signal::derive(move || describe::lack(content.get()))
            is_unit_doubtful=Memo::new(move |_| actuator.has_old_firmware())
            hindrance
            via=actuator.device.connection.setup.form.read_untracked().profile.via
            on_edit=Callback::new(move |setting| actuator.stage(setting))
        />
    }
    .into_any()
}

#[component]
pub fn Configuration(actuator: Actuator) -> impl IntoView {
    let staged = Memo::new(move |_| Vec::from_iter(actuator.staged.read().values().copied()));
    let row = move |setting: Setting| {
        view! {
            <li>
                <span>{describe::item(setting.item())}</span>
                <Change actuator setting />
            </li>
        }
    };
    let reload = move || {
        let command = actuator.configuration.read_untracked().as_ref().map(|it| it.reload());
        command.into_iter().for_each(|command| actuator.device.connection.command(command));
    };
    let gate = Gate::here();
    let discard = move || {
        actuator.staged.write().clear();
        gate.discard_entries();
    };
    view! {
        <div class="with-margin">
            <ItemGroups
                family=actuator.family
                field=Callback::new(move |item| field(actuator, item))
            />
            <div class="margin">
                <div class="buttons">
                    <Button
                        label=t!("gim-reload")
                        hindrance=unless_answering(actuator.device)
                        on_press=reload
                    />
                </div>
                <p class="hint">{t!("gim-configuration-hint")}</p>
                <EditsFromBefore actuator />
                <Show when=move || !staged.read().is_empty()>
                    <div class="staged stack">
                        <h3>{t!("gim-staged")}</h3>
                        <ul class="changes">
                            {move || staged.get().into_iter().map(row).collect_view()}
                        </ul>
                        <div class="buttons">
                            <WriteButton actuator label=t!("gim-write") settings=staged />
                            <Button label=t!("gim-discard") ignores_fields=true on_press=discard />
                        </div>
                    </div>
                </Show>
                <WriteReport actuator />
            </div>
        </div>
    }
}

#[component]
fn EditsFromBefore(actuator: Actuator) -> impl IntoView {
    let Device { connection, address } = actuator.device;
    let offer = move |edits: &GimEdits| {
        let items: Vec<_> = edits.settings().iter().map(|setting| setting.item()).collect();
        ((edits.family(), edits.id, edits.is_demo)
            == (actuator.family, address, connection.port.demo().is_some()))
            .then(|| Offer::saying(t!("storage-gim-edits", items = describe::items(&items))))
    };
    let on_take =
        move |edits: GimEdits| edits.settings().into_iter().for_each(|it| actuator.stage(it));
    view! { <LeftOver shelf=Shelf::of_page(connection.persistence) offer on_take /> }
}

use leptos::prelude::*;
use motorbench_text::t;

use super::unfinished::TypedName;
use super::{Bus, LONGEST_NAME};
use crate::page::drive::while_armed;
use crate::page::model::documents::Preset;
use crate::page::state::Device;
use crate::page::widgets::{Button, Card, Confirm, Gate, Hindrance};

/// Drive and Setup values under a name. They cannot be loaded while armed: that would change the
/// voltage under a running train.
#[component]
pub fn Presets(device: Device) -> impl IntoView {
    let (bus, address) = (Bus::of(device.connection), device.address);
    let TypedName(typed) = TypedName::of(device);
    let name = Memo::new(move |_| typed.read().trim().to_owned());
    let names = Memo::new(move |_| {
        bus.railway.with(|railway| Vec::from_iter(railway.presets.keys().cloned()))
    });
    let is_taken = move |()| {
        bus.railway.refresh();
        untrack(|| {
            let namesake = bus.railway.with(|railway| railway.presets.get(&name.get()).copied());
            // Values that the storage has refused can be kept again without a question.
            let is_retry =
                bus.railway.is_ahead() && namesake == Some(Preset(bus.settings(address)));
            namesake.is_some() && !is_retry
        })
    };
    let save = move || {
        let (name, settings) = untrack(|| (name.get(), bus.settings(address)));
        if !name.is_empty() {
            let is_stored = bus.railway.change(|railway| {
                railway.presets.insert(name, Preset(settings));
            });
            if is_stored {
                typed.set(String::new());
            }
        }
    };
    let gate = Gate::here();
    let row = move |name: String| {
        let key = StoredValue::new(name.clone());
        let load = move || {
            let preset = untrack(|| {
                bus.railway.with(|railway| railway.presets.get(&key.get_value()).copied())
            });
            if let Some(Preset(settings)) = preset {
                bus.set_settings(address, settings);
            }
        };
        let delete = move || {
            bus.railway
                .change(|railway| railway.presets.retain(|name, _| *name != key.get_value()));
        };
        view! {
            <li class="buttons">
                <span>{name.clone()}</span>
                <Button label=t!("common-load") hindrance=while_armed(device) on_press=load />
                <Confirm
                    label=t!("common-delete")
                    confirm=t!("common-delete-confirm")
                    consequence=t!("spc2200-delete-consequence", name = &name)
                    on_confirm=delete
                />
            </li>
        }
    };
    view! {
        <Card title=t!("spc2200-presets")>
            <ul class="listing">
                <For each=move || names.get() key=String::clone children=row />
            </ul>
            <div class="buttons">
                <input
                    class="text"
                    aria-label=t!("spc2200-preset-name")
                    placeholder=t!("spc2200-preset-name")
                    maxlength=LONGEST_NAME
                    prop:value=typed
                    on:input=move |event| typed.set(event_target_value(&event))
                    on:keydown=move |event| {
                        if event.key() == "Enter" && gate.lets_pass() && !is_taken(()) {
                            save()
                        }
                    }
                />
                <Confirm
                    label=t!("spc2200-save")
                    confirm=t!("spc2200-replace-confirm")
                    consequence=Memo::new(move |_| {
                        t!("spc2200-replace-consequence", name = name.get())
                    })
                    is_at_stake=Callback::new(is_taken)
                    hindrance=Hindrance::when(move || name.read().is_empty(), t!("why-no-name"))
                    on_confirm=save
                />
            </div>
            <p class="hint">{t!("spc2200-presets-hint")}</p>
        </Card>
    }
}

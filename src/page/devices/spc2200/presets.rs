use leptos::prelude::*;
use motorbench_link::Address;
use motorbench_text::t;

use super::{Bus, LONGEST_NAME};
use crate::page::model::documents::Preset;
use crate::page::widgets::Confirm;

/// Drive and Setup values under a name. They cannot be loaded while armed: that would change the
/// voltage under a running train.
#[component]
pub fn Presets(bus: Bus, address: Address, armed: Memo<bool>) -> impl IntoView {
    let typed = RwSignal::new(String::new());
    let name = Memo::new(move |_| typed.read().trim().to_owned());
    let names = Memo::new(move |_| {
        bus.railway.with(|railway| Vec::from_iter(railway.presets.keys().cloned()))
    });
    let is_taken = move |()| {
        bus.railway.refresh();
        untrack(|| names.read().contains(&name.get()))
    };
    let save = move || {
        let (name, settings) = untrack(|| (name.get(), bus.settings(address)));
        if !name.is_empty() {
            bus.railway.change(|railway| {
                railway.presets.insert(name, Preset(settings));
            });
            typed.set(String::new());
        }
    };
    let row = move |name: String| {
        let key = StoredValue::new(name.clone());
        let load = move |_| {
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
                <button disabled=armed on:click=load>
                    {t!("spc2200-load")}
                </button>
                <Confirm
                    label=t!("spc2200-delete")
                    confirm=t!("spc2200-delete-confirm")
                    consequence=t!("spc2200-delete-consequence", name = &name)
                    on_confirm=delete
                />
            </li>
        }
    };
    view! {
        <h3>{t!("spc2200-presets")}</h3>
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
                    if event.key() == "Enter" && !is_taken(()) {
                        save()
                    }
                }
            />
            <Confirm
                label=t!("spc2200-save")
                confirm=t!("spc2200-replace-confirm")
                consequence=Memo::new(move |_| t!("spc2200-replace-consequence", name = name.get()))
                is_at_stake=Callback::new(is_taken)
                disabled=Memo::new(move |_| name.read().is_empty())
                on_confirm=save
            />
        </div>
        <p class="hint">{t!("spc2200-presets-hint")}</p>
    }
}

use motorbench::stored::Preset;
use motorbench::text::spc2200 as t;
use motorbench_link::Address;

use super::{Bus, LONGEST_NAME};
use crate::ui::lean::prelude::*;
use crate::ui::widgets::Confirm;

/// Drive and Setup values under a name. They cannot be loaded while armed: that would change the
/// voltage under a running train.
#[component]
pub fn Presets(bus: Bus, address: Address, armed: Memo<bool>) -> AnyView {
    let typed = RwSignal::new(String::new());
    let name = Memo::new(move || typed.read().trim().to_owned());
    let names = Memo::new(move || {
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
                <button disabled=armed on:click=load>{t::load()}</button>
                <Confirm label=t::delete() confirm=t::delete_confirm() consequence=t::delete_consequence(&name) on_confirm=delete />
            </li>
        }
    };
    view! {
        <h3>{t::presets()}</h3>
        <ul class="listing"><For each=move || names.get() key=String::clone children=row /></ul>
        <div class="buttons">
            <input
                class="text"
                aria-label=t::preset_name()
                placeholder=t::preset_name()
                maxlength=LONGEST_NAME
                prop:value=typed
                on:input=move |event| typed.set(event_target_value(&event))
                on:keydown=move |event| if event.key() == "Enter" && !is_taken(()) { save() }
            />
            <Confirm
                label=t::save()
                confirm=t::replace_confirm()
                consequence=Memo::new(move || t::replace_consequence(name.get()))
                is_at_stake=Callback::new(is_taken)
                disabled=Memo::new(move || name.read().is_empty())
                on_confirm=save
            />
        </div>
        <p class="hint">{t::presets_hint()}</p>
    }
}

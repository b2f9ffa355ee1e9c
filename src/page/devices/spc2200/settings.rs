use leptos::html::Section;
use leptos::prelude::*;
use motorbench_link::spc2200::{Action, Reported, Setting};
use motorbench_link::{Address, Reading};
use motorbench_text::number::Range;
use motorbench_text::{label, t};

use super::Bus;
use super::presets::Presets;
use crate::page::monitor::Lanes;
use crate::page::widgets::{Confirm, Fact, NumberField, reveal};

#[component]
pub fn SettingsCard(bus: Bus, address: Address) -> impl IntoView {
    let settings = Memo::new(move |_| bus.settings(address));
    let armed = Memo::new(move |_| bus.is_armed(address));
    let field = move |setting: Setting| {
        let [min, max] = setting.limits();
        let apply = move |value: f64| {
            if let Ok(changed) = settings.get_untracked().with(setting, value) {
                bus.set_settings(address, changed);
            }
        };
        view! {
            <NumberField
                label=label("setting", setting.code())
                range=Range {
                    min,
                    max,
                    unit: setting.into(),
                    step: setting.resolution(),
                    stepped: true,
                }
                value=Memo::new(move |_| Some(settings.get().get(setting)))
                on_apply=apply
                acts=armed
                disabled=Memo::new(move |_| armed.get() && Setting::SETUP.contains(&setting))
            />
        }
    };
    let setup_is_current = Memo::new(move |_| {
        bus.station(address).and_then(|station| station.setup_sent).is_some_and(|sent| {
            Setting::SETUP.iter().all(|setting| sent.get(*setting) == settings.get().get(*setting))
        })
    });
    let reported = move |label, pick: fn(Reported) -> u8| {
        let value = Signal::derive(move || Some(pick(bus.station(address)?.reported?).to_string()));
        view! { <Fact label value /> }
    };
    let card = NodeRef::<Section>::new();
    Effect::new(move || {
        if let Some(card) = card.get().filter(|_| bus.chosen.get() == Some(address)) {
            reveal(&card);
        }
    });
    view! {
        <section class="card second" node_ref=card aria-label=t!("spc2200-settings")>
            <h2 class="title">{move || bus.title(address)}</h2>
            <h3>{t!("spc2200-drive-values")}</h3>
            <div class="pairs">{Setting::DRIVE.map(field)}</div>
            <p class="hint">{t!("spc2200-drive-values-hint")}</p>
            <h3>{t!("spc2200-setup")}</h3>
            <div class="pairs">{Setting::SETUP.map(field)}</div>
            <p class="hint">
                {t!("spc2200-setup-hint")} " "
                {move || setup_is_current.get().then(|| t!("spc2200-setup-current"))}
            </p>
            <div class="buttons">
                <Confirm
                    label=t!("spc2200-send-setup")
                    confirm=t!("spc2200-send-setup-confirm")
                    consequence=t!("spc2200-send-setup-consequence")
                    disabled=Memo::new(move |_| {
                        armed.get() || !bus.connection.status.is_answering(address)
                    })
                    on_confirm=move || bus.act(address, Action::SendSetup(settings.get_untracked()))
                />
            </div>
            <Presets bus address armed />
            <dl class="figures">
                {reported(t!("spc2200-device-type"), |reported| reported.device_type)}
                {reported(t!("spc2200-software-version"), |reported| reported.software_version)}
                {reported(t!("spc2200-byte-7"), |reported| reported.byte_7)}
            </dl>
            <Lanes connection=bus.connection address readings=&[Reading::Step] />
        </section>
    }
}

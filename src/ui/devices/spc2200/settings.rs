use motorbench::number::Range;
use motorbench::text::{self, spc2200 as t};
use motorbench_link::spc2200::{Action, Reported, Setting};
use motorbench_link::{Address, Reading};

use super::Bus;
use super::presets::Presets;
use crate::ui::lean::prelude::*;
use crate::ui::monitor::Chart;
use crate::ui::widgets::{Confirm, NumberField, figure, reveal};

#[component]
pub fn SettingsCard(bus: Bus, address: Address) -> AnyView {
    let settings = Memo::new(move || bus.settings(address));
    let armed = Memo::new(move || bus.is_armed(address));
    let field = move |setting: Setting| {
        let [min, max] = setting.limits();
        let apply = move |value: f64| {
            if let Ok(changed) = settings.get_untracked().with(setting, value) {
                bus.set_settings(address, changed);
            }
        };
        view! {
            <NumberField
                label=text::label("setting", setting.code())
                range=Range { min, max, unit: setting.unit(), step: setting.resolution(), stepped: true }
                value=Memo::new(move || Some(settings.get().get(setting)))
                on_apply=apply
                acts=armed
                disabled=Memo::new(move || armed.get() && Setting::SETUP.contains(&setting))
            />
        }
    };
    let setup_is_current = Memo::new(move || {
        bus.station(address).and_then(|station| station.setup_sent).is_some_and(|sent| {
            Setting::SETUP.iter().all(|setting| sent.get(*setting) == settings.get().get(*setting))
        })
    });
    let reported = move |label, pick: fn(Reported) -> u8| {
        figure(label, move || Some(pick(bus.station(address)?.reported?).to_string()))
    };
    let card = NodeRef::default();
    Effect::new(move || {
        if let Some(card) = card.get().filter(|_| bus.chosen.get() == Some(address)) {
            reveal(&card);
        }
    });
    view! {
        <section class="card second" node_ref=card aria-label=t::settings()>
            <h2 class="title">{move || bus.title(address)}</h2>
            <h3>{t::drive_values()}</h3>
            <div class="pairs">{Setting::DRIVE.map(field)}</div>
            <p class="hint">{t::drive_values_hint()}</p>
            <h3>{t::setup()}</h3>
            <div class="pairs">{Setting::SETUP.map(field)}</div>
            <p class="hint">{t::setup_hint()} " " {move || setup_is_current.get().then(t::setup_current)}</p>
            <div class="buttons">
                <Confirm
                    label=t::send_setup()
                    confirm=t::send_setup_confirm()
                    consequence=t::send_setup_consequence()
                    disabled=Memo::new(move || armed.get() || !bus.connection.is_answering(address))
                    on_confirm=move || bus.act(address, Action::SendSetup(settings.get_untracked()))
                />
            </div>
            <Presets bus address armed />
            <dl class="figures">
                {reported(t::device_type(), |reported| reported.device_type)}
                {reported(t::software_version(), |reported| reported.software_version)}
                {reported(t::byte_7(), |reported| reported.byte_7)}
            </dl>
            <Chart connection=bus.connection address readings=&[Reading::Step] />
        </section>
    }
}

use leptos::prelude::*;
use motorbench_link::spc2200::{Action, Command, Reported, Setting};
use motorbench_text::number::Range;
use motorbench_text::{label, t};

use super::presets::Presets;
use super::unfinished::ValuesFromBefore;
use super::{Bus, LONGEST_NAME};
use crate::page::drive::{unless_idle, while_armed};
use crate::page::state::Device;
use crate::page::widgets::{Button, Card, Confirm, Fact, Hindrance, NumberField};

#[component]
pub fn Settings(device: Device) -> impl IntoView {
    let (bus, address) = (Bus::of(device.connection), device.address);
    let settings = Memo::new(move |_| bus.settings(address));
    let field = move |setting: Setting, hindrance: Hindrance| {
        let range = Memo::new(move |_| {
            let [min, max] = settings.get().limits(setting);
            Range { min, max, unit: setting.unit(), step: setting.resolution(), stepped: true }
        });
        let apply = move |value: f64| {
            if let Ok(changed) = settings.get_untracked().with(setting, value) {
                bus.set_settings(address, changed);
            }
        };
        view! {
            <NumberField
                label=label("setting", setting.code())
                range
                value=Memo::new(move |_| Some(settings.get().get(setting)))
                on_apply=apply
                acts=Memo::new(move |_| device.is_armed())
                hindrance
            />
        }
    };
    let setup_is_current = Memo::new(move |_| {
        bus.station(address).and_then(|station| station.setup_sent).is_some_and(|sent| {
            Setting::SETUP.iter().all(|setting| sent.get(*setting) == settings.get().get(*setting))
        })
    });
    view! {
        <Card title=t!("spc2200-drive-values")>
            <ValuesFromBefore device />
            <div class="pairs">
                {Setting::DRIVE.map(|setting| field(setting, Hindrance::default()))}
            </div>
            <p class="hint">{t!("spc2200-drive-values-hint")}</p>
        </Card>
        <Card title=t!("spc2200-setup")>
            <div class="pairs">
                {Setting::SETUP.map(|setting| field(setting, while_armed(device)))}
            </div>
            <p class="hint">{t!("spc2200-setup-hint")}</p>
            <div class="buttons">
                <Confirm
                    label=t!("spc2200-send-setup")
                    confirm=t!("spc2200-send-setup-confirm")
                    consequence=t!("spc2200-send-setup-consequence")
                    hindrance=unless_idle(device)
                    on_confirm=move || bus.act(address, Action::SendSetup(settings.get_untracked()))
                />
                <p class="hint beside">
                    {move || setup_is_current.get().then(|| t!("spc2200-setup-current"))}
                </p>
            </div>
        </Card>
        <Presets device />
        <Controller device />
    }
}

#[component]
fn Controller(device: Device) -> impl IntoView {
    let (bus, address) = (Bus::of(device.connection), device.address);
    let is_demo = device.connection.port.demo().is_some();
    let name = move || bus.railway.with(|railway| railway.names(is_demo).get(&address).cloned());
    let rename = move |event| {
        bus.railway.change(|railway| railway.rename(is_demo, address, event_target_value(&event)));
    };
    let reported = move |label, pick: fn(Reported) -> u8| {
        let value = Signal::derive(move || Some(pick(bus.station(address)?.reported?).to_string()));
        view! { <Fact label value /> }
    };
    view! {
        <Card title=t!("spc2200-controller")>
            <label class="field grow">
                <span>{t!("spc2200-name")}</span>
                <input
                    class="text"
                    maxlength=LONGEST_NAME
                    prop:value=move || name().unwrap_or_default()
                    on:input=rename
                />
            </label>
            <dl class="figures">
                {reported(t!("spc2200-device-type"), |reported| reported.device_type)}
                {reported(t!("spc2200-software-version"), |reported| reported.software_version)}
                {reported(t!("spc2200-byte-7"), |reported| reported.byte_7)}
            </dl>
            <div class="buttons">
                <Button
                    label=t!("spc2200-synchronise")
                    on_press=move || bus.command(Command::Synchronise)
                />
                <Button
                    label=t!("common-remove")
                    hindrance=Hindrance::when(move || !device.is_silent(), t!("why-not-silent"))
                    on_press=move || bus.act(address, Action::Forget)
                />
            </div>
        </Card>
    }
}

//! The GIM's part of the form on the first screen.

use leptos::prelude::*;
use motorbench_link::gim::DEFAULT_ID;
use motorbench_link::{Bitrate, Family, Via};
use motorbench_options::{Form, baud_range};
use motorbench_text::describe::gim as describe;
use motorbench_text::t;

use crate::page::settings::AddressField;
use crate::page::widgets::{Choice, NumberField};

#[component]
pub fn Options(form: RwSignal<Form>) -> impl IntoView {
    let via = Memo::new(move |_| form.read().profile.via);
    let can_options = move || {
        let bitrates =
            Bitrate::ALL.iter().map(|it| (*it, describe::bitrate(it.per_second()))).collect();
        view! {
            <Choice
                label=t!("gim-bitrate")
                options=bitrates
                chosen=move || Some(form.read().profile.bitrate)
                on_choose=move |bitrate| form.write().profile.bitrate = bitrate
            />
            <div>
                <NumberField
                    label=t!("gim-baud")
                    range=baud_range()
                    value=Memo::new(move |_| Some(f64::from(form.read().profile.baud_rate())))
                    on_apply=move |rate: f64| form.write().profile.serial_rate = Some(rate as u32)
                />
                <p class="hint">{t!("gim-baud-hint")}</p>
            </div>
        }
    };
    let choose_via = move |via| {
        let mut form = form.write();
        form.choose(|profile| profile.via = via);
        if form.profile.lacks_line() {
            form.choose_device(Some(Family::Gim));
        }
    };
    let drivers = [
        (Family::Gim, t!("gim-find-driver")),
        (Family::Gdz, t!("gim-gdz-driver")),
        (Family::Odrive, t!("gim-odrive-driver")),
    ];
    // A link can give it, and then it has to be seen.
    let gear = move || {
        let ratio = form.read().profile.gear_ratio?;
        Some(view! { <p class="hint">{t!("geared-ratio-from-link", ratio = ratio.get())}</p> })
    };
    view! {
        <Choice
            label=t!("gim-via")
            options=Via::SERIAL.iter().map(|via| (*via, describe::via(*via).into())).collect()
            chosen=move || Some(via.get())
            on_choose=choose_via
        />
        <Choice
            label=t!("gim-kind-of-driver")
            options=drivers.map(|(family, name)| (family, name.into())).into()
            chosen=move || form.read().device()
            on_choose=move |family| form.write().choose_device(Some(family))
        />
        {move || via.get().is_can().then(can_options)}
        <AddressField form label=t!("gim-id") default=DEFAULT_ID />
        {gear}
    }
}

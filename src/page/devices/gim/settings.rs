//! A driver's card on the Settings tab.

use leptos::prelude::*;
use motorbench_link::Unit;
use motorbench_link::gim::{Action, Content, Feedback, Indicator, Register, reading_of};
use motorbench_text::describe::{self, gim};
use motorbench_text::t;
use motorbench_text::units::Conversion;

use super::actuator::Actuator;
use super::backups::Backups;
use super::configuration::Configuration;
use super::service::Service;
use crate::page::state::{Device, Navigation, Tab};
use crate::page::widgets::{Checkbox, Choice, Hideaway, SeparateScope};

#[derive(Clone, Copy, Default, PartialEq)]
enum Section {
    #[default]
    Configuration,
    Backup,
    Service,
    Polling,
}

pub fn show_configuration(device: Device, navigation: Navigation) {
    device.edits::<RwSignal<Section>>().set(Section::Configuration);
    navigation.show(Tab::Settings);
}

#[component]
pub fn Settings(actuator: Actuator) -> impl IntoView {
    let section: RwSignal<Section> = actuator.device.edits();
    let sections = [
        (Section::Configuration, t!("gim-section-configuration")),
        (Section::Backup, t!("gim-section-backup")),
        (Section::Service, t!("gim-section-service")),
        (Section::Polling, t!("gim-section-polling")),
    ];
    let is_elsewhere = move || section.try_get() != Some(Section::Configuration);
    let content = move || match section.get() {
        Section::Configuration => view! {
            <Hideaway title=t!("gim-section-configuration") is_closed=is_elsewhere>
                <Configuration actuator />
            </Hideaway>
        }
        .into_any(),
        Section::Backup => view! { <Backups actuator /> }.into_any(),
        Section::Service => view! { <Service actuator /> }.into_any(),
        Section::Polling => view! { <Polling actuator /> }.into_any(),
    };
    let version = actuator.watch(|state| state.content(Register::Version).and_then(Content::value));
    let firmware = move || Some(gim::firmware(version.get()? as u32));
    let via = actuator.device.connection.setup.form.read_untracked().profile.via;
    let transport =
        Memo::new(move |_| match actuator.bus.detail.read().as_ref().filter(|_| via.is_can()) {
            Some(detail) => t!(
                "gim-can-at",
                adapter = gim::via(via),
                rate = gim::bitrate(detail.bitrate.per_second())
            ),
            None => gim::via(via).into(),
        });
    view! {
        <div class="card whole">
            <div class="toolbar sections">
                <Choice
                    label=t!("gim-sections")
                    options=sections.map(|(section, name)| (section, name.into())).into()
                    chosen=move || Some(section.get())
                    on_choose=move |chosen| section.set(chosen)
                />
                <span class="hint apart">{transport}</span>
                <span class="hint">{firmware}</span>
            </div>
            <SeparateScope name="configuration">{content}</SeparateScope>
        </div>
    }
}

#[component]
fn Polling(actuator: Actuator) -> impl IntoView {
    let switch = move |&indicator: &Indicator| {
        let is_fast = actuator.watch(move |state| Some(state.fast.contains(&indicator)));
        view! {
            <Checkbox
                label=describe::reading(reading_of(indicator))
                checked=Signal::derive(move || is_fast.get() == Some(true))
                on_change=move |fast: bool| actuator.act(Action::PollFast(indicator, fast))
            />
        }
    };
    let feedback = actuator.watch(|state| state.feedback);
    let last_reply = move || {
        let amount = |pick: fn(Feedback) -> Option<f64>, unit: Unit, decimals| {
            let value = feedback.get().and_then(pick);
            value.map_or_else(|| "–".into(), |value| Conversion::of(unit).amount(value, decimals))
        };
        t!(
            "gim-feedback",
            speed = amount(|reply| Some(reply.speed), Unit::Rpm, 1),
            position = amount(|reply| Some(reply.position), Unit::Radian, 3),
            torque = amount(|reply| reply.torque, Unit::NewtonMetre, 2),
            temperature = amount(|reply| Some(reply.temperature), Unit::Celsius, 0)
        )
    };
    view! {
        <h3>{t!("gim-fast")}</h3>
        <p class="hint">{t!("gim-fast-hint")}</p>
        <div class="tiles">{Indicator::ALL.iter().map(switch).collect_view()}</div>
        <p class="hint">{last_reply}</p>
    }
}

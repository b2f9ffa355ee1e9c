//! A driver's card on the Settings tab.

use leptos::prelude::*;
use motorbench_link::Family;
use motorbench_text::describe::{self, gim};
use motorbench_text::t;

use super::actuator::Actuator;
use super::backups::Backups;
use super::configuration::Configuration;
use super::{classic, geared, joints};
use crate::page::state::{Device, Navigation, Tab};
use crate::page::widgets::{Choice, Hideaway, SeparateScope};

#[derive(Clone, Copy, PartialEq)]
enum Section {
    Configuration,
    Backup,
    Joint,
    Setup,
    Gear,
    Service,
    Polling,
}

impl Section {
    fn all(family: Family) -> &'static [Self] {
        use Section::*;
        match family {
            Family::Gdz => &[Configuration, Backup, Joint, Setup, Gear, Service],
            Family::Odrive => &[Gear, Joint, Setup, Service],
            _ => &[Configuration, Backup, Joint, Setup, Service, Polling],
        }
    }

    fn title(self) -> &'static str {
        match self {
            Self::Configuration => t!("gim-section-configuration"),
            Self::Backup => t!("gim-section-backup"),
            Self::Joint => t!("gim-section-joint"),
            Self::Setup => t!("gim-section-setup"),
            Self::Gear => t!("gim-section-gear"),
            Self::Service => t!("gim-section-service"),
            Self::Polling => t!("gim-section-polling"),
        }
    }
}

pub fn show_configuration(device: Device, navigation: Navigation) {
    device.connection.edits.common::<RwSignal<Option<Section>>>().set(Some(Section::Configuration));
    navigation.show(Tab::Settings);
}

#[component]
pub fn Settings(actuator: Actuator) -> impl IntoView {
    let Actuator { device, family, .. } = actuator;
    // The section stays when another driver is chosen, so that one job can be done for each.
    let chosen = device.connection.edits.common::<RwSignal<Option<Section>>>();
    let sections = Section::all(family);
    let section =
        move || Some(chosen.try_get()?.filter(|it| sections.contains(it)).unwrap_or(sections[0]));
    let is_elsewhere = move || section() != Some(Section::Configuration);
    let content = move || {
        Some(match section()? {
            Section::Configuration => view! {
                <Hideaway title=t!("gim-section-configuration") is_closed=is_elsewhere>
                    <Configuration actuator />
                </Hideaway>
            }
            .into_any(),
            Section::Backup => view! { <Backups actuator /> }.into_any(),
            Section::Joint => view! { <joints::JointSettings actuator /> }.into_any(),
            Section::Setup => view! { <joints::SetupSettings actuator /> }.into_any(),
            Section::Gear => view! { <geared::GearSetting actuator /> }.into_any(),
            Section::Service if family == Family::Gim => {
                view! { <classic::Service actuator /> }.into_any()
            }
            Section::Service => view! { <geared::Service actuator /> }.into_any(),
            Section::Polling => view! { <classic::Polling actuator /> }.into_any(),
        })
    };
    let firmware = Memo::new(move |_| {
        Some(describe::firmware(family, actuator.configuration.read().as_ref()?.firmware?))
    });
    let transport = Memo::new(move |_| {
        let via = device.connection.setup.form.read().profile.via;
        let rate = gim::bitrate(actuator.bus.bitrate().per_second());
        if via.is_can() {
            t!("gim-can-at", adapter = gim::via(via), rate)
        } else {
            gim::via(via).into()
        }
    });
    view! {
        <div class="card whole">
            <div class="toolbar sections">
                <Choice
                    label=t!("gim-sections")
                    options=sections.iter().map(|it| (*it, it.title().into())).collect()
                    chosen=section
                    on_choose=move |section| chosen.set(Some(section))
                />
                <span class="hint apart">{transport}</span>
                <span class="hint">{firmware}</span>
            </div>
            <SeparateScope name="configuration">{content}</SeparateScope>
        </div>
    }
}

use leptos::prelude::*;
use motorbench_link::Reading::{self, *};
use motorbench_link::gim::{Action, Contact, Content, Order, Register};
use motorbench_link::{Address, Presence};
use motorbench_text::describe::gim as describe;
use motorbench_text::diagnosis::Topic;
use motorbench_text::t;

use super::actuator::{Actuator, Bus};
use super::{backups, configuration, drive, service, tuning};
use crate::page::drive::StateBadge;
use crate::page::monitor::{Faults, Lanes, Readings};
use crate::page::widgets::{Card, Choice, ProblemNote};

const MAIN: &[Reading] = &[Speed, Position, Torque, Voltage];
const FURTHER: &[Reading] =
    &[Temperature, MotorTemperature, CurrentQ, CurrentD, InputPower, OutputPower];
/// What firmware 0x21 is known to report, whatever the supply.
const STUCK_VOLTS: f64 = 2.55;

#[derive(Clone, Copy, PartialEq)]
enum Tab {
    Chart,
    Indicators,
    Gains,
    Configuration,
    Backup,
    Service,
}

#[component]
pub fn DriverCard(bus: Bus, id: Address) -> impl IntoView {
    let (connection, actuator) = (bus.connection, Actuator::new(bus, id));
    let contact = actuator.watch(|state| Some(state.contact));
    let version = actuator.watch(|state| state.content(Register::Version).and_then(Content::value));
    let firmware = move || {
        let version = format!("{:#04x}", version.get()? as u32);
        Some(t!("gim-firmware", version))
    };
    let silent = Memo::new(move |_| {
        connection.status.controller(id).is_some_and(|state| state.presence == Presence::Silent)
    });
    let faulty = Memo::new(move |_| {
        connection.status.controller(id).is_some_and(|state| !state.faults.is_empty())
    });
    let voltage_is_stuck = Memo::new(move |_| {
        connection.values.live(id, Voltage).is_some_and(|volts| (volts - STUCK_VOLTS).abs() < 0.005)
    });
    let was_left =
        move || matches!(contact.get(), Some(Contact::InUpdater | Contact::InMitProtocol));

    // A driver that has just moved to this ID shows the outcome of its writes.
    let has_writes =
        actuator.state.read_untracked().as_ref().is_some_and(|state| !state.writes.is_empty());
    let tab = RwSignal::new(if has_writes { Tab::Configuration } else { Tab::Chart });
    let tabs = [
        (Tab::Chart, t!("gim-tab-chart")),
        (Tab::Indicators, t!("gim-tab-indicators")),
        (Tab::Gains, t!("gim-tab-gains")),
        (Tab::Configuration, t!("gim-tab-configuration")),
        (Tab::Backup, t!("gim-tab-backup")),
        (Tab::Service, t!("gim-tab-service")),
    ];
    let offered = if connection.port.is_replay() { 2 } else { tabs.len() };
    let content = move || match tab.get() {
        Tab::Chart => {
            view! { <Lanes connection address=id readings=&[Speed, Position, Torque] /> }.into_any()
        }
        Tab::Indicators => view! { <tuning::Indicators actuator /> }.into_any(),
        Tab::Gains => {
            view! { <tuning::Gains actuator on_staged=move || tab.set(Tab::Configuration) /> }
                .into_any()
        }
        Tab::Configuration => view! { <configuration::Configuration actuator /> }.into_any(),
        Tab::Backup => view! { <backups::Backups actuator /> }.into_any(),
        Tab::Service => view! { <service::Service actuator /> }.into_any(),
    };
    let options = tabs.into_iter().take(offered).map(|(tab, name)| (tab, name.into())).collect();
    view! {
        <section class="dashboard driver" aria-label=t!("gim-driver", id)>
            <div class="column">
                <div class="stack first">
                    <div class="heading">
                        <h2>{t!("gim-driver", id)}</h2>
                        <StateBadge status=connection.status address=id />
                        <span class="hint">{firmware}</span>
                        <Show when=was_left>
                            <button on:click=move |_| {
                                actuator.act(Action::LookAgain)
                            }>{t!("gim-look-again")}</button>
                        </Show>
                        <Show when=move || silent.get() || was_left()>
                            <button on:click=move |_| {
                                actuator.act(Action::Forget)
                            }>{t!("common-remove")}</button>
                        </Show>
                    </div>
                    {move || {
                        contact
                            .get()
                            .and_then(describe::contact)
                            .map(|note| view! { <p class="note warning">{note}</p> })
                    }}
                    {move || {
                        actuator
                            .has_old_firmware
                            .get()
                            .then(|| {
                                view! {
                                    <ProblemNote
                                        problem=Topic::OtherProtocol.problem(t!("gim-old-firmware"))
                                        tone="warning"
                                    />
                                }
                            })
                    }}
                    <Readings
                        values=connection.values
                        address=id
                        readings=MAIN
                        class="large"
                        fine=true
                    />
                    <Readings
                        values=connection.values
                        address=id
                        readings=FURTHER
                        class="small"
                        fine=true
                    />
                    {move || {
                        voltage_is_stuck
                            .get()
                            .then(|| view! { <p class="note plain">{t!("gim-stuck-voltage")}</p> })
                    }}
                    <Card title=t!("faults-title") class="inline">
                        <Faults status=connection.status address=id />
                        <Show when=move || faulty.get()>
                            <div class="live">
                                <button on:click=move |_| {
                                    actuator.act(Action::Order(Order::AcknowledgeFaults))
                                }>{t!("gim-acknowledge")}</button>
                            </div>
                        </Show>
                    </Card>
                </div>
                <div class="card tabs">
                    <Choice
                        label=t!("gim-tabs")
                        options
                        chosen=move || Some(tab.get())
                        on_choose=move |chosen| tab.set(chosen)
                    />
                    {content}
                </div>
            </div>
            <div class="column">
                <drive::Drive actuator />
            </div>
        </section>
    }
}

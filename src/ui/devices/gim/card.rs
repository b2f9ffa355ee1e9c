use motorbench::describe::gim as describe;
use motorbench::diagnosis::Topic;
use motorbench::text::{self, gim as t};
use motorbench_link::Reading::{self, *};
use motorbench_link::gim::{Action, Contact, Content, Order, Register};
use motorbench_link::{Address, Presence};

use super::unit::{Bus, Unit};
use super::{backups, configuration, drive, service, tuning};
use crate::ui::lean::prelude::*;
use crate::ui::monitor::{Chart, Faults, Readings, StateBadge};
use crate::ui::widgets::{Card, ProblemNote, choice};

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
pub fn DriverCard(bus: Bus, id: Address) -> AnyView {
    let (connection, unit) = (bus.connection, Unit::new(bus, id));
    let contact = unit.watch(|state| Some(state.contact));
    let version = unit.watch(|state| state.content(Register::Version).and_then(Content::value));
    let silent = Memo::new(move || {
        connection.controller(id).is_some_and(|state| state.presence == Presence::Silent)
    });
    let faulty =
        Memo::new(move || connection.controller(id).is_some_and(|state| !state.faults.is_empty()));
    let voltage_is_stuck = Memo::new(move || {
        connection.live(id, Voltage).is_some_and(|volts| (volts - STUCK_VOLTS).abs() < 0.005)
    });
    let was_left =
        move || matches!(contact.get(), Some(Contact::InUpdater | Contact::InMitProtocol));

    // A driver that has just moved to this ID shows the outcome of its writes.
    let has_writes =
        unit.state.read_untracked().as_ref().is_some_and(|state| !state.writes.is_empty());
    let tab = RwSignal::new(if has_writes { Tab::Configuration } else { Tab::Chart });
    let tabs = [
        (Tab::Chart, t::tab_chart()),
        (Tab::Indicators, t::tab_indicators()),
        (Tab::Gains, t::tab_gains()),
        (Tab::Configuration, t::tab_configuration()),
        (Tab::Backup, t::tab_backup()),
        (Tab::Service, t::tab_service()),
    ];
    let offered = if connection.is_replay { 2 } else { tabs.len() };
    let content = move || match tab.get() {
        Tab::Chart => {
            view! { <Chart connection address=id readings=&[Speed, Position, Torque] /> }
        }
        Tab::Indicators => view! { <tuning::Indicators unit /> },
        Tab::Gains => {
            view! { <tuning::Gains unit on_staged=move || tab.set(Tab::Configuration) /> }
        }
        Tab::Configuration => view! { <configuration::Configuration unit /> },
        Tab::Backup => view! { <backups::Backups unit /> },
        Tab::Service => view! { <service::Service unit /> },
    };
    view! {
        <section class="dashboard driver" aria-label=t::driver(id)>
            <div class="column">
                <div class="stack first">
                    <div class="heading">
                        <h2>{t::driver(id)}</h2>
                        <StateBadge connection address=id />
                        <span class="hint">{move || version.get().map(|version| t::firmware(format!("{:#04x}", version as u32)))}</span>
                        <Show when=was_left>
                            <button on:click=move |_| unit.act(Action::LookAgain)>{t::look_again()}</button>
                        </Show>
                        <Show when=move || silent.get() || was_left()>
                            <button on:click=move |_| unit.act(Action::Forget)>{text::common::remove()}</button>
                        </Show>
                    </div>
                    {move || contact.get().and_then(describe::contact).map(|note| view! { <p class="note warning">{note}</p> })}
                    {move || unit.has_old_firmware.get().then(|| view! { <ProblemNote problem=Topic::OtherProtocol.problem(t::old_firmware()) tone="warning" /> })}
                    <Readings connection address=id readings=MAIN class="large" fine=true />
                    <Readings connection address=id readings=FURTHER class="small" fine=true />
                    {move || voltage_is_stuck.get().then(|| view! { <p class="note plain">{t::stuck_voltage()}</p> })}
                    <Card title=text::faults::title() class="inline">
                        <Faults connection address=id />
                        <Show when=move || faulty.get()>
                            <div class="live"><button on:click=move |_| unit.act(Action::Order(Order::AcknowledgeFaults))>{t::acknowledge()}</button></div>
                        </Show>
                    </Card>
                </div>
                <div class="card tabs">
                    {choice(t::tabs(), tabs.into_iter().take(offered).map(|(tab, name)| (tab, name.into())).collect(), move || Some(tab.get()), false.into(), move |chosen| tab.set(chosen))}
                    {content}
                </div>
            </div>
            <div class="column"><drive::Drive unit /></div>
        </section>
    }
}

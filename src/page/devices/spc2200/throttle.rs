use leptos::prelude::*;
use motorbench_link::spc2200::{Action, Direction, SHORT_CIRCUIT, Setting, Step};
use motorbench_link::{Address, ControllerState, Presence, Reading, Unit};
use motorbench_text::number::{self, Range};
use motorbench_text::t;

use super::{Bus, LONGEST_NAME};
use crate::page::drive::{ArmButton, StateBadge, StopNote};
use crate::page::monitor::{Faults, Readings};
use crate::page::widgets::{Choice, Setpoint};

const READINGS: &[Reading] = &[Reading::Step, Reading::SetStep, Reading::Temperature];
const STEPS: Range = Range { min: 0.0, max: 100.0, unit: Unit::Percent, step: 0.5, stepped: true };

/// `shown` is the controller whose settings are open.
#[component]
pub fn ThrottleCard(bus: Bus, address: Address, shown: Memo<Option<Address>>) -> impl IntoView {
    let connection = bus.connection;
    let station = Memo::new(move |_| bus.station(address));
    let throttle = Memo::new(move |_| station.get()?.throttle);
    let reported = Memo::new(move |_| station.get()?.reported);
    let state = move |holds: fn(ControllerState) -> bool| {
        Memo::new(move |_| connection.status.controller(address).is_some_and(holds))
    };
    let silent = state(|state| state.presence == Presence::Silent);
    let faulty = state(|state| !state.faults.is_empty());
    let tripped = state(|state| state.faults.iter().any(|fault| fault.code == SHORT_CIRCUIT));

    let rename = move |event| {
        let name = event_target_value(&event).trim().to_owned();
        bus.railway.change(|railway| {
            railway.names.insert(address, name);
            railway.names.retain(|_, name| !name.is_empty());
        });
    };
    let set_step = move |percent: f64| {
        if let Ok(step) = Step::from_percent(percent) {
            bus.act(address, Action::SetStep(step));
        }
    };
    let cannot_turn = Memo::new(move |_| {
        throttle.get().is_none_or(|throttle| throttle.step > Step::MIN)
            || reported.get().is_none_or(|reported| reported.moving)
    });
    let limits = move || {
        let volts = |setting| number::format(bus.settings(address).get(setting), 1);
        t!(
            "spc2200-limits",
            volts = volts(Setting::MaxVoltage),
            pulses = volts(Setting::PulseVoltage)
        )
    };
    let act = move |action: Action| move |_| bus.act(address, action);
    view! {
        <section
            class="card throttle"
            class:chosen=move || shown.get() == Some(address)
            aria-label=t!("spc2200-at", address)
        >
            <div class="heading">
                <span class="address">{address.to_string()}</span>
                <input
                    class="text name"
                    aria-label=t!("spc2200-name")
                    placeholder=t!("spc2200-at", address)
                    maxlength=LONGEST_NAME
                    readonly=connection.port.is_replay()
                    prop:value=move || bus.name(address).unwrap_or_default()
                    on:change=rename
                />
                <StateBadge status=connection.status address />
            </div>
            <Readings values=connection.values address readings=READINGS class="compact" />
            <Setpoint
                label=t!("spc2200-step")
                slider=t!("spc2200-step-slider")
                range=STEPS
                rest=Some(0.0)
                value=Memo::new(move |_| throttle.get().map(|throttle| throttle.step.percent()))
                on_apply=set_step
                disabled=Memo::new(move |_| throttle.read().is_none())
            />
            <div class="buttons">
                <ArmButton
                    status=connection.status
                    address
                    on_arm=move || bus.act(address, Action::Arm(untrack(|| bus.settings(address))))
                />
                <button disabled=move || reported.read().is_none() on:click=act(Action::Stop)>
                    {t!("spc2200-stop")}
                </button>
                <Choice
                    label=t!("spc2200-direction")
                    options=vec![
                        (Direction::Left, t!("spc2200-left").into()),
                        (Direction::Right, t!("spc2200-right").into()),
                    ]
                    chosen=move || {
                        throttle
                            .get()
                            .map(|throttle| throttle.direction)
                            .or(reported.get().map(|reported| reported.direction))
                    }
                    on_choose=move |direction| bus.act(address, Action::SetDirection(direction))
                    disabled=cannot_turn
                />
            </div>
            <div class="heading">
                <span class="hint live">
                    {limits}
                    {move || {
                        reported
                            .get()
                            .is_some_and(|reported| reported.fan_running)
                            .then(|| {
                                view! {
                                    <br />
                                    {t!("spc2200-fan-running")}
                                }
                            })
                    }}
                </span>
                <Show when=move || silent.get()>
                    <button class="quiet" on:click=act(Action::Forget)>
                        {t!("common-remove")}
                    </button>
                </Show>
                <button class="quiet" on:click=move |_| bus.chosen.set(Some(address))>
                    {t!("spc2200-settings")}
                </button>
            </div>
            <Show when=move || bus.settings(address).get(Setting::CommandTimeout) == 0.0>
                <p class="note warning">{t!("spc2200-watchdog-off")}</p>
            </Show>
            <Show
                when=move || faulty.get()
                fallback=move || view! { <StopNote status=connection.status address /> }
            >
                <Faults status=connection.status address />
            </Show>
            <Show when=move || tripped.get()>
                <button class="live" on:click=act(Action::DismissShortCircuit)>
                    {t!("spc2200-dismiss")}
                </button>
            </Show>
        </section>
    }
}

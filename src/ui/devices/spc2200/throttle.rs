use motorbench::number::{self, Range};
use motorbench::text::spc2200 as t;
use motorbench_link::spc2200::{Action, Direction, SHORT_CIRCUIT, Setting, Step};
use motorbench_link::{Address, ControllerState, Presence, Reading};

use super::{Bus, LONGEST_NAME};
use crate::ui::lean::prelude::*;
use crate::ui::monitor::{ArmButton, Faults, Readings, StateBadge, StopNote};
use crate::ui::widgets::{Setpoint, choice};

const READINGS: &[Reading] = &[Reading::Step, Reading::SetStep, Reading::Temperature];
const STEPS: Range = Range { min: 0.0, max: 100.0, unit: "%", step: 0.5, stepped: true };

/// `shown` is the controller whose settings are open.
#[component]
pub fn ThrottleCard(bus: Bus, address: Address, shown: Memo<Option<Address>>) -> AnyView {
    let connection = bus.connection;
    let station = Memo::new(move || bus.station(address));
    let throttle = Memo::new(move || station.get()?.throttle);
    let reported = Memo::new(move || station.get()?.reported);
    let state = move |holds: fn(ControllerState) -> bool| {
        Memo::new(move || connection.controller(address).is_some_and(holds))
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
    let cannot_turn = Memo::new(move || {
        throttle.get().is_none_or(|throttle| throttle.step > Step::MIN)
            || reported.get().is_none_or(|reported| reported.moving)
    });
    let limits = move || {
        let volts = |setting| number::format(bus.settings(address).get(setting), 1);
        t::limits(volts(Setting::MaxVoltage), volts(Setting::PulseVoltage))
    };
    let act = move |action: Action| move |_| bus.act(address, action);
    view! {
        <section class="card throttle" class:chosen=move || shown.get() == Some(address) aria-label=t::at(address)>
            <div class="heading">
                <span class="address">{address.to_string()}</span>
                <input
                    class="text name"
                    aria-label=t::name()
                    placeholder=t::at(address)
                    maxlength=LONGEST_NAME
                    readonly=connection.is_replay
                    prop:value=move || bus.name(address).unwrap_or_default()
                    on:change=rename
                />
                <StateBadge connection address />
            </div>
            <Readings connection address readings=READINGS class="compact" />
            <Setpoint
                label=t::step()
                slider=t::step_slider()
                range=STEPS
                rest=Some(0.0)
                value=Memo::new(move || throttle.get().map(|throttle| throttle.step.percent()))
                on_apply=set_step
                disabled=Memo::new(move || throttle.read().is_none())
            />
            <div class="buttons">
                <ArmButton connection address on_arm=move || bus.act(address, Action::Arm(untrack(|| bus.settings(address)))) />
                <button disabled=move || reported.read().is_none() on:click=act(Action::Stop)>{t::stop()}</button>
                {choice(
                    t::direction(),
                    vec![(Direction::Left, t::left().into()), (Direction::Right, t::right().into())],
                    move || throttle.get().map(|throttle| throttle.direction).or(reported.get().map(|reported| reported.direction)),
                    cannot_turn.into(),
                    move |direction| bus.act(address, Action::SetDirection(direction)),
                )}
            </div>
            <div class="heading">
                <span class="hint live">
                    {limits}
                    {move || reported.get().is_some_and(|reported| reported.fan_running).then(|| view! { <br /> {t::fan_running()} })}
                </span>
                <Show when=move || silent.get()>
                    <button class="quiet" on:click=act(Action::Forget)>{motorbench::text::common::remove()}</button>
                </Show>
                <button class="quiet" on:click=move |_| bus.chosen.set(Some(address))>{t::settings()}</button>
            </div>
            <Show when=move || bus.settings(address).get(Setting::CommandTimeout) == 0.0>
                <p class="note warning">{t::watchdog_off()}</p>
            </Show>
            <Show when=move || faulty.get() fallback=move || view! { <StopNote connection address /> }>
                <Faults connection address />
            </Show>
            <Show when=move || tripped.get()>
                <button class="live" on:click=act(Action::DismissShortCircuit)>{t::dismiss()}</button>
            </Show>
        </section>
    }
}

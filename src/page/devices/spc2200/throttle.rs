use leptos::prelude::*;
use motorbench_link::run::Channel;
use motorbench_link::spc2200::{Action, Direction, Setting, Step};
use motorbench_link::{Arming, Limit, Unit, Verb};
use motorbench_text::number::{self, Range};
use motorbench_text::t;

use super::Bus;
use crate::page::drive::{ArmAndStop, Situation, unless_armed};
use crate::page::state::Device;
use crate::page::widgets::{Choice, Hindrance, InnerScope, Setpoint};

const STEPS: Range = Range { min: 0.0, max: 100.0, unit: Unit::Percent, step: 0.5, stepped: true };

pub fn arm(device: Device) {
    let settings = untrack(|| Bus::of(device.connection).settings(device.address));
    let limits = Setting::all().map(|it| Limit::Setting(it, settings.get(it))).collect();
    device.tell(Verb::Arm(Arming { limits, ..Arming::new(Channel::Step) }));
}

#[component]
pub fn Throttle(device: Device) -> impl IntoView {
    let (bus, address) = (Bus::of(device.connection), device.address);
    let station = Memo::new(move |_| bus.station(address));
    let throttle = Memo::new(move |_| station.get()?.throttle);
    let reported = Memo::new(move |_| station.get()?.reported);
    let is_moving = move || {
        throttle.get().is_none_or(|throttle| throttle.step > Step::MIN)
            || reported.get().is_none_or(|reported| reported.moving)
    };
    let situation = move || {
        let volts = |setting| number::format(bus.settings(address).get(setting), 1);
        let limits = t!(
            "spc2200-limits",
            volts = volts(Setting::MaxVoltage),
            pulses = volts(Setting::PulseVoltage)
        );
        match reported.get().is_some_and(|reported| reported.fan_running) {
            true => format!("{limits} · {}", t!("spc2200-fan-running")),
            false => limits,
        }
    };
    view! {
        <div class="actions">
            <ArmAndStop
                device
                on_arm=move || arm(device)
                on_stop=move || device.tell(Verb::Stop)
                cannot_stop=Hindrance::when(move || reported.read().is_none(), t!("why-no-answer"))
            />
            <Choice
                label=t!("spc2200-direction")
                options=vec![
                    (Direction::Left, t!("spc2200-left").into()),
                    (Direction::Right, t!("spc2200-right").into()),
                ]
                chosen=move || station.get()?.direction()
                on_choose=move |direction| bus.act(address, Action::SetDirection(direction))
                hindrance=unless_armed(device).or_when(is_moving, t!("why-turning"))
            />
        </div>
        <InnerScope name="setpoint">
            <Setpoint
                label=t!("spc2200-step")
                slider=t!("spc2200-step-slider")
                range=STEPS
                rest=Some(0.0)
                value=Memo::new(move |_| throttle.get().map(|throttle| throttle.step.percent()))
                on_apply=move |percent: f64| device.tell(Verb::set(Channel::Step, percent))
                hindrance=unless_armed(device)
            />
        </InnerScope>
        <Situation device usual=situation />
    }
}

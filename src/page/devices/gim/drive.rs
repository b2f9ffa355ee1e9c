use std::time::Duration;

use leptos::prelude::*;
use motorbench_link::actuator::Mode;
use motorbench_link::geared::Timeout;
use motorbench_link::gim::Millis;
use motorbench_link::run::Channel;
use motorbench_link::{Approach, Family, Refusal, Unit, Verb};
use motorbench_text::describe::gim as describe;
use motorbench_text::diagnosis::Problem;
use motorbench_text::number::Range;
use motorbench_text::t;
use motorbench_text::units::Conversion;

use super::actuator::Actuator;
use super::bus::Bus;
use super::limits::{OtherLimits, SpeedLimit};
use crate::page::drive::{ArmAndStop, Situation, follow_run_channel, unless_armed};
use crate::page::state::{Device, Machine};
use crate::page::widgets::{Button, Choice, Gate, Hindrance, InnerScope, NumberField, Setpoint};

/// The worker has reported a halt by then.
const HALT_REPORT_TIME: Duration = Duration::from_millis(300);

#[derive(Clone, Copy)]
struct Choices {
    /// The mode in which Arm arms.
    mode: RwSignal<Mode>,
    /// How long the next change of target takes.
    seconds: RwSignal<f64>,
}

impl Default for Choices {
    fn default() -> Self {
        Self { mode: RwSignal::new(Mode::Speed), seconds: RwSignal::new(0.5) }
    }
}

impl Actuator {
    fn choices(self) -> Choices {
        self.device.edits()
    }

    fn driven_mode(self) -> Option<Mode> {
        Some(self.joint.get()?.driving?.mode)
    }

    /// The mode that the actuator is driven in, or else the one that Arm would take.
    pub fn mode(self) -> Memo<Mode> {
        let chosen = self.choices().mode;
        Memo::new(move |_| self.driven_mode().unwrap_or(chosen.get()))
    }

    pub fn is_calibrating(self) -> bool {
        self.state.read().as_ref().is_some_and(|state| state.calibration.is_some())
            || self.driver.read().as_ref().is_some_and(|driver| driver.is_calibrating)
    }

    /// Only the maker's own protocol does not tell when a calibration is over.
    fn calibrating(self) -> &'static str {
        if self.family == Family::Gim {
            t!("gim-calibrating-short")
        } else {
            t!("geared-calibration-runs")
        }
    }

    pub fn torque_hint(self) -> impl Fn() -> Option<Problem> + Send + Sync + 'static {
        let mode = self.mode();
        move || (mode.get() == Mode::Torque).then(|| t!("gim-torque-hint").into())
    }

    pub fn lacks_gear_ratio(self) -> bool {
        self.family != Family::Gim && self.gear_ratio().is_none()
    }
}

fn why_not(obstacle: Refusal) -> &'static str {
    match obstacle {
        Refusal::PoseUnknown => t!("why-pose-unknown"),
        Refusal::ZeroVoid => t!("why-zero-void"),
        _ => t!("why-only-position"),
    }
}

pub fn cannot_arm(device: Device, channel: Channel, machine: Machine) -> Option<String> {
    let preview = device.preview(channel);
    let is_ready = match Bus::of(device.connection).classic.read().as_ref() {
        Some(bus) => bus.actuator(device.address).is_some_and(|state| state.ready),
        None => device.joint_state().is_some_and(|joint| joint.ratings.is_some()),
    };
    let reason = match preview.obstacle {
        _ if preview.lacks_gear_ratio => t!("why-no-gear-ratio"),
        _ if machine.is_in_doubt(device) => t!("joint-id-on-other-port"),
        _ if !is_ready || !machine.is_in_force(device) => t!("why-unready"),
        obstacle => why_not(obstacle?),
    };
    Some(reason.into())
}

#[component]
pub fn Drive(actuator: Actuator) -> impl IntoView {
    let (device, chosen, mode) = (actuator.device, actuator.choices().mode, actuator.mode());
    // After a stop, Arm takes the mode that was driven last.
    Effect::new(move || chosen.set(mode.get()));
    follow_run_channel(device, chosen, |channel| Mode::of(channel).unwrap_or(Mode::Speed));
    actuator.recall_limits_when_rated();
    actuator.remember_gear_ratio();
    // A joint with limits takes nothing but positions.
    let is_bounded = actuator.watch_joint(|joint| Some(joint.placement.is_bounded()));
    Effect::new(move || {
        if is_bounded.get() == Some(true) {
            chosen.set(Mode::Position);
        }
    });
    let obstacle = actuator.watch_joint(move |joint| joint.obstacle(mode.get()));
    let situation = move || match actuator.driver.read().as_ref().map(|driver| driver.timeout) {
        _ if actuator.is_calibrating() => actuator.calibrating().into(),
        _ if actuator.lacks_gear_ratio() => t!("why-no-gear-ratio").into(),
        _ if obstacle.read().is_some() => obstacle.get().map(why_not).unwrap_or_default().into(),
        Some(Timeout::Proven(millis)) => {
            t!("odrive-times-out", seconds = f64::from(millis) / 1000.0)
        }
        _ => t!("gim-no-watchdog").into(),
    };
    // Until the worker reports the halt, a step of the slider would count from the old target.
    let is_halting = RwSignal::new(false);
    let halt = move || {
        device.tell(Verb::Hold);
        is_halting.set(true);
        set_timeout(move || _ = is_halting.try_set(false), HALT_REPORT_TIME);
    };
    view! {
        <div class="actions">
            <ArmAndStop
                device
                cannot_arm=Hindrance::new(move || cannot_arm(
                    device,
                    chosen.get().channel(),
                    actuator.machine,
                ))
                on_arm=move || device.tell(Verb::arm(chosen.get_untracked().channel()))
                on_stop=move || device.tell(Verb::Stop)
            />
            <Button
                label=t!("drive-halt")
                ignores_fields=true
                hindrance=unless_armed(device)
                    .or_when(move || actuator.is_calibrating(), actuator.calibrating())
                on_press=halt
            />
            <SpeedLimit actuator />
        </div>
        {move || view! { <Target actuator mode=mode.get() is_halting /> }}
        <Situation device usual=situation warns=true />
    }
}

#[component]
fn Target(actuator: Actuator, mode: Mode, is_halting: RwSignal<bool>) -> impl IntoView {
    let driving = actuator.watch_joint(move |joint| {
        let driving = joint.driving.filter(|driving| driving.mode == mode)?;
        Some((driving.target?, driving.origin))
    });
    let (label, slider, step, unit) = match mode {
        Mode::Speed => (t!("gim-target-speed"), t!("gim-speed-slider"), 0.1, Unit::Rpm),
        Mode::Position => {
            (t!("gim-target-position"), t!("gim-position-slider"), 0.001, Unit::Radian)
        }
        Mode::Torque => (t!("gim-target-torque"), t!("gim-torque-slider"), 0.01, Unit::NewtonMetre),
    };
    let range = Memo::new(move |_| {
        let origin = driving.get().and_then(|(_, origin)| origin).or(Some(0.0));
        let targets = actuator.joint.get().and_then(|joint| joint.targets(mode, origin));
        let [min, max] = targets.unwrap_or_default();
        Conversion::field_range(min, max, step, unit)
    });
    let rest = Memo::new(move |_| match mode {
        Mode::Position => driving.get()?.1,
        _ => Some(0.0),
    });
    let seconds = actuator.choices().seconds;
    let apply = move |value: f64| {
        let approach = Approach::Within(Duration::from_secs_f64(seconds.get_untracked()));
        actuator.device.tell(Verb::Set { channel: mode.channel(), value, approach });
    };
    view! {
        <InnerScope name="setpoint">
            <Setpoint
                label
                slider
                range
                rest
                value=Memo::new(move |_| driving.get().map(|(target, _)| target))
                on_apply=apply
                hindrance=unless_armed(actuator.device)
                    .or_when(move || driving.read().is_none() || is_halting.get(), t!("why-busy"))
            />
        </InnerScope>
    }
}

#[component]
pub fn More(actuator: Actuator) -> impl IntoView {
    let (Choices { mode: chosen, seconds }, mode) = (actuator.choices(), actuator.mode());
    let gate = Gate::here();
    let modes = actuator.family.channels().iter().filter_map(|channel| Mode::of(*channel));
    let choose = move |mode: Mode| match untrack(|| actuator.driven_mode()) {
        Some(_) if gate.lets_pass() => actuator.device.tell(Verb::Switch(mode.channel())),
        Some(_) => {}
        None => chosen.set(mode),
    };
    view! {
        <Choice
            label=t!("drive-mode")
            options=modes.map(|mode| (mode, describe::mode(mode).into())).collect()
            chosen=move || Some(mode.get())
            on_choose=choose
        />
        <div class="explained">
            <NumberField
                label=t!("gim-duration")
                range=Range::continuous(
                    0.0,
                    f64::from(Millis::MAX.get()) / 1000.0,
                    0.01,
                    Unit::Second,
                )
                value=Memo::new(move |_| Some(seconds.get()))
                on_apply=move |new: f64| seconds.set(new)
                acts=Signal::derive(move || actuator.device.is_armed())
            />
            <p class="hint">{t!("gim-duration-hint")}</p>
        </div>
        <OtherLimits actuator />
        <p class="hint">{t!("gim-halt-hint")}</p>
    }
}

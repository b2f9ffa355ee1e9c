//! The gains, which can be changed while the motor runs.

use leptos::prelude::*;
use motorbench_link::Reading::{Position, Speed, Torque};
use motorbench_link::Unit;
use motorbench_link::gim::{Action, Content, Gain, Mode, Register, Setting};
use motorbench_text::describe::gim;
use motorbench_text::number::Range;
use motorbench_text::t;

use super::actuator::Actuator;
use super::settings::show_configuration;
use crate::page::drive::unless_answering;
use crate::page::monitor::DeviceChart;
use crate::page::state::Navigation;
use crate::page::widgets::{Button, Card, Fold, Hindrance, NumberField};

#[derive(Clone, Copy, Default)]
struct ShowsOthers(RwSignal<bool>);

/// Those of the loop that the mode's targets go to.
fn gains_of(mode: Mode) -> &'static [Gain] {
    match mode {
        Mode::Torque => &[Gain::CurrentKp, Gain::CurrentKi],
        Mode::Speed => &[Gain::SpeedKp, Gain::SpeedKi],
        Mode::Position => &[Gain::PositionKp, Gain::PositionKi, Gain::PositionKd],
    }
}

#[component]
pub fn Gains(actuator: Actuator) -> impl IntoView {
    let navigation: Navigation = expect_context();
    let (mode, ShowsOthers(shows_others)) = (actuator.mode(), actuator.device.edits());
    let field = move |&gain: &Gain| {
        let content = actuator.watch(move |state| state.content(Register::Gain(gain)));
        let value = Memo::new(move |_| content.get().and_then(Content::value));
        let default = actuator.watch(move |state| state.value(gain.default_item()));
        let hint = move || match actuator.has_old_firmware() {
            true => Some(t!("gim-unsupported").into()),
            false => gim::lack(content.get())
                .or(default.get().map(|value| t!("gim-gain-default", value))),
        };
        view! {
            <div>
                <NumberField
                    label=gim::gain(gain)
                    range=Range::whole(0, i32::MAX, Unit::None)
                    value
                    on_apply=move |value: f64| actuator.act(Action::SetGain(gain, value as u32))
                    hindrance=unless_answering(actuator.device)
                        .or_when(move || value.read().is_none(), t!("why-unread"))
                    acts=true
                    keeps_text=true
                />
                <p class="hint while-settled">{hint}</p>
                <p class="hint while-pending">{t!("gim-gain-pending")}</p>
            </div>
        }
    };
    let changed = actuator.watch(|state| {
        let as_default = |gain: &Gain| {
            let (item, value) =
                (gain.default_item(), state.content(Register::Gain(*gain))?.value()?);
            Setting::new(item, value)
                .ok()
                .filter(|_| state.value(item).is_some_and(|default| default != value))
        };
        Some(Gain::ALL.iter().filter_map(as_default).collect::<Vec<_>>())
            .filter(|changed| !changed.is_empty())
    });
    let stage = move || {
        changed.get_untracked().into_iter().flatten().for_each(|setting| actuator.stage(setting));
        show_configuration(actuator.device, navigation);
    };
    let others = move || Gain::ALL.iter().filter(move |gain| !gains_of(mode.get()).contains(gain));
    view! {
        <Card title=t!("gim-gains") class="gains">
            <div class="tiles">{move || gains_of(mode.get()).iter().map(field).collect_view()}</div>
            <Fold title=t!("gim-other-gains") open=shows_others>
                <div class="tiles">{move || others().map(field).collect_view()}</div>
                <p class="hint">{t!("gim-gains-hint")}</p>
                <div class="buttons">
                    <Button
                        label=t!("gim-as-defaults")
                        hindrance=Hindrance::when(
                            move || changed.read().is_none(),
                            t!("why-no-changes"),
                        )
                        on_press=stage
                    />
                </div>
                <DeviceChart device=actuator.device readings=&[Speed, Position, Torque] />
            </Fold>
        </Card>
    }
}

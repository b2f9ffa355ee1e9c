//! The gains, which can be changed while the motor runs.

use leptos::prelude::*;
use motorbench_link::Reading::{Position, Speed, Torque};
use motorbench_link::Unit;
use motorbench_link::actuator::Mode;
use motorbench_link::configuration::{Item, Setting};
use motorbench_link::gim::{Action, ActuatorState, Content, Gain, Register};
use motorbench_text::describe::{configuration, gim};
use motorbench_text::number::Range;
use motorbench_text::t;

use crate::page::devices::gim::actuator::Actuator;
use crate::page::devices::gim::settings::show_configuration;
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

/// Each as the setting that would make it the default.
fn gains_in_use(state: &ActuatorState) -> Vec<Setting> {
    let as_default = |gain: &Gain| {
        let item = gain.default_item();
        state.content(Register::Item(item)).filter(|default| default.can_be_replaced())?;
        Setting::new(Item::Gim(item), state.content(Register::Gain(*gain))?.value()?).ok()
    };
    Gain::ALL.iter().filter_map(as_default).collect()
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
            false => configuration::lack(content.get())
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
    let in_use = actuator.watch(|state| Some(gains_in_use(state)));
    let changes_nothing = move || {
        let is_default = |setting: Setting| actuator.value(setting.item()) == Some(setting.value());
        let is_edited =
            |gain: &Gain| actuator.staged.read().contains_key(&Item::Gim(gain.default_item()));
        in_use.get().into_iter().flatten().all(is_default) && !Gain::ALL.iter().any(is_edited)
    };
    // While the driver is busy, a gain that was just entered may not have been read back.
    let cannot_stage = Hindrance::when(move || actuator.is_busy(), t!("why-busy"))
        .or_when(changes_nothing, t!("why-no-changes"));
    // The gains have been tried only as a whole, so no earlier edit of a default may mix with them.
    let stage = move || {
        for gain in Gain::ALL {
            actuator.staged.write().remove(&Item::Gim(gain.default_item()));
        }
        in_use.get_untracked().into_iter().flatten().for_each(|setting| actuator.stage(setting));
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
                    <Button label=t!("gim-as-defaults") hindrance=cannot_stage on_press=stage />
                </div>
                <DeviceChart device=actuator.device readings=&[Speed, Position, Torque] />
            </Fold>
        </Card>
    }
}

use motorbench::describe::gim as describe;
use motorbench::text::gim as t;
use motorbench_link::gim::{Action, Calibration, Order};

use super::unit::Unit;
use super::writes::backup_promise;
use crate::ui::lean::prelude::*;
use crate::ui::widgets::Confirm;

#[component]
pub fn Service(unit: Unit) -> AnyView {
    let button = move |label, confirm, consequence: &'static str, action: Action| {
        view! {
            <Confirm
                label
                confirm
                consequence=Memo::new(move || format!("{consequence} {}", backup_promise(unit)))
                disabled=unit.cannot_write
                on_confirm=move || unit.act_after_backup(action.clone())
            />
        }
    };
    let calibrate = move |label, kind| {
        button(label, t::calibrate_confirm(), t::calibrate_consequence(), Action::Calibrate(kind))
    };
    let order = move |order, confirm, consequence| {
        button(describe::order(order), confirm, consequence, Action::Order(order))
    };
    view! {
        <h3>{t::calibration()}</h3>
        <div class="buttons">
            {calibrate(t::calibrate_phases(), Calibration::PhaseOrder)}
            {calibrate(t::calibrate_encoder(), Calibration::Encoder)}
        </div>
        <h3>{t::tab_configuration()}</h3>
        <div class="buttons">
            {order(Order::Refresh, t::refresh_confirm(), t::refresh_consequence())}
            {order(Order::Reset, t::reset_confirm(), t::reset_consequence())}
        </div>
        <h3>{t::firmware_title()}</h3>
        <div class="buttons">{order(Order::EnterUpdater, t::updater_confirm(), t::updater_consequence())}</div>
        <p class="hint">{t::service_hint()}</p>
    }
}

use leptos::prelude::*;
use motorbench_link::gim::{Action, Calibration, Order};
use motorbench_text::describe::{configuration, gim as describe};
use motorbench_text::t;

use crate::page::devices::gim::actuator::Actuator;
use crate::page::devices::gim::writes::unread;
use crate::page::widgets::Confirm;

#[component]
pub fn Service(actuator: Actuator) -> impl IntoView {
    let hindrance = actuator.cannot_write();
    let button = move |label, confirm, consequence: &'static str, action: Action| {
        view! {
            <Confirm
                label
                confirm
                consequence=Memo::new(move |_| {
                    format!("{consequence} {}", configuration::backup_promise(&unread(actuator)))
                })
                hindrance
                on_confirm=move || {
                    actuator.take_backup();
                    actuator.act(action.clone());
                }
            />
        }
    };
    let calibrate = move |label, kind| {
        button(
            label,
            t!("gim-calibrate-confirm"),
            t!("gim-calibrate-consequence"),
            Action::Calibrate(kind),
        )
    };
    let order = move |order, confirm, consequence| {
        button(describe::order(order), confirm, consequence, Action::Order(order))
    };
    view! {
        <h3>{t!("gim-calibration")}</h3>
        <div class="buttons">
            {calibrate(t!("gim-calibrate-phases"), Calibration::PhaseOrder)}
            {calibrate(t!("gim-calibrate-encoder"), Calibration::Encoder)}
        </div>
        <h3>{t!("gim-section-configuration")}</h3>
        <div class="buttons">
            {order(Order::Refresh, t!("gim-refresh-confirm"), t!("gim-refresh-consequence"))}
            {order(Order::Reset, t!("gim-reset-confirm"), t!("gim-reset-consequence"))}
        </div>
        <h3>{t!("gim-firmware-title")}</h3>
        <div class="buttons">
            {order(Order::EnterUpdater, t!("gim-updater-confirm"), t!("gim-updater-consequence"))}
        </div>
        <p class="hint">{t!("gim-service-hint")}</p>
    }
}

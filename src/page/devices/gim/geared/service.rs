use leptos::prelude::*;
use motorbench_link::configuration::Item;
use motorbench_link::gdz::Block;
use motorbench_link::geared::{Action, Order};
use motorbench_link::{Address, Family};
use motorbench_options::id_range;
use motorbench_text::describe::{configuration, geared as describe};
use motorbench_text::t;

use crate::page::devices::gim::actuator::Actuator;
use crate::page::devices::gim::writes::unread;
use crate::page::widgets::{Confirm, NumberField};

#[derive(Clone, Copy, Default)]
struct NewId(RwSignal<Option<Address>>);

/// All that a GDZ stores with its gains. A session that was killed may have left its top speed there.
fn loops(actuator: Actuator) -> String {
    let driver = actuator.driver.read();
    let contents = driver.iter().flat_map(|driver| &driver.contents);
    let named =
        contents.filter(|(item, _)| item.block() == Block::Loops).filter_map(|(item, content)| {
            Some(configuration::assignment(Item::Gdz(*item), content.value()?))
        });
    Vec::from_iter(named).join("; ")
}

/// The words on the second button, and what follows from pressing it.
fn question(order: Order, actuator: Actuator) -> (&'static str, String) {
    let is_gdz = actuator.family == Family::Gdz;
    let (confirm, consequence) = match order {
        Order::Calibrate if is_gdz => {
            (t!("gim-calibrate-confirm"), t!("gdz-calibrate-consequence"))
        }
        Order::Calibrate => (t!("gim-calibrate-confirm"), t!("odrive-calibrate-consequence")),
        Order::SaveGains if is_gdz => {
            return (t!("gim-write-confirm"), t!("gdz-save-consequence", list = loops(actuator)));
        }
        Order::SaveGains => (t!("gim-write-confirm"), t!("odrive-save-consequence")),
        Order::Reset => (t!("gim-reset-confirm"), t!("gdz-reset-consequence")),
        Order::Renumber(id) => {
            return (t!("gim-write-confirm"), t!("odrive-renumber-consequence", id));
        }
        Order::Restart | Order::ClearFaults => {
            (t!("geared-restart-confirm"), t!("geared-restart-consequence"))
        }
    };
    (confirm, consequence.into())
}

/// It is disabled for an order that this driver is not known to have.
#[component]
pub fn OrderButton(actuator: Actuator, #[prop(into)] order: Signal<Order>) -> impl IntoView {
    let family = actuator.family;
    let is_known = move || {
        let is_alike = |known: &Order| describe::order(*known) == describe::order(order.get());
        actuator.driver.read().as_ref().is_some_and(|driver| driver.orders.iter().any(is_alike))
    };
    let lack =
        if family == Family::Gdz { t!("why-needs-rs485") } else { t!("why-unknown-firmware") };
    let is_backed_up = move || family == Family::Gdz && order.get() != Order::Restart;
    let consequence = Memo::new(move |_| {
        let promise = is_backed_up().then(|| configuration::backup_promise(&unread(actuator)));
        Vec::from_iter([question(order.get(), actuator).1].into_iter().chain(promise)).join(" ")
    });
    let give = move || {
        if untrack(is_backed_up) {
            actuator.take_backup();
        }
        actuator.ask(Action::Order(order.get_untracked()));
    };
    let new_id = move || if let Order::Renumber(id) = order.get() { Some(id) } else { None };
    let is_same_id = move || order.get() == Order::Renumber(actuator.device.address);
    view! {
        <Confirm
            label=describe::order(order.get_untracked())
            confirm=untrack(|| question(order.get(), actuator).0)
            consequence
            hindrance=actuator
                .cannot_write()
                .or(actuator.cannot_move(new_id))
                .or_when(move || !is_known(), lack)
                .or_when(is_same_id, t!("why-no-changes"))
            on_confirm=give
        />
    }
}

#[component]
pub fn Service(actuator: Actuator) -> impl IntoView {
    let (device, is_gdz) = (actuator.device, actuator.family == Family::Gdz);
    let NewId(new_id) = device.edits();
    let id = Memo::new(move |_| new_id.get().unwrap_or(device.address));
    let ids = id_range(&device.connection.setup.form.read_untracked().profile).filter(|_| !is_gdz);
    let renumbering = ids.map(|range| {
        view! {
            <h3>{t!("gim-group-link")}</h3>
            <div class="row">
                <NumberField
                    label=t!("gim-id")
                    range
                    value=Memo::new(move |_| Some(f64::from(id.get())))
                    on_apply=move |id: f64| new_id.set(Some(id as Address))
                />
                <OrderButton actuator order=Memo::new(move |_| Order::Renumber(id.get())) />
            </div>
        }
    });
    view! {
        <h3>{t!("gim-calibration")}</h3>
        <div class="buttons">
            <OrderButton actuator order=Order::Calibrate />
        </div>
        <h3>{t!("gim-section-configuration")}</h3>
        <div class="buttons">
            <OrderButton actuator order=Order::Restart />
            {is_gdz.then(|| view! { <OrderButton actuator order=Order::Reset /> })}
        </div>
        {renumbering}
        <p class="hint">{t!("gim-service-hint")}</p>
    }
}

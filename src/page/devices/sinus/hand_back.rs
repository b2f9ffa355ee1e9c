//! The two ways of giving the motor back to its receiver.

use leptos::prelude::*;
use motorbench_link::Verb;
use motorbench_link::sinus::Command;
use motorbench_text::t;

use super::Sinus;
use crate::page::drive::unless_answering;
use crate::page::state::Connections;
use crate::page::widgets::{Confirm, Hindrance};

const SAME_THROTTLE_MICROS: u16 = 20;

#[component]
pub fn Release(sinus: Sinus) -> impl IntoView {
    let is_free = move || sinus.detail.get().is_none_or(|detail| detail.held.is_none());
    view! {
        <HandBack
            sinus
            label=t!("sinus-release")
            confirm=t!("sinus-release-anyway")
            hindrance=Hindrance::when(is_free, t!("why-not-held"))
                .or(unless_answering(sinus.device))
            on_confirm=move || sinus.command(Command::Release)
        />
    }
}

#[component]
pub fn Disconnect(sinus: Sinus) -> impl IntoView {
    let connections: Connections = expect_context();
    view! {
        <HandBack
            sinus
            label=t!("bar-disconnect")
            confirm=t!("sinus-disconnect-anyway")
            on_confirm=move || connections.disconnect(sinus.connection)
        />
    }
}

/// It asks first if the receiver gives throttle. The user may have meant it as a stop, so the motor
/// does not run on while the question stands.
#[component]
fn HandBack(
    sinus: Sinus,
    label: &'static str,
    confirm: &'static str,
    #[prop(optional)] hindrance: Hindrance,
    #[prop(into)] on_confirm: Callback<()>,
) -> impl IntoView {
    let form = sinus.connection.setup.form;
    let throttle = Memo::new(move |earlier: Option<&Option<u16>>| {
        let is_answering = sinus.device.is_answering();
        let detail = sinus.detail.get().filter(|detail| is_answering && detail.held.is_some())?;
        let width = detail.receiver_throttle(form.read().idle)?.get();
        // A live signal jitters, and a question closes when its words change.
        let is_alike = |earlier: &u16| earlier.abs_diff(width) <= SAME_THROTTLE_MICROS;
        earlier.copied().flatten().filter(is_alike).or(Some(width))
    });
    view! {
        <Confirm
            label
            confirm
            ignores_fields=true
            consequence=Memo::new(move |_| {
                t!("sinus-release-question", width = throttle.get().unwrap_or_default())
            })
            is_at_stake=Callback::new(move |()| throttle.get().is_some())
            on_ask=Callback::new(move |()| sinus.device.tell(Verb::Stop))
            hindrance
            on_confirm
        />
    }
}

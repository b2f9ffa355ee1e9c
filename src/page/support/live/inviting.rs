//! On the first screen: making an invitation.

use leptos::prelude::*;
use motorbench_live::Secret;
use motorbench_text::t;

use super::relay::{RelayField, without_relay};
use crate::page::state::{Connector, Edits, Invitation, LiveProblem, Relays, Sharing};
use crate::page::widgets::{Button, Fold};
use crate::site::browser;

#[derive(Clone, Copy, Default)]
struct IsOpen(RwSignal<bool>);

#[component]
pub fn Inviting() -> impl IntoView {
    let connector: Connector = expect_context();
    let relays: Relays = expect_context();
    let sharing: Sharing = expect_context();
    let IsOpen(open) = expect_context::<Edits>().common();
    // The viewer's page shows the invitation, which it makes from its own address.
    let invite = move || match (untrack(|| relays.relay()), browser::random()) {
        (Some(relay), Some(secret)) => {
            let form = connector.form.get_untracked().query();
            drop(window().location().assign(&Invitation::Watch.link(
                &form,
                &relay,
                Secret(secret),
            )));
        }
        _ => sharing.problem.set(Some(LiveProblem::Insecure)),
    };
    view! {
        <div class="card">
            <Fold title=t!("live-invite-title") open>
                <p>{t!("live-invite-lead")}</p>
                <RelayField />
                <div class="toolbar">
                    <Button
                        label=t!("live-invite")
                        hindrance=without_relay(relays)
                        on_press=invite
                    />
                </div>
            </Fold>
        </div>
    }
}

//! The first screen, and the form from which a port is connected.

mod family;
mod form;
mod problem;
mod wiring;

pub use family::FamilyCards;
pub use form::{ConnectForm, ConnectScope};
use leptos::prelude::*;
use motorbench_link::Family;
use motorbench_text::t;
pub use problem::explain;

use crate::page::devices;
use crate::page::support::Library;
use crate::page::support::live::Inviting;
use crate::page::test_tab::ResultsFold;

/// `children` take the place of the families' cards while they show anything.
#[component]
pub fn Welcome(children: Children) -> impl IntoView {
    let offline_views = Family::products().map(|family| devices::views(family).offline_view());
    view! {
        <div class="welcome">
            <div class="stack invitation">
                <h2>{t!("start-lead")}</h2>
                <ConnectScope>
                    <ConnectForm />
                    <Inviting />
                </ConnectScope>
            </div>
            <div class="stack showcase">
                {children()} {offline_views.collect_view()} <FamilyCards offers_offline_work=true />
                <ResultsFold />
            </div>
            <Library />
        </div>
    }
}

//! Settings that every device has.

mod dialect;
mod line;
mod units;

pub use dialect::DialectChoice;
use leptos::prelude::*;
pub use line::{AddressField, RateSetting};
use motorbench_text::t;

use crate::page::state::Connection;
use crate::page::widgets::Card;

/// `children` are the family's own cards.
#[component]
pub fn Settings(connection: Connection, children: Children) -> impl IntoView {
    view! {
        <div class="cards">
            <units::UnitsCard />
            <Show when=move || !connection.port.is_replay()>
                <Card title=t!("line-polling")>
                    <RateSetting form=connection.setup.form />
                    <p class="hint">{t!("line-rate-hint")}</p>
                </Card>
            </Show>
            {children()}
        </div>
    }
}

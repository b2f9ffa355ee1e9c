use leptos::prelude::*;
use motorbench_link::Family;
use motorbench_text::{describe, t};

use super::form::{ConnectScope, try_demo, while_connecting};
use super::wiring::Wiring;
use crate::page::devices::{self, Portrait};
use crate::page::state::Connector;
use crate::page::widgets::Button;

/// `only` is the product that the user has named.
#[component]
pub fn FamilyCards(
    #[prop(optional)] offers_offline_work: bool,
    #[prop(optional_no_strip)] only: Option<Family>,
) -> impl IntoView {
    let connector: Connector = expect_context();
    let card = move |family: Family| {
        let (views, device) = (devices::views(family), describe::device(family));
        let Portrait { kind, recognise, adapter, wiring, cabling } = views.portrait();
        view! {
            <section class="card family">
                <div class="heading">
                    <h3>{device}</h3>
                    <span class="hint">{kind}</span>
                </div>
                <Wiring cabling device />
                <dl>
                    <dt>{t!("start-recognise")}</dt>
                    <dd>{recognise}</dd>
                    <dt>{t!("start-adapter")}</dt>
                    <dd>{adapter}</dd>
                    <dt>{t!("start-wiring")}</dt>
                    <dd>{wiring}</dd>
                </dl>
                <div class="buttons">
                    <ConnectScope>
                        <Button
                            label=t!("start-demo-of", device)
                            hindrance=while_connecting(connector)
                            on_press=move || try_demo(connector, family)
                        />
                    </ConnectScope>
                    {offers_offline_work.then(|| views.offline_button())}
                </div>
            </section>
        }
    };
    let shown = Family::products().filter(|family| only.is_none_or(|only| only == *family));
    view! { <div class="families">{shown.map(card).collect_view()}</div> }
}

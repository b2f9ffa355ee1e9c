use leptos::prelude::*;
use motorbench_notation::sheet::Dialect;
use motorbench_text::t;

use crate::page::state::Preferences;
use crate::page::widgets::Choice;

/// It holds for every CSV file that the page saves.
#[component]
pub fn DialectChoice() -> impl IntoView {
    let Preferences { dialect, .. } = expect_context();
    let options = vec![
        (Dialect::Standard, t!("export-standard").into()),
        (Dialect::GermanExcel, t!("export-german").into()),
    ];
    view! {
        <Choice
            label=t!("export-dialect")
            options
            chosen=move || Some(dialect.get())
            on_choose=move |chosen| dialect.set(chosen)
        />
    }
}

use leptos::prelude::*;
use motorbench_text::t;

use crate::page::model::documents::CsvFormat;
use crate::page::state::Preferences;
use crate::page::widgets::Choice;

/// It holds for every CSV file that the page saves.
#[component]
pub fn DialectChoice() -> impl IntoView {
    let preferences: Preferences = expect_context();
    let options = vec![
        (CsvFormat::Standard, t!("export-standard").into()),
        (CsvFormat::GermanExcel, t!("export-german").into()),
    ];
    view! {
        <Choice
            label=t!("export-dialect")
            options
            chosen=move || Some(preferences.csv.get())
            on_choose=move |chosen| preferences.choose_csv(chosen)
        />
    }
}

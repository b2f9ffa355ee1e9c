//! The language, the units, and the kind of CSV.

use leptos::prelude::*;
use leptos::task::spawn_local;
use motorbench_notation::sheet::Dialect;
use motorbench_options::{Complaint, Remedy};
use motorbench_text::Language;
use motorbench_text::units::Units;
use strum::VariantArray;
use wasm_bindgen::JsValue;
use web_sys::Url;

use super::persistence::Persistence;
use super::site_files::load_words;
use super::storage::{self, Stored};
use crate::page::model::documents::{self, ChosenUnits, CsvFormat};

const PARAMETER: &str = "lang";

fn address() -> Option<Url> {
    Url::new(&window().location().href().ok()?).ok()
}

fn adopt(language: Language) {
    language.make_current();
    document().document_element().map(|root| root.set_attribute("lang", language.tag()));
}

/// The link's, or else the user's last choice, or else the browser's.
fn first_language() -> Language {
    let linked = || Language::from_tag(&address()?.search_params().get(PARAMETER)?);
    let chosen = || storage::read::<documents::Preferences>().ok()?.language;
    let browsers = || {
        window()
            .navigator()
            .languages()
            .iter()
            .find_map(|tag| Language::from_tag(&tag.as_string()?))
    };
    linked().or_else(chosen).or_else(browsers).unwrap_or_default()
}

/// For a link that names a language which the page does not speak.
pub(super) fn unknown_language() -> Option<Complaint> {
    let tag = address()?.search_params().get(PARAMETER)?;
    let known = Language::VARIANTS.iter().map(|language| language.tag().into()).collect();
    Language::from_tag(&tag)
        .is_none()
        .then(|| Complaint::new(PARAMETER, &tag, Remedy::OneOf(known)))
}

/// Returns whether its words could be loaded.
pub async fn adopt_first_language() -> bool {
    adopt(first_language());
    load_words(Language::current()).await
}

#[derive(Clone, Copy)]
pub struct Preferences {
    /// A change of this or of the units builds the view afresh, from the same stores.
    pub language: RwSignal<Language>,
    /// One that the user has asked for, but whose words could not be loaded.
    pub missing_language: RwSignal<Option<Language>>,
    pub units: RwSignal<Units>,
    pub csv: Memo<CsvFormat>,
    chosen_csv: RwSignal<Option<CsvFormat>>,
    persistence: Persistence,
}

impl Preferences {
    pub(super) fn new(persistence: Persistence) -> Self {
        let units = storage::read::<ChosenUnits>().unwrap_or_default().0;
        units.make_current();
        let language = RwSignal::new(Language::current());
        let chosen_csv =
            RwSignal::new(storage::read::<documents::Preferences>().unwrap_or_default().csv);
        Self {
            language,
            missing_language: RwSignal::new(None),
            units: RwSignal::new(units),
            csv: Memo::new(move |_| {
                chosen_csv.get().unwrap_or(CsvFormat::usual_in(language.get()))
            }),
            chosen_csv,
            persistence,
        }
    }

    pub fn change_units(self, change: impl FnOnce(&mut Units)) {
        let mut units = self.units.get_untracked();
        change(&mut units);
        units.make_current();
        Stored::<ChosenUnits>::reporting_to(self.persistence, true).change(|kept| kept.0 = units);
        self.units.set(units);
    }

    pub fn dialect(self) -> Dialect {
        self.csv.get_untracked().dialect()
    }

    pub fn choose_csv(self, format: CsvFormat) {
        self.chosen_csv.set(Some(format));
        Stored::<documents::Preferences>::reporting_to(self.persistence, true)
            .change(|kept| kept.csv = Some(format));
    }

    pub fn speak(self, language: Language) {
        spawn_local(async move {
            let is_loaded = load_words(language).await;
            self.missing_language.set((!is_loaded).then_some(language));
            if is_loaded {
                self.switch_to(language);
            }
        });
    }

    fn switch_to(self, language: Language) {
        adopt(language);
        Stored::<documents::Preferences>::reporting_to(self.persistence, true)
            .change(|kept| kept.language = Some(language));
        // Or a reload would go back to the link's language.
        if let Some(address) = address().filter(|address| address.search_params().has(PARAMETER)) {
            address.search_params().set(PARAMETER, language.tag());
            drop(window().history().map(|history| {
                history.replace_state_with_url(&JsValue::NULL, "", Some(&address.href()))
            }));
        }
        self.language.set(language);
    }
}

//! Which language the page speaks. A change builds the view afresh, from the same model.

use motorbench::stored::Preferences;
use motorbench::text::Language;
use wasm_bindgen::JsValue;
use web_sys::Url;

use super::{App, Stored, storage};
use crate::ui::lean::prelude::*;

const PARAMETER: &str = "lang";

fn address() -> Option<Url> {
    Url::new(&window().location().href().ok()?).ok()
}

fn adopt(language: Language) -> Language {
    language.make_current();
    document().document_element().map(|root| root.set_attribute("lang", language.tag()));
    language
}

/// The link's, or else the user's last choice, or else the browser's.
pub(super) fn start() -> Language {
    let linked = || Language::from_tag(&address()?.search_params().get(PARAMETER)?);
    let chosen = || storage::read::<Preferences>().ok()?.language;
    let browsers = || {
        window()
            .navigator()
            .languages()
            .iter()
            .find_map(|tag| Language::from_tag(&tag.as_string()?))
    };
    adopt(linked().or_else(chosen).or_else(browsers).unwrap_or_default())
}

impl App {
    pub fn speak(self, language: Language) {
        let before = Language::current();
        let shows_complaints =
            *self.problems.read_untracked() == super::fill_from_link(&mut Default::default());
        adopt(language);
        if shows_complaints {
            self.problems.set(super::fill_from_link(&mut Default::default()));
        }
        Stored::<Preferences>::reporting_to(self.persistence, true)
            .change(|kept| kept.language = Some(language));
        // Or a reload would go back to the link's language.
        if let Some(address) = address().filter(|address| address.search_params().has(PARAMETER)) {
            address.search_params().set(PARAMETER, language.tag());
            drop(window().history().map(|history| {
                history.replace_state_with_url(&JsValue::NULL, "", Some(&address.href()))
            }));
        }
        let retell = |text: &mut String| *text = before.retell(text).unwrap_or(text).into();
        self.problems.write().iter_mut().for_each(|problem| retell(&mut problem.text));
        for problem in [self.persistence.problem, self.recording_problem] {
            problem.write().iter_mut().for_each(retell);
        }
        self.worker_problem
            .update(|problem| *problem = problem.map(|text| before.retell(text).unwrap_or(text)));
        self.language.set(language);
    }
}
